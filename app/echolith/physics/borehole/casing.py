"""What a sonic log reads in casing. Slownesses are in s/m and depths in m."""

import numpy as np

from echolith.arrays import Flags, Floats, runs_of

STEEL_SLOWNESS = 187e-6
# About 2 µs/ft, the usual tolerance of a sonic tool's check in casing.
_STEEL_TOLERANCE = 7e-6
# Rock crosses steel's slowness too, but seldom holds it for the length of a joint of pipe.
_JOINT = 9.0
# Collars interrupt the ringing for less than this.
_COLLAR = 1.0
_BORE_TOLERANCE = 0.002


def free_pipe(depth: Floats, slowness: Floats) -> Flags:
    """Where a log run in casing reads the steel. Through well-cemented pipe it reads the rock instead.

    If most of the log reads steel, none of it is trusted.
    """
    steel = np.abs(slowness - STEEL_SLOWNESS) <= _STEEL_TOLERANCE
    if 2 * np.count_nonzero(steel) >= np.count_nonzero(np.isfinite(slowness)):
        return np.ones(len(depth), dtype=bool)
    free = np.zeros(len(depth), dtype=bool)
    starts, ends = runs_of(steel)
    long = depth[ends - 1] - depth[starts] >= _JOINT
    for top, base in zip(depth[starts[long]], depth[ends[long] - 1], strict=True):
        free[slice(*np.searchsorted(depth, [top - _COLLAR, base + _COLLAR]))] = True
    return free


def _pipes(depth: Floats, steel: Flags) -> list[tuple[float, float]]:
    """The intervals, at least a joint long, that read steel but for their collars."""
    at = depth[steel]
    if len(at) < 2:
        return []
    breaks = np.flatnonzero((np.diff(at) > 2 * _COLLAR) & (np.diff(np.flatnonzero(steel)) > 1))
    tops, bases = at[np.append(0, breaks + 1)], at[np.append(breaks, -1)]
    long = bases - tops >= _JOINT
    return list(zip(tops[long].tolist(), bases[long].tolist(), strict=True))


def reads_steel(depth: Floats, slowness: Floats) -> Flags:
    """The samples of free pipe, without its collars."""
    steel = np.abs(slowness - STEEL_SLOWNESS) <= _STEEL_TOLERANCE
    in_pipe = np.zeros(len(depth), dtype=bool)
    for top, base in _pipes(depth, steel):
        in_pipe[np.searchsorted(depth, top) : np.searchsorted(depth, base, side="right")] = True
    return steel & in_pipe


def steel_interval(depth: Floats, slowness: Floats) -> tuple[float, float] | None:
    """The top and base of the pipe that the log starts in. Steel's slowness further down may be rock."""
    pipes = _pipes(depth, np.abs(slowness - STEEL_SLOWNESS) <= _STEEL_TOLERANCE)
    if not pipes or pipes[0][0] > depth[np.isfinite(slowness)][0] + _JOINT:
        return None
    top, base = pipes[0]
    for next_top, next_base in pipes[1:]:
        if next_top - base > _JOINT / 2:
            break
        base = next_base
    return top, base


def eccentricity_in_casing(excess: float, bore: float, diameter: float, mud: float) -> tuple[float, float]:
    """The eccentricity from the time in s that the mud adds in casing, and its change per second of that."""
    across = float(np.sqrt(mud**2 - STEEL_SLOWNESS**2))
    return (bore - excess / across - diameter) / 2, 1 / across / 2


def shoe_from_caliper(depth: Floats, caliper: Floats) -> float | None:
    """The base of a steady reading at the top of the log, if the hole below it is plainly rougher."""
    known = np.isfinite(caliper)
    depth, caliper = depth[known], caliper[known]
    joint = int(np.searchsorted(depth, depth[0] + _JOINT)) if len(depth) else 0
    if not 5 <= joint < len(depth):
        return None
    off = np.abs(caliper - np.median(caliper[:joint])) > _BORE_TOLERANCE
    # The shoe is where the readings before are most on the bore, and those after most off it.
    shoe = int(np.argmin(np.cumsum(np.where(off, 1.0, -0.05)))) + 1
    if (
        not joint <= shoe <= len(depth) - joint
        or off[:shoe].mean() > 0.03
        or off[shoe : shoe + joint].mean() < 0.8
    ):
        return None
    return float(depth[shoe]) if caliper[:shoe].std() < caliper[shoe:].std() / 3 else None
