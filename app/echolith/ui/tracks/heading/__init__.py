"""The heading of a printed log."""
