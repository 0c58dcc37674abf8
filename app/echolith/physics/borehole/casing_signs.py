"""Signs of casing in ordinary logs. Each may be rock too, so none is proof alone. Everything is in SI."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.physics.borehole.casing import STEEL_SLOWNESS
from echolith.physics.borehole.collars import between_collars

# s/m. An uncalibrated tool reads pipe this far off. Anhydrite is 23 µs/m faster than steel, salt 33 slower.
_NEAR_STEEL = 13e-6
# m. The shortest usual joint of pipe.
_JOINT = 9.0
# m. Collars and patches of cement interrupt the ringing for less than this.
_LONGEST_BREAK = 6.0
# Free pipe reads steel on at least this share of its length.
_LEAST_SHARE = 0.75
# m. A caliper in pipe stays this near to the bore.
_BORE_TOLERANCE = 0.002
# m. Gamma is compared over both, so that neither one bed nor a slow trend passes for a step.
_STEP_WINDOWS = (10.0, 50.0)
# m. The sensors of one tool string leave the shoe within this of each other.
TOOL_LENGTH = 15.0


@dataclass(frozen=True)
class Stretch:
    """An interval, with a log's median there and its robust standard deviation."""

    top: float
    base: float
    level: float
    scatter: float

    @property
    def length(self) -> float:
        return self.base - self.top


def rows_between(depth: Floats, top: float, base: float) -> slice:
    return slice(*np.searchsorted(depth, [top, base]))


def median_between(depth: Floats, log: Floats | None, top: float, base: float) -> float:
    """NaN unless the log reads over half of the interval."""
    values = np.empty(0) if log is None else log[rows_between(depth, top, base)]
    known = values[np.isfinite(values)]
    return float(np.median(known)) if 2 * len(known) > len(values) else np.nan


def steel_stretches(depth: Floats, slowness: Floats) -> list[Stretch]:
    """Where the log stays near steel's slowness for a joint or more. A base is the first row beyond."""
    rows = np.flatnonzero(np.abs(slowness - STEEL_SLOWNESS) <= _NEAR_STEEL)
    if len(rows) < 2:
        return []
    breaks = np.flatnonzero((np.diff(depth[rows]) > _LONGEST_BREAK) & (np.diff(rows) > 1))
    starts, ends = np.append(0, breaks + 1), np.append(breaks, len(rows) - 1)
    long = depth[rows[ends]] - depth[rows[starts]] >= _JOINT
    found = []
    for start, end in zip(starts[long], ends[long], strict=True):
        own = rows[start : end + 1]
        # Rock just below the shoe may cross steel's slowness, so the pipe ends where steel leads by most.
        lead = 2 * np.arange(len(own)) - (own - own[0])
        own = own[: int(np.argmax(lead)) + 1]
        top, beyond = float(depth[own[0]]), own[-1] + 1
        base = float(depth[beyond] if beyond < len(depth) else 2 * depth[-1] - depth[-2])
        if base - top >= _JOINT and len(own) >= _LEAST_SHARE * (beyond - own[0]):
            level = float(np.median(slowness[own]))
            scatter = 1.4826 * float(np.median(np.abs(slowness[own] - level)))
            found.append(Stretch(top, base, level, scatter))
    return found


def has_collars(depth: Floats, log: Floats, pipe: Stretch) -> bool:
    """Whether kicks repeat at a joint's length along a third of the stretch, on an otherwise level log."""
    rows = rows_between(depth, pipe.top, pipe.base)
    return bool(between_collars(depth[rows], log[rows]).mean() > 1 / 3)


def constant_share(depth: Floats, caliper: Floats | None, top: float, base: float) -> tuple[float, float]:
    """The caliper's usual reading in an interval, and the share of its readings that keep to that."""
    if caliper is None or np.isnan(bore := median_between(depth, caliper, top, base)):
        return np.nan, 0.0
    values = caliper[rows_between(depth, top, base)]
    return bore, float(np.mean(np.abs(values[np.isfinite(values)] - bore) <= _BORE_TOLERANCE))


def gamma_step(depth: Floats, gamma: Floats, near: float) -> tuple[float, float, float] | None:
    """The depth near this one at which gamma rises most, with its levels above and below."""
    short = _STEP_WINDOWS[0]
    rows = rows_between(depth, near - TOOL_LENGTH - short, near + TOOL_LENGTH + short)
    known = gamma[rows] > 0
    at, summed = depth[rows][known], np.append(0.0, np.cumsum(np.log(gamma[rows][known])))
    middle = np.flatnonzero(np.abs(at - near) <= TOOL_LENGTH)
    first, last = (np.searchsorted(at, at[middle] + reach) for reach in (-short, short))
    if not len(middle) or (first == middle).any():
        return None
    over = (summed[middle] - summed[first]) / (middle - first)
    under = (summed[last] - summed[middle]) / (last - middle)
    step = float(at[middle[np.argmax(under - over)]])
    levels = [
        (median_between(depth, gamma, step - window, step), median_between(depth, gamma, step, step + window))
        for window in _STEP_WINDOWS
    ]
    if not all(above > 0 and below > 0 for above, below in levels):
        return None
    return step, *min(levels, key=lambda pair: pair[1] / pair[0])
