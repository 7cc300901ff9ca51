"""Bottlenecks, options and comparisons, in words."""
