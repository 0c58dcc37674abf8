"""Volume fractions from logs that mix in proportion to volume."""

from itertools import combinations

import numpy as np

from echolith.arrays import Floats


def _solver(responses: Floats) -> Floats | None:
    """Takes readings, less the last component's, to the other fractions. None if they are not determined."""
    relative = responses[:, :-1] - responses[:, -1:]
    if relative.size and np.linalg.matrix_rank(relative, 1e-3) < relative.shape[1]:
        return None
    return np.asarray(np.linalg.pinv(relative), dtype=np.float64)


def uncertainty(responses: Floats) -> float:
    """The largest standard error of a fraction.

    `responses` is [log, component], in units of each log's error.
    """
    if (solver := _solver(responses)) is None:
        return float("inf")
    return float(np.linalg.norm(np.vstack([solver, solver.sum(axis=0)]), axis=1).max())


def fractions(readings: Floats, responses: Floats) -> tuple[Floats, Floats]:
    """Least squares with fractions that are non-negative and sum to one, and the RMS misfit.

    `readings` is [log, row]. The optimum has some components at zero and is free in the rest, so trying every
    subset finds it exactly, for all rows at once.
    """
    count = responses.shape[1]
    best, least = np.zeros((count, readings.shape[1])), np.full(readings.shape[1], np.inf)
    for size in range(1, count + 1):
        for subset in map(list, combinations(range(count), size)):
            if (solver := _solver(own := responses[:, subset])) is None:
                continue
            free = solver @ (readings - own[:, -1:])
            shares = np.vstack([free, 1 - free.sum(axis=0)])
            misfit = ((own @ shares - readings) ** 2).mean(axis=0)
            better = (shares >= 0).all(axis=0) & (misfit < least)
            best[:, better], least[better] = 0, misfit[better]
            best[np.ix_(subset, better)] = shares[:, better]
    return best, np.sqrt(least)
