"""Porosity from logs and core."""
