"""The main question of a network, asked of its scenarios, of its projects and of changes that might help."""
