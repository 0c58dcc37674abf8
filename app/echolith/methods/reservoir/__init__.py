"""From porosity to pay: temperature, saturation, permeability and the reservoir summary."""
