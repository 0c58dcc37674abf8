"""Classifies rock from whichever logs exist at each depth, by physics alone."""

from dataclasses import dataclass, field

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.physics.lithology.evidence import Logs, Singles, gather_evidence
from echolith.physics.lithology.fit import fit_rocks, range_misfits, responses, trust_in_logs
from echolith.physics.lithology.products import times_columns
from echolith.physics.lithology.rocks import LINEAR_LOGS, RockTable
from echolith.physics.lithology.surroundings import surroundings

UNKNOWN = 0
# Rows fitted at once: few enough to stay in cache.
_BLOCK = 16_384
# One wild sample may count only this much against a class, so that it can't outvote a bed.
_MOST_AGAINST = 16.0
# Enough to leave a class no probability.
_UNEXPECTED = 100.0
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
# Rows further apart than this many usual steps have a gap between them.
_GAP = 2.5
# Evidence is pooled over many samples, so a log sampled more finely than this, in m, is thinned first.
_FINEST = 0.21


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
) -> Classification:
    """Evidence is pooled over `window` metres. If any classes are `expected`, the choice is among those.

    The rock is unknown where no class comes within `tolerance` standard deviations of the logs, or where the
    best kind is less probable than `least_confidence`. A part of a well can be given the whole's `setting`.
    """
    steps = np.diff(logs.depth)
    step = float(np.median(steps[:: len(steps) // 500 + 1])) if len(steps) else 1.0
    gaps = steps > _GAP * step
    columns = np.arange(len(logs.depth))
    if (stride := int(min(_FINEST, window / 7) / step)) >= 2:
        kept, columns = _thinned(logs, gaps, stride)
        logs, gaps = logs.part(kept), gaps[kept[:-1]]
        setting = None if setting is None else setting.take(kept, axis=1)
    unexpected = [n for n, rock in enumerate(table.rocks) if expected and rock.name not in expected]
    against, logged = _costs(logs, table, tolerance, unexpected)
    if setting is None:
        setting = surroundings(logs, table, against[:-1], logged)
    pooled = _mean_in_beds(against, logs.depth, gaps | ~logged[1:] | ~logged[:-1], window)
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


def _thinned(logs: Logs, gaps: Flags, stride: int) -> tuple[Indices, Indices]:
    """The rows to keep, and which of those stands for each row."""
    logged = np.zeros(len(logs.depth), bool)
    for name in LINEAR_LOGS:
        if (log := getattr(logs, name, None)) is not None:
            logged |= np.isfinite(log)
    # The rows on both sides of every break are kept, so that none takes its class from across one.
    taken, breaks = np.zeros(len(logged), bool), (logged[1:] != logged[:-1]) | gaps
    taken[::stride] = True
    taken[1:] |= breaks
    taken[:-1] |= breaks
    return np.flatnonzero(taken), np.cumsum(taken) - 1


def _costs(logs: Logs, table: RockTable, tolerance: float, unexpected: list[int]) -> tuple[Singles, Flags]:
    """The cost of each class by each row's own logs, and where there are any."""
    count = len(logs.depth)
    # A row for each class, and a last one for "no class fits".
    against = np.empty((len(table.rocks) + 1, count), np.float32)
    logged = np.empty(count, bool)
    for start in range(0, count, _BLOCK):
        rows = slice(start, start + _BLOCK)
        evidence = gather_evidence(logs, rows, table)
        fit = fit_rocks(evidence, table)
        logged[rows] = evidence.weights.any(axis=0)
        fit.cost[unexpected] = fit.misfit[unexpected] = np.inf
        np.subtract(fit.cost, fit.cost.min(axis=0), out=fit.cost)
        fit.cost.clip(0, _MOST_AGAINST, out=against[:-1, rows])
        against[-1, rows] = fit.misfit.min(axis=0) > tolerance**2
    return against, logged


def _probabilities(cost: Singles, logs: Logs) -> Singles:
    """Overwrites the costs."""
    cost -= cost.min(axis=0)
    sharpness = np.full(len(logs.depth), _SHARPNESS, np.float32)
    for name, gain in _SHARPER.items():
        if (log := getattr(logs, name)) is not None:
            sharpness += np.float32(gain) * np.isfinite(log)
    cost *= -0.5 * sharpness
    np.exp(cost, out=cost)
    cost /= cost.sum(axis=0)
    return cost


def _choose(probabilities: Singles, table: RockTable) -> tuple[Indices, Indices, Floats]:
    """The likeliest class of the likeliest kind, the likeliest other class, and the confidence."""
    kinds = [rock.kind for rock in table.rocks]
    of_kind = times_columns(np.equal.outer(kinds, kinds).astype(np.float32), probabilities)
    confidence = of_kind.max(axis=0)
    doubt = 2 - probabilities
    best = _lowest(np.abs(doubt - (of_kind >= confidence - np.float32(1e-6))))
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
    # Most windows reach as far as the middle one does, and slicing is far quicker than gathering.
    middle = len(depth) // 2
    up, down = middle - first[middle], past[middle] - middle
    sums = _running_sums(values, int(up), int(down))
    if len(odd := np.flatnonzero((first != index - up) | (past != index + down))):
        last = past[odd] - 1
        ends = np.column_stack([first[odd], last]).ravel()
        before_last = np.add.reduceat(values, ends, axis=1)[:, ::2] * (last > first[odd])
        sums[:, odd] = before_last + values[:, last]
    sums /= (past - first).astype(np.float32)
    return sums


def _running_sums(values: Singles, up: int, down: int) -> Singles:
    """From `up` before each column to just short of `down` after it. Near a row's ends they are wrong."""
    sums, doubled, length = np.zeros(values.shape, np.float32), values.ravel(), up + down
    inner, done, span = sums.reshape(-1)[up : sums.size - down + 1], 0, 1
    # A window is put together from sums of 1, 2, 4... samples, as its length is from binary digits.
    while True:
        if length & span:
            inner += doubled[done : done + len(inner)]
            done += span
        if done == length:
            return sums
        doubled, span = doubled[:-span] + doubled[span:], 2 * span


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
