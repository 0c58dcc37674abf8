"""LAS 1.2, 2.0 and 3.0."""

from echolith.moved import keep_moved_names

keep_moved_names(__name__)
