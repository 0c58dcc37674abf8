"""Classifies rock from whichever logs exist at each depth, by physics alone."""

from dataclasses import dataclass, field

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.physics.lithology.evidence import Logs, Singles, gather_evidence
from echolith.physics.lithology.fit import fit_rocks, range_misfits, responses, trust_in_logs
from echolith.physics.lithology.rocks import LINEAR_LOGS, RockTable

UNKNOWN = 0
# Rows fitted at once: few enough to stay in cache, and for BLAS not to start threads, which stall under load.
_BLOCK = 4096
# One wild sample may count only this much against a class, so that it can't outvote a bed.
_MOST_AGAINST = 16.0
# Enough to leave a class no probability.
_UNEXPECTED = 100.0
# Rows further apart than this many usual steps have a gap between them.
_GAP = 2.5
# Evidence is pooled over many samples, so a log sampled more finely than this, in m, is thinned first.
_FINEST = 0.21


@dataclass(frozen=True, eq=False)
class Classification:
    """Class codes, and the probability of the best class. All are NaN where there is no log to go by.

    Where `code` is unknown, `best` still has the nearest class. `probabilities` has a row for each class.
    """

    code: Floats
    confidence: Floats
    best: Floats
    runner_up: Floats
    probabilities: Singles = field(default_factory=lambda: np.empty((0, 0), np.float32))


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
) -> Classification:
    """Evidence is pooled over `window` metres.

    The rock is unknown where no class comes within `tolerance` standard deviations of the logs, or where the
    best is less probable than `least_confidence`. If any classes are `expected`, the choice is among those.
    """
    steps = np.diff(logs.depth)
    step = float(np.median(steps[:: len(steps) // 500 + 1])) if len(steps) else 1.0
    gaps = steps > _GAP * step
    if (stride := int(min(_FINEST, window / 7) / step)) < 2:
        return _classify_rows(logs, gaps, table, window, tolerance, least_confidence, expected)
    logged = np.zeros(len(logs.depth), bool)
    for name in LINEAR_LOGS:
        logged |= (log := getattr(logs, name, None)) is not None and np.isfinite(log)
    # The rows on both sides of every break are kept, so that none takes its class from across one.
    taken, breaks = np.arange(len(logged)) % stride == 0, (logged[1:] != logged[:-1]) | gaps
    taken[1:] |= breaks
    taken[:-1] |= breaks
    kept, rows = np.flatnonzero(taken), np.cumsum(taken) - 1
    found = _classify_rows(
        logs.part(kept), gaps[kept[:-1]], table, window, tolerance, least_confidence, expected
    )
    return Classification(
        found.code[rows],
        found.confidence[rows],
        found.best[rows],
        found.runner_up[rows],
        found.probabilities[:, rows],
    )


def _classify_rows(
    logs: Logs,
    gaps: Flags,
    table: RockTable,
    window: float,
    tolerance: float,
    least_confidence: float,
    expected: frozenset[str],
) -> Classification:
    count = len(logs.depth)
    # A row for each class, and a last one for "no class fits".
    against = np.empty((len(table.rocks) + 1, count), np.float32)
    logged = np.empty(count, bool)
    unexpected = [n for n, rock in enumerate(table.rocks) if expected and rock.name not in expected]
    for start in range(0, count, _BLOCK):
        rows = slice(start, start + _BLOCK)
        evidence = gather_evidence(logs, rows, table)
        fit = fit_rocks(evidence, table)
        logged[rows] = evidence.weights.any(axis=0)
        fit.cost[unexpected] = fit.misfit[unexpected] = np.inf
        np.minimum(fit.cost - fit.cost.min(axis=0), _MOST_AGAINST, out=against[:-1, rows])
        against[-1, rows] = fit.misfit.min(axis=0) > tolerance**2
    pooled = _mean_in_beds(against, logs.depth, gaps | ~logged[1:] | ~logged[:-1], window)
    cost, unfitted = pooled[:-1], pooled[-1] > 0.5
    cost[unexpected] += _UNEXPECTED

    best, runner_up, lowest = _two_lowest(cost)
    cost -= lowest
    cost *= -0.5
    share = 1 / np.exp(cost, out=cost).sum(axis=0)
    cost *= share
    confidence = np.where(unfitted, 0.0, share.astype(float))
    code = np.where(unfitted | (confidence < least_confidence), UNKNOWN, best + 1)
    blank = np.where(logged, 0.0, np.nan)
    return Classification(
        code + blank, confidence + blank, np.add(blank, best + 1), np.add(blank, runner_up + 1), cost
    )


def _two_lowest(cost: Singles) -> tuple[Indices, Indices, Singles]:
    """The rows of the lowest and next lowest cost in each column, and the lowest cost."""
    # Costs are never negative, so they order as their bits do. The row number rides in the last few bits,
    # which is several times faster than argmin down a column.
    mask = (1 << len(cost).bit_length()) - 1
    keys = cost.view(np.int32) & ~mask
    keys |= np.arange(len(cost), dtype=np.int32)[:, None]
    first, second = keys[0], np.full_like(keys[0], np.iinfo(np.int32).max)
    for key in keys[1:]:
        second = np.minimum(second, np.maximum(first, key))
        first = np.minimum(first, key)
    return (first & mask).astype(np.intp), (second & mask).astype(np.intp), cost.min(axis=0)


def _mean_in_beds(values: Singles, depth: Floats, breaks: Flags, window: float) -> Singles:
    """Each row's mean over a centred window, which stops at the breaks between rows."""
    if len(depth) < 2 or window <= 0:
        return values
    run = np.concatenate([[0], np.cumsum(breaks)])
    # On this scale neighbouring runs are more than a window apart.
    position = depth + run * window
    reach, index = window / 2 + 1e-6, np.arange(len(depth))
    first = np.ceil(np.interp(position - reach, position, index)).astype(np.intp)
    past = np.interp(position + reach, position, index).astype(np.intp) + 1
    share = 1 / (past - first)
    total = np.zeros(len(depth) + 1)
    # Most windows reach as far as the middle one does, and slicing is far quicker than gathering.
    middle = len(depth) // 2
    up, down = middle - first[middle], past[middle] - middle
    odd = np.flatnonzero((first != index - up) | (past != index + down))
    odd_first, odd_past, sums = first[odd], past[odd], np.empty(len(depth))
    for row in values:
        np.cumsum(row, dtype=float, out=total[1:])
        np.subtract(total[up + down :], total[: -(up + down)], out=sums[up : len(total) - down])
        sums[odd] = total.take(odd_past) - total.take(odd_first)
        np.multiply(sums, share, out=row)
    return values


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
