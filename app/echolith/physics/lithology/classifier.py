"""Classifies rock from whichever logs exist at each depth, by physics alone."""

from dataclasses import dataclass, field

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.physics.lithology.evidence import Logs, Singles, gather_evidence
from echolith.physics.lithology.fit import fit_rocks, range_misfits, responses, trust_in_logs
from echolith.physics.lithology.groundwork import Groundwork
from echolith.physics.lithology.rocks import LINEAR_LOGS, RockTable
from echolith.physics.lithology.surroundings import surroundings

UNKNOWN = 0
# One wild sample may count only this much against a class, so that it can't outvote a bed.
_MOST_AGAINST = 16.0
# Enough to leave a class no probability.
_UNEXPECTED = 100.0
# Short of underflow, which doubles the time of the exponential.
_LEAST_LOG_ODDS = -70.0
# Costs are multiplied by this, and by a little more for each main log: a bed is several samples, and so says
# more than their mean does.
_SHARPNESS = 1.0
_SHARPER = {"gamma_index": 0.4, "slowness": 0.15, "density": 0.15, "neutron": 0.1}
# Doubt among the classes of one kind, such as clean and shaly sandstone, counts for this much.
_WITHIN_KIND = 0.3
# Some beds are not what every log makes them seem.
_SUREST = 0.97
# m. Down to here a well may be in the sea, or in its conductor.
_SHALLOW = 500.0


@dataclass(frozen=True, eq=False)
class Classification:
    """Class codes, and the probability of the best kind. All are NaN where there is no log to go by.

    Where `code` is unknown, `best` still has the nearest class. `probabilities` has a row for each class,
    as has `setting`, the cost that the surrounding rock adds. Those two are kept only for the samples that
    were classified, and `columns` says which of these stands for each row of the logs.
    """

    code: Floats
    confidence: Floats
    best: Floats
    runner_up: Floats
    probabilities: Singles = field(default_factory=lambda: np.empty((0, 0), np.float32))
    setting: Singles | None = None
    columns: Indices = field(default_factory=lambda: np.empty(0, np.intp))


@dataclass(frozen=True)
class Match:
    """One class fitted at one depth.

    `residuals` are log less model, in standard deviations. `outside` is how far resistivity and Vp/Vs lie
    outside the class's range, in the same measure.
    """

    name: str
    porosity: float
    clay: float
    residuals: dict[str, float]
    outside: dict[str, float]


def classify(
    logs: Logs,
    table: RockTable,
    window: float = 1.5,
    tolerance: float = 6.0,
    least_confidence: float = 0.3,
    expected: frozenset[str] = frozenset(),
    setting: Singles | None = None,
    groundwork: Groundwork | None = None,
) -> Classification:
    """Evidence is pooled over `window` metres. If any classes are `expected`, the choice is among those.

    The rock is unknown where no class comes within `tolerance` standard deviations of the logs, or where the
    best kind is less probable than `least_confidence`. A part of a well can be given the whole's `setting`.
    `groundwork` may come from earlier logs that differ only in what the gamma index reads.
    """
    ground = groundwork or Groundwork(logs, table, window)
    logs, logged, columns = ground.logs_with(logs.gamma_index), ground.logged, ground.columns
    unexpected = [n for n, rock in enumerate(table.rocks) if expected and rock.name not in expected]
    against = _costs(ground, logs, table, tolerance, unexpected)
    if setting is None:
        setting = surroundings(logs, table, against[:-1], logged, ground.hardness)
    else:
        setting = setting.take(ground.kept, axis=1)
    pooled = ground.windows.means(against) if ground.windows else against
    cost, unfitted = pooled[:-1], pooled[-1] > 0.5
    cost += setting
    cost[unexpected] += _UNEXPECTED
    probabilities = _probabilities(cost, logs)
    best, runner_up, confidence = _choose(probabilities, table)
    confidence[unfitted] = 0
    unknown = unfitted | (confidence < least_confidence)
    if not expected:
        unknown |= _may_be_no_rock(logs, table, best)
    curves = np.array([(best + 1) * ~unknown, confidence, best + 1, runner_up + 1])
    curves[:, ~logged] = np.nan
    code, sureness, first, second = (curve.take(columns) for curve in curves)
    return Classification(code, sureness, first, second, probabilities, setting, columns)


def _costs(
    ground: Groundwork, logs: Logs, table: RockTable, tolerance: float, unexpected: list[int]
) -> Singles:
    """The cost of each class by each row's own logs, and in a last row whether no class fits."""
    against = np.empty((len(table.rocks) + 1, len(logs.depth)), np.float32)
    for rows, fit in ground.fits(logs):
        fit.cost[unexpected] = fit.misfit[unexpected] = np.inf
        np.subtract(fit.cost, fit.cost.min(axis=0), out=fit.cost)
        fit.cost.clip(0, _MOST_AGAINST, out=against[:-1, rows])
        against[-1, rows] = fit.misfit.min(axis=0) > tolerance**2
    return against


def _probabilities(cost: Singles, logs: Logs) -> Singles:
    """Overwrites the costs."""
    cost -= cost.min(axis=0)
    sharpness = np.full(len(logs.depth), _SHARPNESS, np.float32)
    for name, gain in _SHARPER.items():
        if (log := getattr(logs, name)) is not None:
            sharpness += np.float32(gain) * np.isfinite(log)
    cost *= -0.5 * sharpness
    np.exp(cost.clip(_LEAST_LOG_ODDS, 0, out=cost), out=cost)
    cost /= cost.sum(axis=0)
    return cost


def _choose(probabilities: Singles, table: RockTable) -> tuple[Indices, Indices, Floats]:
    """The likeliest class of the likeliest kind, the likeliest other class, and the confidence."""
    kinds, kind_of = np.unique([rock.kind for rock in table.rocks], return_inverse=True)
    of_kind = np.zeros((len(kinds), probabilities.shape[1]), np.float32)
    for kind, row in zip(kind_of, probabilities, strict=True):
        of_kind[kind] += row
    confidence = of_kind.max(axis=0)
    doubt = 2 - probabilities
    best = _lowest(doubt - (of_kind >= confidence - np.float32(1e-6))[kind_of])
    at_best = best * len(best) + np.arange(len(best))
    doubt.put(at_best, 3)
    confidence -= _WITHIN_KIND * (confidence - probabilities.take(at_best))
    return best, _lowest(doubt), np.minimum(confidence.astype(float), 1) * _SUREST


def _may_be_no_rock(logs: Logs, table: RockTable, best: Indices) -> Flags:
    """Near the surface, water, air and thick casing all read as little gamma as limestone does."""
    doubtful: Flags = np.array([rock.kind == "carbonate" for rock in table.rocks])[best]
    doubtful &= logs.buried < _SHALLOW
    for log in (logs.slowness, logs.density, logs.neutron):
        if log is not None:
            doubtful &= np.isnan(log)
    return doubtful


def _lowest(cost: Singles) -> Indices:
    """The row of the lowest cost in each column. It overwrites the costs."""
    # Costs are never negative, so they order as their bits do. The row number rides in the last few bits,
    # which is several times faster than argmin down a column.
    mask = (1 << len(cost).bit_length()) - 1
    keys = cost.view(np.int32)
    keys &= ~mask
    keys |= np.arange(len(cost), dtype=np.int32)[:, None]
    rows: Indices = (keys.min(axis=0) & mask).astype(np.intp)
    return rows


def match_at(logs: Logs, table: RockTable, row: int, code: int) -> Match:
    """How well the class with this code fits the logs of one row."""
    evidence = gather_evidence(logs, slice(row, row + 1), table)
    fit, rock = fit_rocks(evidence, table), table.rocks[code - 1]
    porosity, clay = float(fit.porosity[code - 1, 0]), float(fit.clay[code - 1, 0])
    matrix, per_porosity, per_clay = responses(rock, table)
    weights = evidence.weights[:, 0] * trust_in_logs(rock, table)
    residuals = (evidence.readings[:, 0] - matrix - porosity * per_porosity - clay * per_clay) * weights**0.5
    return Match(
        rock.name,
        porosity,
        min(clay, 1.0),
        {log: float(residuals[i]) for i, log in enumerate(LINEAR_LOGS) if weights[i]},
        {log: float(misfit[0] ** 0.5) for log, misfit in range_misfits(evidence, rock).items() if misfit[0]},
    )
