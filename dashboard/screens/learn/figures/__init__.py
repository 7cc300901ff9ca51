"""The figures that only the lesson shows."""
