"""Sonic time, and its drift from seismic time. Times are one-way, in s; slowness is in s/m."""

import numpy as np

from echolith.arrays import Floats


def integrated_time(vertical: Floats, slowness: Floats) -> Floats:
    """The time from the first sample down to each, by the trapezium rule over true vertical depth."""
    return np.append(0.0, np.cumsum(np.diff(vertical) * (slowness[:-1] + slowness[1:]) / 2))


def spaced(depth: Floats, least: float) -> Floats:
    """The first and last of these depths, and those between that keep this far apart."""
    kept = [depth[0]]
    for level in depth[1:-1]:
        if level - kept[-1] >= least and depth[-1] - level >= least / 2:
            kept.append(level)
    return np.unique([*kept, depth[-1]])


def fitted_drift(depth: Floats, drift: Floats, knees: Floats) -> Floats:
    """The drift at each knee of the broken line that fits best. Knees with no shot near follow the trend."""
    hats = np.column_stack([np.interp(depth, knees, unit) for unit in np.eye(len(knees))])
    guess = np.interp(knees, depth, drift)
    return np.asarray(guess + np.linalg.lstsq(hats, drift - hats @ guess, rcond=0.02)[0])


def block_shift(thickness: Floats, slowness: Floats, drift: float) -> Floats:
    """The same slowness added to every sample. `thickness` is what each sample stands for."""
    return slowness + drift / float(thickness.sum())


def minimum_shift(thickness: Floats, slowness: Floats, drift: float, least: float) -> Floats | None:
    """The Δt-minimum method: only slowness above `least` is scaled, since damage slows the slow rocks.

    None if that excess is too small to take up the drift.
    """
    excess = np.maximum(slowness - least, 0)
    available = float(thickness @ excess)
    return slowness + excess * (drift / available) if available > max(-drift, 0) else None
