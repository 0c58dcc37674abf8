"""Painting the parts of a track, on screen and on paper."""
