"""EPANET input files: a water network without its pressures."""
