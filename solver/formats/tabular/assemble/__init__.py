"""From the records of all tables to one checked network."""
