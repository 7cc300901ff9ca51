"""Text files: their encoding, and the formats that are lines of text."""
