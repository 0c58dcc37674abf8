"""Joins a prediction to the recording on either side of a gap."""

import numpy as np

from echolith.arrays import Floats, runs_of

# Shares of a prediction's error, by the length in m over which each persists: a bed, a unit, a formation.
_PERSISTENCE = ((0.5, 0.8), (0.25, 8.0), (0.25, 80.0))
# The share that is noise. It is small, so that the join has no step.
_NOISE = 0.005
# Rows from a gap's end at which the error is read: densely near it.
_REACH = np.unique(np.geomspace(1, 200, 24).astype(int)) - 1


def _covariance(first: Floats, second: Floats) -> Floats:
    distance = np.abs(first[:, None] - second)
    return np.asarray(sum(share * np.exp(-distance / length) for share, length in _PERSISTENCE))


def blended(depth: Floats, recorded: Floats, predicted: Floats) -> Floats:
    """The recording, with its gaps filled by the prediction. Both are positive logs.

    The ratio of the two is carried into each gap by simple kriging (Matheron, 1963).
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        error = np.log(recorded / predicted)
    known, gaps = np.flatnonzero(np.isfinite(error)), np.isnan(recorded) & np.isfinite(predicted)
    joined = np.where(gaps, predicted, recorded)
    if not len(known):
        return joined
    for start, end in zip(*runs_of(gaps), strict=True):
        below = np.searchsorted(known, start)
        places = np.concatenate((below - 1 - _REACH, below + _REACH))
        near = known[places[(places >= 0) & (places < len(known))]]
        among = _covariance(depth[near], depth[near]) + _NOISE * np.eye(len(near))
        weights = np.linalg.solve(among, error[near])
        joined[start:end] *= np.exp(_covariance(depth[start:end], depth[near]) @ weights)
    return joined
