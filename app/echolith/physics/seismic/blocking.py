"""Divides logs into layers."""

import math

import numpy as np

from echolith.arrays import Floats, Indices

# The search can take quadratic time, so a longer log is searched in bins and then refined.
_MOST_BINS = 4000


def change_points(signal: Floats, penalty: float, fewest: int) -> Indices:
    """The first row of each layer but the first, for a finite [row, log] signal.

    They minimise the squared departures from the layers' means plus `penalty` for each boundary.
    """
    from ruptures import KernelCPD

    size = math.ceil(len(signal) / _MOST_BINS)
    count, least = len(signal) // size, max(math.ceil(fewest / size), 2)
    if count < 2 * least:
        return np.empty(0, dtype=np.intp)
    signal = signal - signal.mean(axis=0)
    bins = signal[: count * size].reshape(count, size, -1).mean(axis=1)
    edges = size * np.array([0, *KernelCPD("linear", min_size=least).fit(bins).predict(pen=penalty / size)])
    edges[-1] = len(signal)
    total = np.vstack([np.zeros(signal.shape[1]), np.cumsum(signal, axis=0)])
    for index in range(1, len(edges) - 1) if size > 1 else ():
        top, near, base = edges[index - 1 : index + 2]
        rows = np.arange(max(near - size, top + fewest), min(near + size, base - fewest) + 1)
        upper, lower = total[rows] - total[top], total[base] - total[rows]
        gain = (upper**2).sum(axis=1) / (rows - top) + (lower**2).sum(axis=1) / (base - rows)
        edges[index] = rows[np.argmax(gain)]
    return np.asarray(edges[1:-1])


def layer_means(values: Floats, thickness: Floats, starts: Indices, least_share: float = 0.5) -> Floats:
    """Means by thickness from each start to the next. NaN for a layer with too little of the log."""
    known = np.isfinite(values)
    logged = np.add.reduceat(thickness * known, starts)
    enough = logged > least_share * np.add.reduceat(thickness, starts)
    return np.add.reduceat(np.where(known, values * thickness, 0), starts) / np.where(enough, logged, np.nan)
