"""From lines and their tags to arcs and junctions."""
