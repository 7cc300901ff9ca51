"""A module or folder for each page. None imports another."""
