"""Choosing, splicing, shifting and conditioning the recorded logs."""
