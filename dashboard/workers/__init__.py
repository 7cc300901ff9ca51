"""Worker processes for long work. The engine holds the GIL, so in the server's process it would stall every user."""
