"""Decides which run gives a log at each depth."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from echolith.arrays import Floats, Indices, runs_of
from echolith.methods.editing.runs import comparable, extent_of, length_of, overlap_grid
from echolith.model.curve import Curve
from echolith.model.roles import match_mnemonic
from echolith.model.runs import plain_name
from echolith.model.sampling import SAME_DEPTH, covering_sampling, nearest_rows, typical_step
from echolith.physics.conditioning import running_mean

# A run that adds less than this, in metres, is not worth a join.
LEAST_GAIN = 1.0
_AGREEMENT_WINDOW = 3.0
NO_RUN = -1


@dataclass(frozen=True, eq=False)
class Join:
    """Where `lower` takes over from `upper`."""

    upper: Curve
    lower: Curve
    depth: float

    @property
    def gap(self) -> tuple[float, float] | None:
        base, top = extent_of(self.upper)[1], extent_of(self.lower)[0]
        return (base, top) if top - base > 2.5 * typical_step(self.lower.depth) else None


def common_sampling(curves: Sequence[Curve]) -> Floats:
    """The finest run's depths, continued with those of each run that is in step with them."""
    finest = min(typical_step(curve.depth) for curve in curves)
    alike = sorted(
        (c for c in curves if typical_step(c.depth) < 1.01 * finest), key=lambda c: (-length_of(c), c.run)
    )
    grid = alike[0].depth
    for curve in alike[1:] * 2:
        inside = curve.depth[(curve.depth >= grid[0]) & (curve.depth <= grid[-1])]
        if len(inside) and np.abs(grid[nearest_rows(grid, inside)] - inside).max() < 0.02 * finest:
            above, below = curve.depth < grid[0] - finest / 2, curve.depth > grid[-1] + finest / 2
            grid = np.concatenate([curve.depth[above], grid, curve.depth[below]])
    return covering_sampling(grid, *extent_of(*curves))


def in_preference(group: Sequence[Curve]) -> list[Curve]:
    """The longest first. Of logs over one interval, the better mnemonic, and then the fuller."""
    longest = length_of(max(group, key=length_of))

    def demerit(curve: Curve) -> tuple[float, int, int, str]:
        match = match_mnemonic(plain_name(curve))
        length = longest if length_of(curve) > 0.95 * longest else length_of(curve)
        return -length, match[1] if match else 0, int(np.isnan(curve.usable).sum()), curve.run

    return sorted(group, key=demerit)


def chain_of(group: Sequence[Curve]) -> list[Curve]:
    """From the top down, the runs that reach beyond every preferred run."""
    chain: list[Curve] = []
    for curve in in_preference(group):
        top, base = extent_of(curve)
        if not any(a - LEAST_GAIN < top and base < b + LEAST_GAIN for a, b in map(extent_of, chain)):
            chain.append(curve)
    return sorted(chain, key=extent_of)


def best_join(pairs: Sequence[tuple[Curve, Curve]], shoe: float) -> float:
    """The depth at which the (upper, lower) logs of two runs agree best, in open hole if there is any."""
    uppers, lowers = zip(*pairs, strict=True)
    grid = overlap_grid(uppers, lowers)
    if len(grid) < 3:
        return extent_of(*lowers)[0]
    window, misfit = min(int(_AGREEMENT_WINDOW / (grid[1] - grid[0])), len(grid) // 3), np.zeros(len(grid))
    for upper, lower in pairs:
        a, b = comparable(upper, grid), comparable(lower, grid)
        if (both := np.isfinite(a + b)).any():
            difference = np.minimum(np.abs(a - b) / (a[both].std() + b[both].std() or 1.0), 2)
            misfit += running_mean(np.where(both, difference, 3), window)
    # The first and last readings of a run are its worst, so the middle wins a tie.
    misfit = np.round(misfit, 3) + 0.02 * np.linspace(-1, 1, len(grid)) ** 2 + 1e3 * (grid < shoe)
    return round(float(grid[-1] if shoe > grid[-1] else grid[misfit.argmin()]), 4)


def joins_of(chain: Sequence[Curve], wanted: Callable[[Curve, Curve], float]) -> list[Join]:
    """Each join is kept within its two logs' overlap, and below the join above it."""
    joins, above = [], -math.inf
    for upper, lower in pairwise(chain):
        top, base = extent_of(lower)[0], extent_of(upper)[1] + 2 * SAME_DEPTH
        above = max(min(wanted(upper, lower), base), top, above)
        joins.append(Join(upper, lower, above))
    return joins


def fill_from_others(grid: Floats, logs: Floats, source: Indices) -> list[tuple[int, int, int]]:
    """Gives the gaps in the chosen runs to the first row of `logs` that can fill them, in place.

    Returns the (row of logs, start, end) of each patch.
    """
    patches = []
    for row, log in enumerate(logs):
        lacking = (source == NO_RUN) | np.isnan(logs[source, np.arange(len(grid))])
        for start, end in zip(*runs_of(lacking & np.isfinite(log)), strict=True):
            if grid[end - 1] - grid[start] >= LEAST_GAIN:
                source[start:end] = row
                patches.append((row, int(start), int(end)))
    return patches
