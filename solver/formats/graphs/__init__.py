"""Graphs with attributes: NetworkX objects, and the files that graph programs write."""
