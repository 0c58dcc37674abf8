"""How the readings of shale change down a well: smoothly with burial, and in steps with the logging."""

from collections.abc import Iterable, Sequence

import numpy as np

from echolith.arrays import Floats, Indices
from echolith.physics.along_hole import joined

Witnesses = Sequence[tuple[Floats, float]]

PURE_SHALE = 0.9  # v/v; what the gamma log's own scatter leaves of 1
_SHALY = 0.4  # v/v; what ordinary shale gets where a hot one sets the shale line
_FAR = 150.0  # m; pure shale further off than this is of another formation or burial
_BLOCK = 100.0  # m; compaction changes little over this length
_THINNEST = 0.02  # of a block; less shale than this is a streak, blurred by its neighbours
_SHALIEST = 80  # percentile of a block's shaly rock that stands in for pure shale

_REACH = 40.0  # m either side of a break: several beds
_REACHES = (5.0, 10.0, 20.0, _REACH)  # m; the shorter ones often lie in one bed where the longer do not
_FEWEST = 8  # samples for a median
_QUANTILES = np.array([0.15, 0.5, 0.85])  # clean, usual and shaly beds, clear of spikes
_LEAST_STEP = 1.15  # gain; two calibrated tools agree about this well
_LEAST_UNWITNESSED = 1.3  # gain; gamma drifts this much from one set of beds to the next
_LARGEST_STEP = 2.5  # gain; two strings of casing and their cement absorb less
_SAME_GAIN = 0.5  # of the step: how far the gains of clean and of shaly beds may differ
_BEDDED = 1.3  # high over low gamma, where there are both clean and shaly beds


def _shaliest(block: Indices, shale_volume: Floats) -> Indices:
    shaly = block[shale_volume[block] >= _SHALY]
    if len(shaly) <= _THINNEST * len(block):
        return shaly[:0]
    volumes = shale_volume[shaly]
    return np.compress(volumes >= np.sort(volumes)[len(shaly) * _SHALIEST // 100], shaly)


def _middles(depth: Floats, beds: list[Indices]) -> Floats:
    sizes = np.array([len(rows) for rows in beds])
    middles: Floats = np.add.reduceat(depth[np.concatenate(beds)], sizes.cumsum() - sizes) / sizes
    return middles


def finite_median(values: Floats) -> float:
    """NumPy's own spends most of its time on checks, and is slow on values that are nearly in order."""
    ordered = np.sort(values)
    return float(ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2


def shale_trend(depth: Floats, log: Floats, shale_volume: Floats) -> Floats | None:
    """What the nearest shale reads: medians of 100 m, joined by straight lines. None without pure shale.

    Far from pure shale, the shaliest rock stands in for it.
    """
    present = np.isfinite(log) & np.isfinite(shale_volume)
    known = np.flatnonzero(present)
    if not (pure := (shale_volume >= PURE_SHALE)[present]).any():
        return None
    logged = depth[present]
    count = int(min(max((logged[-1] - logged[0]) / _BLOCK, 1), max(len(known) // _FEWEST, 1)))
    size, longer = divmod(len(known), count)
    edges = np.arange(count + 1) * size + np.minimum(np.arange(count + 1), longer)
    sizes, places = np.diff(edges), np.flatnonzero(pure)
    shale, ends = known[places], places.searchsorted(edges)
    thick = np.flatnonzero(np.diff(ends) > _THINNEST * sizes)
    beds = [shale[ends[block] : ends[block + 1]] for block in thick] or [shale]
    found = _middles(depth, beds)
    distances = np.abs(found[:, None] - np.add.reduceat(logged, edges[:-1]) / sizes).min(axis=0)
    far = (known[edges[block] : edges[block + 1]] for block in np.flatnonzero(distances > _FAR))
    stand_ins = [rows for block in far if len(rows := _shaliest(block, shale_volume))]
    middles = np.append(found, _middles(depth, stand_ins)) if stand_ins else found
    levels, order = np.array([finite_median(log.take(rows)) for rows in beds + stand_ins]), middles.argsort()
    return joined(depth, middles[order], levels[order])


def _quantiles(depth: Floats, log: Floats, at: float, reach: float) -> Floats | None:
    """The logarithms of the low, middle and high readings, as [above or below, quantile]."""
    top, middle, base = depth.searchsorted([at - reach, at, at + reach])
    sides = [np.sort(side[side > 0]) for side in (log[top:middle], log[middle:base])]
    if min(map(len, sides)) < _FEWEST:
        return None
    return np.log([side[(_QUANTILES * len(side)).astype(int)] for side in sides])


def _is_same_rock(depth: Floats, witnesses: Witnesses, at: float, reach: float) -> bool | None:
    """None if no other log crosses the break."""
    alike = [
        np.abs(levels[1] - levels[0]).max() <= tolerance
        for log, tolerance in witnesses
        if (levels := _quantiles(depth, log, at, reach)) is not None
    ]
    return all(alike) if alike else None


def _step_at(depth: Floats, gamma: Floats, witnesses: Witnesses, at: float) -> float:
    """The gain from above a break to below it, or 1 if the rock may be what changes."""
    steps, least = [], _LEAST_STEP
    for reach in _REACHES:
        if (levels := _quantiles(depth, gamma, at, reach)) is None:
            continue
        low, _, high = levels[1] - levels[0]
        step = (low + high) / 2
        if (same := _is_same_rock(depth, witnesses, at, reach)) is None and reach == _REACH:
            # A gain moves clean and shaly beds alike, and a change of rock does not.
            bedded = (levels[:, 2] - levels[:, 0] > np.log(_BEDDED)).all()
            same = bedded and abs(high - low) <= _SAME_GAIN * abs(step)
            least = _LEAST_UNWITNESSED
        steps += [step] if same else []
    if not steps or (wide := _quantiles(depth, gamma, at, _REACH)) is None:
        return 1.0
    step = float(np.median(steps))
    # Every length of the same rock must show it, and it must last, as a thin bed's does not.
    shown = min(np.sign(step) * np.array(steps)) >= np.log(least)
    lasts = np.sign(step) * np.median(wide[1] - wide[0]) >= abs(step) / 2
    return float(np.exp(step)) if shown and lasts and abs(step) <= np.log(_LARGEST_STEP) else 1.0


def gain_steps(
    depth: Floats, gamma: Floats, breaks: Iterable[float], witnesses: Witnesses
) -> list[tuple[float, float]]:
    """The depth and gain of each of the `breaks` in logging at which gamma steps and the rock does not.

    `witnesses` are other logs, each with the share by which it may differ in the same rock.
    """
    steps: list[tuple[float, float]] = []
    for at in sorted(breaks):
        if steps and at - steps[-1][0] < _REACH:
            continue
        if (gain := _step_at(depth, gamma, witnesses, at)) != 1:
            steps.append((at, gain))
    return steps
