"""How long supplies last, in words and in tables."""
