"""Zones, and work over several wells."""
