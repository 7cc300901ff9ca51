"""What one cell says: a number, an estimate, a unit or a word."""
