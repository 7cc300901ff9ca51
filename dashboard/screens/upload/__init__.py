"""The Upload screen: files in, a preview to correct, and then the new network."""
