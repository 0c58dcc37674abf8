"""Shale volume indicators."""

import numpy as np

from echolith.arrays import Floats


def linear_index(log: Floats, clean: Floats | float, shale: Floats | float) -> Floats:
    """Where a log lies between its clean (0) and shale (1) levels, limited to that range.

    For gamma this is the gamma index, in any unit: (GR − GRclean)/(GRshale − GRclean).
    """
    return np.clip((log - clean) / (shale - clean), 0.0, 1.0)


def larionov_tertiary(index: Floats) -> Floats:
    return 0.083 * (2.0 ** (3.7 * index) - 1)


def larionov_older(index: Floats) -> Floats:
    return 0.33 * (2.0 ** (2 * index) - 1)


def clavier(index: Floats) -> Floats:
    return 1.7 - np.sqrt(3.38 - (index + 0.7) ** 2)


def stieber(index: Floats) -> Floats:
    return index / (3 - 2 * index)


def from_resistivity(resistivity: Floats, shale: float) -> Floats:
    """√(Rsh/Rt), limited to 1. It is an upper bound, and no use in water-bearing rock."""
    return np.minimum(np.sqrt(shale / resistivity), 1.0)


def drifting_baseline(depth: Floats, potential: Floats, window: float) -> Floats:
    """The shale line of an SP log whose sands deflect it negatively.

    It joins the 90th percentile of each window, once the overall drift is taken out.
    """
    known = np.flatnonzero(np.isfinite(potential))
    count = int(np.clip(np.ptp(depth[known]) / window, 1, max(len(known) // 10, 1)))
    blocks = np.array_split(known, count)
    middles, drift = np.array([depth[rows].mean() for rows in blocks]), np.zeros(len(depth))
    for _ in range(3):
        levels = np.array([np.percentile((potential - drift)[rows], 90) for rows in blocks])
        if count > 1:
            slope, level = np.polyfit(middles, levels, 1)
            drift, levels = drift + level + slope * depth, levels - level - slope * middles
    return np.asarray(drift + np.interp(depth, middles, levels))
