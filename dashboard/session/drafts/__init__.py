"""The draft: a copy of the user's work that the browser keeps, so that a reload or a restart loses nothing."""
