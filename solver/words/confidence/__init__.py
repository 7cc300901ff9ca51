"""How the answer depends on confidence, in words."""
