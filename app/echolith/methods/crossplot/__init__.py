"""What the crossplot shows."""
