"""Shale volume, minerals and classes of rock."""

from echolith.moved import keep_moved_names

keep_moved_names(__name__)
