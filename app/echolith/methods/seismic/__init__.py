"""Reflections, time and the synthetic."""
