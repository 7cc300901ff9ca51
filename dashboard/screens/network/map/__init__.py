"""Marking a network that has longitude and latitude on its map, at any size."""
