"""Parameters by zone."""
