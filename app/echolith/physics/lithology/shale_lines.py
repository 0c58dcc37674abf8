"""How the readings of shale change down a well: smoothly with burial, and in steps with the logging."""

from collections.abc import Iterable, Sequence

import numpy as np

from echolith.arrays import Floats, Indices

PURE_SHALE = 0.9  # v/v; what the gamma log's own scatter leaves of 1
_SHALY = 0.4  # v/v; what ordinary shale gets where a hot one sets the shale line
_FAR = 150.0  # m; pure shale further off than this is of another formation or burial
_BLOCK = 100.0  # m; compaction changes little over this length
_THINNEST = 0.02  # of a block; less shale than this is a streak, blurred by its neighbours
_SHALIEST = 80  # percentile of a block's shaly rock that stands in for pure shale

_REACH = 40.0  # m either side of a break: several beds
_NEAR = 10.0  # m; a change of tool or hole shows at once, a change of rock seldom does
_FEWEST = 10  # samples for a median
_LEAST_STEP = 1.15  # gain; two calibrated tools agree about this well
_LARGEST_STEP = 2.5  # gain; two strings of casing and their cement absorb less
_SAME_GAIN = 0.5  # of the step: how far the gains of clean and of shaly beds may differ
_BEDDED = 1.3  # high over low gamma, where there are both clean and shaly beds


def _shaliest(block: Indices, shale_volume: Floats) -> Indices:
    shaly = block[shale_volume[block] >= _SHALY]
    if len(shaly) <= _THINNEST * len(block):
        return shaly[:0]
    volumes = shale_volume[shaly]
    return np.compress(volumes >= np.sort(volumes)[len(shaly) * _SHALIEST // 100], shaly)


def shale_trend(depth: Floats, log: Floats, shale_volume: Floats) -> Floats | None:
    """What the nearest shale reads: medians of 100 m, joined by straight lines. None without pure shale.

    Far from pure shale, the shaliest rock stands in for it.
    """
    known = np.flatnonzero(np.isfinite(log + shale_volume))
    if not (pure := shale_volume[known] >= PURE_SHALE).any():
        return None
    count = int(np.clip(np.ptp(depth[known]) / _BLOCK, 1, max(len(known) // _FEWEST, 1)))
    blocks = np.array_split(known, count)
    shales = [block[shale_volume[block] >= PURE_SHALE] for block in blocks]
    beds = [rows for rows, block in zip(shales, blocks, strict=True) if len(rows) > _THINNEST * len(block)]
    beds = beds or [known[pure]]
    found = np.array([depth[rows].mean() for rows in beds])
    far = (block for block in blocks if np.abs(found - depth[block].mean()).min() > _FAR)
    beds += [rows for block in far if len(rows := _shaliest(block, shale_volume))]
    middles, levels = np.transpose(sorted((depth[rows].mean(), np.median(log[rows])) for rows in beds))
    return np.asarray(np.interp(depth, middles, levels))


def _sides(depth: Floats, log: Floats, top: float, base: float, reach: float) -> tuple[Floats, Floats] | None:
    above = log[slice(*depth.searchsorted([top - reach, top]))]
    below = log[slice(*depth.searchsorted([base, base + reach]))]
    above, below = above[above > 0], below[below > 0]
    return (above, below) if min(len(above), len(below)) >= _FEWEST else None


def _log_ratio(sides: tuple[Floats, Floats], percent: float = 50) -> float:
    return float(np.log(np.percentile(sides[1], percent) / np.percentile(sides[0], percent)))


def _step_at(depth: Floats, gamma: Floats, witnesses: Sequence[tuple[Floats, float]], at: float) -> float:
    """The gain from above a break to below it, or 1 if the rock may be what changes."""
    wide, near = _sides(depth, gamma, at, at, _REACH), _sides(depth, gamma, at, at, _NEAR)
    if wide is None or near is None:
        return 1.0
    low, middle, high = (_log_ratio(wide, percent) for percent in (15, 50, 85))
    step = (low + high) / 2
    if not np.log(_LEAST_STEP) <= abs(step) <= np.log(_LARGEST_STEP):
        return 1.0
    bedded = all(np.percentile(side, 85) > _BEDDED * np.percentile(side, 15) for side in wide)
    # A gain moves clean and shaly beds alike. Among beds, the middle depends on how much there is of each.
    ratios = [low, high] if bedded else [low, high, middle, _log_ratio(near)]
    if np.ptp(ratios) > _SAME_GAIN * abs(step):
        return 1.0
    alike = [
        max(abs(_log_ratio(sides, 15)), abs(_log_ratio(sides, 85))) <= tolerance
        for log, tolerance in witnesses
        if (sides := _sides(depth, log, at, at, _REACH))
    ]
    return float(np.exp(step)) if (all(alike) if alike else bedded) else 1.0


def gain_steps(
    depth: Floats, gamma: Floats, breaks: Iterable[float], witnesses: Sequence[tuple[Floats, float]]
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
