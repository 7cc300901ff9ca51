"""Networks and results as tables and files."""
