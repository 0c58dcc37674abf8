"""Comparing wells."""
