"""Predicts one log from the others of its own well."""

from collections.abc import Sequence

import numpy as np

from echolith.arrays import Floats
from echolith.physics.along_hole import Sampling, row_quantile

# m: the rock around a bed. Its median is not moved by a fault a few metres long.
HOST_LENGTH = 14.0
# m: one relation between the logs holds over about this length.
_BLOCK_LENGTH = 30.0
# m: each log is also read this far up and down, which absorbs depth mismatch and unlike resolution.
_LAG = 0.35
# The whole well's relation counts as this many blocks in each block's own fit.
_WHOLE_WELL_WEIGHT = 0.5
# The share of each log's variance that is added as damping, since the logs are much alike.
_DAMPING = 0.03
# Robust deviations: a sample this far from the fit has half its weight.
_HALF_WEIGHT = 3.0
# Robust deviations: no linear relation holds beyond this contrast.
_MOST_CONTRAST = 10.0
# The weights have settled after this many fits.
_FITS = 3
# Samples either side: plenty for a running quantile.
_EITHER_SIDE = 24
# The standard deviation of a normal variable over its median absolute value.
DEVIATION_PER_MEDIAN = 1.4826


def running_level(sampling: Sampling, values: Floats, length: float, fraction: float = 0.5) -> Floats:
    """A running quantile, by default the median. It runs straight across what is missing."""
    reach = max(min(sampling.rows_in(length / 2), len(values)), 2)
    stride = -(-reach // _EITHER_SIDE)
    rows = np.arange(0, len(values), max(reach // 6, 1))
    offsets = stride * np.arange(-(reach // stride), reach // stride + 1)
    padded = np.pad(values, reach, constant_values=np.nan)
    levels = row_quantile(padded[rows[:, None] + reach + offsets], fraction)
    known = np.isfinite(levels)
    if not known.any():
        return np.full(len(values), np.nan)
    return np.interp(sampling.depth, sampling.depth[rows[known]], levels[known])


def _deviation(values: Floats) -> float:
    sizes = np.abs(values[:: len(values) // 2000 + 1])
    sizes = sizes[sizes > 0]
    return DEVIATION_PER_MEDIAN * float(np.median(sizes)) if len(sizes) else 1.0


def _contrasts(sampling: Sampling, logs: Sequence[Floats]) -> Floats:
    """A row for each log and lag: its departure from the host rock in robust deviations, 0 if missing."""
    rows = []
    for log in logs:
        contrast = log - running_level(sampling, log, HOST_LENGTH)
        scaled = np.nan_to_num(np.clip(contrast / _deviation(contrast), -_MOST_CONTRAST, _MOST_CONTRAST))
        rows += [np.interp(sampling.depth + lag, sampling.depth, scaled) for lag in (-_LAG, 0, _LAG)]
    return np.array(rows)


def _fitted(sampling: Sampling, contrast: Floats, features: Floats) -> Floats:
    """Robust ridge regression in each block and its neighbours, drawn towards that of the whole well."""
    count, width = len(contrast), len(features)
    size = min(max(sampling.rows_in(_BLOCK_LENGTH), 4 * width), count)
    spare = -count % size
    x = np.pad(features, ((0, 0), (0, spare))).reshape(width, -1, size).transpose(1, 0, 2).copy()
    y = np.pad(contrast, (0, spare), constant_values=np.nan).reshape(-1, size)
    known, fit = np.isfinite(y), np.zeros(y.shape)
    # Fitting the target as a last row gives both sides of the normal equations in one product.
    both = np.concatenate([x, np.nan_to_num(y)[:, None]], axis=1).transpose(0, 2, 1)
    for _ in range(_FITS):
        misfit = np.where(known, y - fit, 0.0)
        squared = np.square(misfit / (_HALF_WEIGHT * _deviation(misfit.ravel())))
        sums = (x * (known / (1 + squared * squared))[:, None]) @ both
        padded = np.pad(sums, ((1, 1), (0, 0), (0, 0)))
        sums += (padded[:-2] + padded[2:]) / 2 + _WHOLE_WELL_WEIGHT * sums.mean(axis=0)
        normal = sums[..., :-1] * (1 + _DAMPING * np.eye(width)) + np.eye(width)
        slopes = np.linalg.solve(normal, sums[..., -1:])
        fit = (slopes.transpose(0, 2, 1) @ x)[:, 0]
    return fit.ravel()[:count]


def predict_log(sampling: Sampling, target: Floats, others: Sequence[Floats]) -> Floats:
    """What `target` should read at every depth, in its gaps too. Its own short faults don't show.

    The beds come from the other logs, which may have gaps, and the slow trend from the target itself.
    Give a log that varies by factors, such as resistivity or slowness, as its logarithm.
    """
    level = running_level(sampling, target, HOST_LENGTH)
    if not others:
        return level
    beds = _fitted(sampling, target - level, _contrasts(sampling, others))
    return beds + running_level(sampling, target - beds, HOST_LENGTH)
