"""Edits by hand, and logs rebuilt from the others."""
