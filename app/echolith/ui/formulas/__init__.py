"""The editor of formulas."""
