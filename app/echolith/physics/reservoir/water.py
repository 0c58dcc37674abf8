"""The resistivity of brine, in ohm·m. Temperatures are in °C."""

import numpy as np

from echolith.arrays import Floats

# °C. The charts are drawn for 75 °F.
CHART_TEMPERATURE = 23.9
# °C below zero, where Arps's conductivity would vanish.
_ARPS = 21.5


def at_temperature(
    resistivity: Floats | float, measured_at: Floats | float, wanted: Floats | float
) -> Floats:
    """Arps (1953)."""
    return np.asarray(resistivity * (measured_at + _ARPS) / (wanted + _ARPS))


def from_salinity(ppm: Floats) -> Floats:
    """Of sodium chloride, at the chart temperature (Bateman and Konen, 1977)."""
    return np.asarray(0.0123 + 3647.5 / ppm**0.955)


def from_static_sp(millivolts: Floats, filtrate: Floats, temperature: Floats) -> Floats:
    """At the chart temperature, from the filtrate's at `temperature` (Bateman and Konen, 1977)."""
    cool = at_temperature(filtrate, temperature, CHART_TEMPERATURE)
    equivalent_filtrate = np.where(cool > 0.1, 0.85 * cool, (146 * cool - 5) / (377 * cool + 77))
    equivalent = equivalent_filtrate * 10 ** (millivolts / (65 + 0.24 * temperature))
    with np.errstate(divide="ignore", over="ignore"):
        salty = (77 * equivalent + 5) / (146 - 377 * equivalent)
        fresh = 10 ** (0.69 * equivalent - 0.24) - 0.58
    # Past the end of the chart the fit runs away, and a dilute solution needs no correction.
    return np.where(equivalent < 0.12, salty, np.minimum(fresh, 2 * equivalent))
