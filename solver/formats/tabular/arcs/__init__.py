"""Tables of arcs."""
