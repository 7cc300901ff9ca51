"""From points and polygons to sources, sinks and stores on the roads."""
