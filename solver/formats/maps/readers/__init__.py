"""One module per map format. Each hands on layers."""
