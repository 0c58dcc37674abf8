"""The path of a well by minimum curvature: a circular arc between each two stations."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from echolith.arrays import Floats


def _along_arc(start: Floats, end: Floats, length: Floats, share: Floats) -> Floats:
    """The displacement after a share of an arc that turns from one unit direction to another.

    With dogleg β and θ = share·β, it is length/(β·sin β)·[(cos(β−θ) − cos β)·start + (1 − cos θ)·end].
    """
    dogleg = np.clip(
        2 * np.arcsin(np.minimum(np.linalg.norm(end - start, axis=1) / 2, 1)), 1e-9, np.pi - 1e-6
    )
    half = share * dogleg / 2
    scale = 2 * length * np.sin(half) / (dogleg * np.sin(dogleg))
    moved: Floats = (scale * np.sin(dogleg - half))[:, None] * start + (scale * np.sin(half))[:, None] * end
    return moved


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Stations at increasing measured depths in m, with angles in radians. `origin` is the first's position.

    Positions are (north, east, down). Beyond its ends the well runs straight on.
    """

    depth: Floats
    inclination: Floats
    azimuth: Floats
    origin: tuple[float, float, float] = (0.0, 0.0, 0.0)

    @cached_property
    def _directions(self) -> Floats:
        level = np.sin(self.inclination)
        return np.column_stack(
            [level * np.cos(self.azimuth), level * np.sin(self.azimuth), np.cos(self.inclination)]
        )

    @cached_property
    def stations(self) -> Floats:
        lengths = np.diff(self.depth)
        arcs = _along_arc(self._directions[:-1], self._directions[1:], lengths, np.ones(len(lengths)))
        return np.cumsum(np.vstack([self.origin, arcs]), axis=0)

    def positions(self, depth: Floats) -> Floats:
        inside = np.clip(depth, self.depth[0], self.depth[-1])
        row = np.clip(np.searchsorted(self.depth, inside, side="right") - 1, 0, len(self.depth) - 2)
        length = np.diff(self.depth)[row]
        arcs = _along_arc(
            self._directions[row], self._directions[row + 1], length, (inside - self.depth[row]) / length
        )
        straight = (depth - inside)[:, None] * self._directions[np.where(depth < inside, 0, -1)]
        positions: Floats = self.stations[row] + arcs + straight
        return positions
