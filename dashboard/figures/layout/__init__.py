"""Where nodes, arcs and labels go."""
