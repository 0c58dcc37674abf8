"""The synthetic well, and the example field made from it."""
