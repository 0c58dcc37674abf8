"""Learns one log from the others, to predict it where it was not recorded, in this well or another.

A robust line through the logarithms carries the prediction beyond the rocks that were learned from, and
trees add what the line misses. Depth only says which samples are neighbours: it is never a predictor.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.physics.conditioning import gaps_filled, running_mean
from echolith.physics.log_prediction import DEVIATION_PER_MEDIAN

# They describe the hole, the mud (barite, for PEF) or the place, so what they teach holds in no other well.
_NOT_OF_THE_ROCK = ("caliper", "bit_size", "density_correction", "photoelectric", "vertical_depth", "tvdss")
# m: each log is averaged over the sonic's own resolution, over the bed, and over the formation around it.
_WINDOWS = (0.6, 4.0, 20.0)
# m: a gap this short is bridged, which tells more than doing without the log.
_SHORT_GAP = 1.0
# m: samples further apart than this are not neighbours.
_JUMP = 5.0
# Fewer samples than this, about 10 m of log, teach nothing that holds elsewhere.
_FEWEST_ROWS = 60
# Neighbouring samples are much alike, so more than this add time and no accuracy.
_MOST_ROWS = 4000
# Enough for a fit that only measures the error.
_MOST_TRIAL_ROWS = 1200
# A log is used only if it leaves this share of the samples that could be learned from without it.
_LEAST_OVERLAP = 0.3
# The share of the samples at each end of a log's range that may be wild.
_TAIL = 0.01
# The share at each end that may be sheer nonsense, such as an undeclared null.
_NONSENSE = 0.05
# Of the range between those tails: how far beyond it the line is followed.
_REACH = 0.25
# Of that range: a reading further out than this is no measurement of the rock.
_WILD = 2.5
# kg/m³: from the lightest coal to just over anhydrite. Beyond them the tool reads mud, barite or nothing.
_ROCK_DENSITY = (1250.0, 3100.0)
# The share of each log's variance that is added as damping, since the logs are much alike.
_DAMPING = 0.03
# Robust deviations: a sample this far from the line has half its weight.
_HALF_WEIGHT = 2.5
# Robust deviations: a target this far from the line is a fault, which the trees must not learn.
_FAULT = 6.0
# The weights have settled after this many fits.
_FITS = 6
# The error has settled with this many trees.
_TREES = 24
# Trees alone are as good as the line with trees among familiar rocks, and err differently.
_PLAIN_SHARE = 0.4
# Samples to a leaf, so that no lone sample is repeated in a prediction.
_LEAF = 5
# The parts that are held out in turn.
_FOLDS = 3
# One well is cut into this many blocks, which are dealt out to those parts.
_BLOCKS = 12
# The deviation of what is quite flat.
_NEGLIGIBLE = 1e-9

_Relation = Callable[[Floats], Floats]


def _linearised(role: str, values: Floats) -> Floats:
    if role == "density":
        values = np.where((values < _ROCK_DENSITY[0]) | (values > _ROCK_DENSITY[1]), np.nan, values)
    if "resistivity" in role or "sonic" in role or "shear" in role:
        values = np.log(np.where(values > 0, values, np.nan))
    return np.where(np.isfinite(values), values, np.nan)


def _range(values: Floats) -> tuple[float, float]:
    """Of all but the tails, and of none of the nonsense."""
    low, high = np.nanquantile(values, [_NONSENSE, 1 - _NONSENSE])
    if high > low:
        values = values[np.abs(values - (low + high) / 2) <= (0.5 + _WILD) * (high - low)]
    low, high = np.nanquantile(values, [_TAIL, 1 - _TAIL])
    return float(low), float(high)


def _line(x: Floats, y: Floats) -> tuple[Floats, float]:
    """Ridge regression with Cauchy weights: the slopes, and the intercept."""
    misfit = y - np.median(y)
    for _ in range(_FITS):
        weights = 1 / (1 + np.square(misfit / (_HALF_WEIGHT * _deviation(misfit))))
        weights /= weights.sum()
        centre, level = weights @ x, float(weights @ y)
        weighted = (x - centre).T * weights
        normal = weighted @ (x - centre)
        normal += np.diag(_DAMPING * np.diag(normal) + _NEGLIGIBLE)
        slopes = np.linalg.solve(normal, weighted @ (y - level))
        misfit = y - level - (x - centre) @ slopes
    return slopes, level - float(centre @ slopes)


def _deviation(misfit: Floats) -> float:
    return max(DEVIATION_PER_MEDIAN * float(np.median(np.abs(misfit))), _NEGLIGIBLE)


def _relation(x: Floats, y: Floats) -> _Relation:
    from sklearn.ensemble import ExtraTreesRegressor

    slopes, intercept = _line(x, y)
    misfit = y - x @ slopes - intercept
    sound = np.abs(misfit) <= _FAULT * _deviation(misfit)
    trees = ExtraTreesRegressor(_TREES, min_samples_leaf=_LEAF, max_features=0.4, random_state=0)
    trees.fit(x[sound], np.column_stack([misfit, _PLAIN_SHARE * y])[sound])
    low, high = np.quantile(y[sound], [_TAIL, 1 - _TAIL])
    reach = max(_REACH * (high - low), _NEGLIGIBLE)

    def predict(new: Floats) -> Floats:
        missed, plain = trees.predict(new).T
        followed = np.clip(new @ slopes + intercept + missed, low - 2 * reach, high + 2 * reach)
        # Trees alone can't leave the range that they saw, so they have less say towards its ends.
        familiar = np.clip(np.minimum(followed - low, high - followed) / reach + 0.5, 0, 1)
        blend: Floats = followed + familiar * (plain - _PLAIN_SHARE * followed)
        return blend

    return predict


@dataclass(frozen=True)
class _Examples:
    """Samples by row, log and window, and the relation for each set of logs that has been asked for."""

    x: Floats
    y: Floats
    most_rows: int = _MOST_ROWS
    relations: dict[bytes, _Relation] = field(default_factory=dict)

    def _usable(self, present: Flags) -> tuple[Flags, Flags]:
        """The logs to use, commonest first, and the samples that have them all."""
        known = np.isfinite(self.x[..., 0])
        used, rows = np.zeros_like(present), np.ones(len(self.y), dtype=bool)
        for log in np.argsort(-known.sum(axis=0), kind="stable"):
            least = max(_FEWEST_ROWS // 2, _LEAST_OVERLAP * rows.sum() * used.any())
            if present[log] and np.count_nonzero(rows & known[:, log]) >= least:
                used[log] = True
                rows &= known[:, log]
        return used, rows

    def predict(self, x: Floats) -> Floats:
        predicted = np.full(len(x), np.nan)
        patterns = np.isfinite(x[..., 0]) @ (1 << np.arange(x.shape[1]))
        for pattern in np.unique(patterns):
            here = np.flatnonzero(patterns == pattern)
            used, rows = self._usable(np.isfinite(x[here[0], :, 0]))
            if not used.any():
                continue
            if (key := used.tobytes()) not in self.relations:
                few = np.flatnonzero(rows)[:: -(-rows.sum() // self.most_rows)]
                self.relations[key] = _relation(self.x[few][:, used].reshape(len(few), -1), self.y[few])
            predicted[here] = self.relations[key](x[here][:, used].reshape(len(here), -1))
        return predicted


def _scaled(ranges: Mapping[str, tuple[float, float]], logs: Mapping[str, Floats], depth: Floats) -> Floats:
    """A column for each log, 0 to 1 over the range that was learned from, and missing where it is wild."""
    x = np.full((len(depth), len(ranges)), np.nan)
    for column, (role, (low, high)) in enumerate(ranges.items()):
        if role in logs:
            x[:, column] = (_linearised(role, logs[role]) - low) / (high - low)
    x[np.abs(x - 0.5) > 0.5 + _WILD] = np.nan
    return x.clip(-_REACH, 1 + _REACH)


def _averaged(x: Floats, depth: Floats, wells: Indices | None = None) -> Floats:
    """Each column over each window. No window reaches across a gap, or into another well."""
    means = np.repeat(x[..., None], len(_WINDOWS), axis=2)
    steps = np.diff(depth)
    breaks = ~((steps > 0) & (steps < _JUMP))
    if wells is not None:
        breaks |= np.diff(wells) != 0
    for rows in np.split(np.arange(len(depth)), np.flatnonzero(breaks) + 1):
        if len(rows) < 2:
            continue
        step = np.median(steps[rows[:-1]])
        for column, log in enumerate(x[rows].T):
            bridged = gaps_filled(depth[rows], log, _SHORT_GAP)
            for place, window in enumerate(_WINDOWS):
                means[rows, column, place] = running_mean(bridged, int(window / step) | 1)
    means[np.isnan(x).all(axis=1)] = np.nan
    return means


@dataclass(frozen=True)
class Learned:
    """`held_out_error` is the RMS error, in the target's unit, on wells or blocks left out of the fit."""

    held_out_error: float
    _ranges: Mapping[str, tuple[float, float]]
    _examples: _Examples

    @property
    def roles(self) -> tuple[str, ...]:
        """The logs that it can use."""
        return tuple(self._ranges)

    def predict(self, logs: Mapping[str, Floats], depth: Floats) -> Floats:
        """The target, from whichever of the logs each depth has. Missing where it has none."""
        x = _averaged(_scaled(self._ranges, logs, depth), depth)
        return np.exp(self._examples.predict(x))


def _held_out_error(x: Floats, y: Floats, wells: Indices) -> float:
    parts = np.unique(wells, return_inverse=True)[1]
    if not parts.any():
        parts = np.arange(len(y)) * _BLOCKS // len(y)
    errors = np.full(len(y), np.nan)
    for fold in range(_FOLDS):
        out = parts % _FOLDS == fold
        trial = _Examples(x[~out], y[~out], _MOST_TRIAL_ROWS)
        errors[out] = np.exp(trial.predict(x[out])) - np.exp(y[out])
    errors = errors[np.isfinite(errors)]
    return float(np.sqrt(np.mean(np.square(errors)))) if len(errors) else np.nan


def learn(
    logs: Mapping[str, Floats], target: Floats, depth: Floats, groups: Indices | None = None
) -> Learned | None:
    """Learns a positive log, such as a slowness or density, from SI logs by role. `groups` numbers the wells.

    None if there is too little to learn from.
    """
    y = np.log(np.where(np.isfinite(target) & (target > 0), target, np.nan))
    if np.count_nonzero(np.isfinite(y)) < _FEWEST_ROWS:
        return None
    low, high = _range(y)
    known = np.abs(y - (low + high) / 2) <= (0.5 + _WILD) * (high - low)
    ranges = {}
    for role in sorted(logs.keys() - _NOT_OF_THE_ROCK):
        values = _linearised(role, logs[role])[known]
        if np.count_nonzero(np.isfinite(values)) >= _FEWEST_ROWS:
            low, high = _range(values)
            if high > low:
                ranges[role] = low, high
    x = _averaged(_scaled(ranges, logs, depth), depth, groups)
    known &= np.isfinite(x).any(axis=(1, 2))
    if np.count_nonzero(known) < _FEWEST_ROWS:
        return None
    x, y = x[known], y[known]
    wells = np.zeros(len(y), dtype=np.intp) if groups is None else groups[known]
    error = _held_out_error(x, y, wells)
    if np.isnan(error):
        # The wells share no log, so one can't be predicted from another.
        error = _held_out_error(x, y, np.zeros_like(wells))
    return Learned(error, ranges, _Examples(x, y))
