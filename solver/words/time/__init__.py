"""Answers over time, in words."""
