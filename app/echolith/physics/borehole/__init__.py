"""The hole, its casing and its path."""
