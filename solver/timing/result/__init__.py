"""What every answer over time shares."""
