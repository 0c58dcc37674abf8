"""Predicts one log from the others of its own well."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from echolith.arrays import Floats, Indices
from echolith.physics.along_hole import Sampling, row_quantile

# m: the rock around a bed. Its median is not moved by a fault a few metres long.
HOST_LENGTH = 14.0
# m: one relation between the logs holds over about this length.
_BLOCK_LENGTH = 30.0
# m: each log is also read this far up and down, which absorbs depth mismatch and unlike resolution.
_LAG = 0.35
# m: logs from different runs can be this far off depth.
_MOST_OFFSET = 4.0
# m: one offset holds over about this length.
_MATCH_LENGTH = 80.0
# An offset must explain this many times the variance that is explained with none.
_CLEARLY_BETTER = 1.5
# And this much more, summed over the logs, which unrelated logs rarely reach.
_BY_CHANCE = 0.2
# The whole well's relation counts as this many blocks in each block's own fit.
_WHOLE_WELL_WEIGHT = 0.5
# The share of each log's variance that is added as damping, since the logs are much alike.
_DAMPING = 0.03
# Robust deviations: a sample this far from the fit has half its weight.
_HALF_WEIGHT = 3.0
# At this multiple of that it has none, so that a lone fault can't teach the fit to predict it.
_NO_WEIGHT = 5.0
# Robust deviations: no linear relation holds beyond this contrast.
_MOST_CONTRAST = 10.0
# The weights have settled after this many fits.
_FITS = 3
# Samples either side: plenty for a running quantile.
_EITHER_SIDE = 24
# Of the mean size: the deviation of a log that is flat but for a few beds, whose median contrast is zero.
_LEAST_DEVIATION = 0.3
# The deviation of a log that is quite flat.
_NEGLIGIBLE = 1e-9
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
    """Robust, and never zero."""
    sizes = np.abs(values[:: len(values) // 2000 + 1])
    sizes = sizes[np.isfinite(sizes)]
    if not sizes.any():
        return _NEGLIGIBLE
    return max(DEVIATION_PER_MEDIAN * float(np.median(sizes)), _LEAST_DEVIATION * float(sizes.mean()))


def _scaled_contrast(sampling: Sampling, log: Floats) -> Floats:
    """The departure from the host rock in robust deviations, and 0 where the log is missing."""
    contrast = log - running_level(sampling, log, HOST_LENGTH)
    return np.nan_to_num(np.clip(contrast / _deviation(contrast), -_MOST_CONTRAST, _MOST_CONTRAST))


def _contrasts(sampling: Sampling, logs: Sequence[Floats]) -> Floats:
    """A row for each log and lag."""
    rows = []
    for log in logs:
        scaled = _scaled_contrast(sampling, log)
        rows += [np.interp(sampling.depth + lag, sampling.depth, scaled) for lag in (-_LAG, 0, _LAG)]
    return np.array(rows)


def matching_rows(sampling: Sampling, target: Floats, others: Sequence[Floats]) -> Indices:
    """For each row of the target, the row at which the other logs show the same rock.

    It is the same row, except along a stretch that correlates clearly better a few metres up or down.
    """
    rows = np.arange(len(target))
    stride = max(sampling.rows_in(_LAG), 1)
    reach = max(sampling.rows_in(_MOST_OFFSET) // stride, 1)
    size = sampling.rows_in(_MATCH_LENGTH) // stride
    count = len(rows[::stride])
    if not others or min(count, size) < 8 * reach:
        return rows
    contrasts = np.array([_scaled_contrast(sampling, log)[::stride] for log in (target, *others)])
    # One large fault beside one large bed must not decide the match.
    own, *theirs = contrasts.clip(-_HALF_WEIGHT, _HALF_WEIGHT)
    lagged = sliding_window_view(np.pad(theirs, ((0, 0), (reach, reach))), count, axis=1)
    offsets = np.zeros(count, dtype=np.intp)
    for part in np.array_split(np.arange(count), max(count // size, 1)):
        block = slice(part[0], part[-1] + 1)
        power = np.square(lagged[:, reach, block]).sum(axis=1) * np.square(own[block]).sum() + _NEGLIGIBLE
        explained = (np.square(lagged[:, :, block] @ own[block]) / power[:, None]).sum(axis=0)
        if explained.max() > _CLEARLY_BETTER * explained[reach] + _BY_CHANCE:
            offsets[block] = (explained.argmax() - reach) * stride
    matched: Indices = np.clip(rows + offsets[rows // stride], 0, len(rows) - 1)
    return matched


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
        misfit = y - fit
        squared = np.square(np.nan_to_num(misfit) / (_HALF_WEIGHT * _deviation(misfit.ravel())))
        weights = (known & (squared < _NO_WEIGHT**2)) / (1 + squared * squared)
        sums = (x * weights[:, None]) @ both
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
