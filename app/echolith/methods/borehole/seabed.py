"""The seabed of an offshore well, as later steps see it."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats

# m/s. The mean of a column of sea water is within 2% of this in any ocean.
WATER_VELOCITY = 1500.0


@dataclass(frozen=True)
class Seabed:
    """`depth` is measured; `vertical` and `sea_level` are vertical depths, as in `WellPath.vertical`."""

    depth: float
    vertical: float
    sea_level: float
    source: str

    @property
    def water_depth(self) -> float:
        return self.vertical - self.sea_level

    def time_in_water(self, vertical: Floats) -> Floats:
        """The one-way time that the sea takes, down to these depths. Air takes none."""
        return np.clip(vertical - self.sea_level, 0, self.water_depth) / WATER_VELOCITY
