"""Where the tables of a grid are, and which field each column holds."""
