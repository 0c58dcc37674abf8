"""Putting logs on depth and on level."""
