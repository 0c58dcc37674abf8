"""Elastic moduli."""
