"""The parts of the Improve screen."""
