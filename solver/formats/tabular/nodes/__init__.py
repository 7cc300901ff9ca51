"""Tables of nodes."""
