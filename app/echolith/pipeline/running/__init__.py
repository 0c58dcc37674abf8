"""How the graph runs the steps: what each sees, zone by zone, and what goes wrong."""
