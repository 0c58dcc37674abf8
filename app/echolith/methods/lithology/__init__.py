"""Shale volume, classes of rock and mineral fractions."""
