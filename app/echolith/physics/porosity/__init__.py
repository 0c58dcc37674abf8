"""Porosity from logs and core."""

from echolith.moved import keep_moved_names

keep_moved_names(__name__)
