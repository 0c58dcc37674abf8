"""The hole: its path, size, casing and mud, and the tool in it."""
