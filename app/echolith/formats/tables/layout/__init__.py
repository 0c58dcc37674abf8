"""How other programs lay a table out, and what they say around it."""
