"""Porosity from a neutron tool that gives only a count rate."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats


@dataclass(frozen=True)
class CountLine:
    """Counts = at_one − fall·ln(porosity), after Brown and Bowers (1958)."""

    at_one: float
    fall: float

    def porosity(self, counts: Floats) -> Floats:
        """At most 1."""
        return np.exp(np.minimum((self.at_one - counts) / self.fall, 0))


def count_line(counts: Floats, porosity: Floats) -> CountLine | None:
    """The least-squares line for predicting porosity. None unless counts fall as porosity rises."""
    if not np.ptp(counts) or not np.ptp(porosity):
        return None
    slope, intercept = np.polyfit(counts, np.log(porosity), 1)
    return CountLine(float(-intercept / slope), float(-1 / slope)) if slope < 0 else None
