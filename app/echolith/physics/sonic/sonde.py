"""An uncompensated sonic tool in its hole: where its elements were, and what rock each time saw."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from echolith.arrays import Floats
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.head_wave import interval_slowness, refraction_offset, transit_slowness

ABOVE, BELOW = 1, -1


@dataclass(frozen=True, eq=False)
class Sonde:
    """Lengths are in m, and spacings are measured along the hole. A two-element tool has no `far`.

    A three-element log is recorded at the middle of the base, a two-element log at the middle of the
    spacing. `side` is ABOVE or BELOW: the transmitter's place, and so the sign of the wave's travel in
    depth. `caliper` is the measured diameter, and `hole` the same with the bit size in its gaps.
    """

    sampling: Sampling
    near: float
    far: float | None
    diameter: float | None
    side: int
    caliper: Floats | None
    hole: Floats | None

    def part(self, rows: slice) -> "Sonde":
        caliper, hole = (None if log is None else log[rows] for log in (self.caliper, self.hole))
        return replace(self, sampling=self.sampling.part(rows), caliper=caliper, hole=hole)

    @property
    def base(self) -> float:
        return 0.0 if self.far is None else self.far - self.near

    @property
    def transmitter(self) -> float:
        """Its depth below the recorded depth."""
        return -self.side * (self.near if self.far is None else self.near + self.far) / 2

    def middle(self, spacing: float) -> float:
        """The depth of the middle of a spacing, below the recorded depth."""
        return self.transmitter + self.side * spacing / 2

    def _hole_at(self, distance: float) -> Floats:
        if self.hole is None:
            return np.zeros(len(self.sampling.depth))
        return self.sampling.read_near(self.hole, self.transmitter + self.side * distance)

    @cached_property
    def _holes(self) -> dict[float, Floats]:
        return {distance: self._hole_at(distance) for distance in {0.0, self.near, self.far or self.near}}

    @cached_property
    def wall_step(self) -> Floats:
        """Hole radius at the far receiver less that at the near one; zero where it wasn't measured."""
        if self.caliper is None:
            return np.zeros(len(self.sampling.depth))
        far, near = (self.sampling.read(self.caliper, way * self.side * self.base / 2) for way in (1, -1))
        return np.nan_to_num((far - near) / 2)

    def gap(self, first: float, second: float, eccentricity: Floats | float) -> Floats:
        """The mud crossed at two elements together, given by their distances from the transmitter."""
        hole = (self._holes[first] + self._holes[second]) / 2
        return np.maximum(hole - ((self.diameter or 0.0) + 2 * eccentricity), 0.0)

    def slowness_from_time(
        self, time: Floats, spacing: float, mud: float, eccentricity: Floats | float
    ) -> Floats:
        """Slowness over the near or far spacing, placed at the middle of that spacing."""
        slowness = transit_slowness(time, spacing, self.gap(0.0, spacing, eccentricity), mud)
        return slowness if self.far is None else self.sampling.read(slowness, -self.middle(spacing))

    def without_caverns(self, recorded: Floats, mud: float, shift: Floats | None = None) -> Floats:
        """The recorded ΔT less the effect of a hole that differs between the two receivers.

        With the refraction `shift`, the hole is read where the rays left the wall instead.
        """
        step = self.wall_step if shift is None else self.sampling.read_near(self.wall_step, shift)
        return interval_slowness(recorded * self.base, self.base, step, mud)

    def refraction_shift(self, slowness: Floats, mud: float, eccentricity: float) -> Floats:
        """Depth of the rock that ΔT sampled, below the recorded depth. It lies towards the transmitter."""
        standoff = self.gap(self.near, self.far or self.near, eccentricity) / 2
        offset = refraction_offset(slowness, standoff, mud)
        # Near the mud's slowness the offset grows without limit, but the ray can't leave before it enters.
        return -self.side * np.where(offset > 0, np.minimum(offset, self.near / 2), 0.0)
