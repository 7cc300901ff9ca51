"""Matrices of capacities, costs or times."""
