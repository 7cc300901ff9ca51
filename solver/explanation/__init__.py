"""How a plan comes about, in steps that a class can follow and check."""
