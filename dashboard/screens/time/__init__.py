"""The parts of the Time screen."""
