"""Drawings and maps of a network."""
