"""The Confidence screen."""
