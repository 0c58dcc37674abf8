"""Echolith's own files. Each format has a version."""
