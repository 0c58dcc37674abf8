"""What is shown, described without drawing it."""
