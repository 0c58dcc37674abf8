"""From bytes to cells and numbers, for every text format."""
