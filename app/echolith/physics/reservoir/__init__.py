"""Formation water, saturation, permeability and pay."""
