"""The plan for one period, in words."""
