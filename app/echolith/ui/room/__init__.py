"""Sharing out the window: workspaces, and docks that float or fill it."""
