"""From lines, points and areas to a network. The readers and their libraries are imported once a map is met."""
