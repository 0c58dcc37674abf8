"""Slowness from full waveforms."""

from echolith.moved import keep_moved_names

keep_moved_names(__name__)
