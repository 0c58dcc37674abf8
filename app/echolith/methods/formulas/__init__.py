"""Curves that the user defines by an expression."""
