"""The formats that hold frames: DLIS, LIS and JSON."""

from echolith.moved import keep_moved_names

keep_moved_names(__name__)
