"""Fits every class of rock to the logs at every depth.

A class reads matrix + porosity·(fluid − matrix) + clay·(clay − matrix). Its misfit, in squared standard
deviations, is quadratic in porosity and clay, so the best of both comes from two linear equations.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from echolith.arrays import Floats
from echolith.physics.lithology.evidence import Evidence, Singles, consolidated
from echolith.physics.lithology.products import times_columns
from echolith.physics.lithology.rocks import LINEAR_LOGS, Rock, RockTable

# Scatter in decades, and the most that it may cost: invasion and hydrocarbons move resistivity in any rock.
_RESISTIVITY_SCATTER, _RESISTIVITY_CAP = 0.3, 12.0
_VP_VS_SCATTER, _VP_VS_CAP, _LOOSE_RATIO = 0.04, 9.0, 1.85
_UNEVEN_SCATTER, _UNEVEN_CAP = 2e-6, 6.0
# Carbonate cements early, so it is seldom as slow as loose sand. The cap leaves room for soft chalk.
_SLOW_SCATTER = 25e-6
_SLOW_CAP = 6.0
_RULED_OUT = 1000.0


@dataclass(frozen=True, eq=False)
class Fit:
    """A row for each class. `cost` is −2·log of its probability, but for a constant at each depth."""

    porosity: Singles
    clay: Singles
    misfit: Singles
    cost: Singles


@dataclass(frozen=True, eq=False)
class Shape:
    """What is known of each class's misfit before the linear logs are read: it depends on their weights.

    With the best porosity substituted, the misfit is a parabola in clay alone, of this `curvature`.
    """

    pore_pore: Singles
    coupling: Singles
    curvature: Singles
    cost: Singles


def responses(rock: Rock, table: RockTable) -> tuple[Floats, Floats, Floats]:
    """The matrix reading and its change with porosity and with clay, in units of each log's scatter."""
    matrix, fluid, clay, scatter = (
        np.array([response[log] for log in LINEAR_LOGS])
        for response in (rock.matrix, rock.fluid, table.clay, table.scatter)
    )
    per_porosity, per_clay = fluid - matrix, clay - matrix
    matrix[:1] = consolidated(matrix[:1].astype(np.float32))
    return matrix / scatter, per_porosity / scatter, per_clay / scatter


def trust_in_logs(rock: Rock, table: RockTable) -> Floats:
    """The weight of each log in this class, relative to its weight in the usual rock."""
    return np.array([(table.scatter[log] / rock.scatter[log]) ** 2 for log in LINEAR_LOGS])


def _coefficients(rock: Rock, table: RockTable) -> list[Floats]:
    """The six terms of the quadratic, each as a sum over as many of `_stacked`'s rows as it needs."""
    matrix, pore, clay = responses(rock, table)
    trust = trust_in_logs(rock, table)
    on_pore, on_clay = rock.porosity_spread**-2, rock.clay_spread**-2
    base, loose = rock.compacted_porosity, rock.surface_porosity - rock.compacted_porosity
    at_zero = on_pore * base**2 + on_clay * rock.typical_clay**2
    pull, loose_pull = on_pore * base, on_pore * loose
    terms = (
        (on_pore, trust * pore * pore),
        (0, trust * pore * clay),
        (on_clay, trust * clay * clay),
        (pull, -trust * pore * matrix, loose_pull, trust * pore),
        (on_clay * rock.typical_clay, -trust * clay * matrix, 0, trust * clay),
        (at_zero, trust * matrix**2, 2 * pull * loose, -2 * trust * matrix, loose_pull * loose, trust),
    )
    return [np.hstack(term) for term in terms]


def _stacked(evidence: Evidence) -> Singles:
    """1 and the weights; those times the looseness and the readings; and the same times those again."""
    rows = np.empty((3, 1 + len(LINEAR_LOGS), len(evidence.looseness)), np.float32)
    rows[0, 0], rows[0, 1:] = 1, evidence.weights
    for lower, higher in pairwise(rows):
        np.multiply(lower[0], evidence.looseness, out=higher[0])
        np.multiply(lower[1:], evidence.readings, out=higher[1:])
    return rows.reshape(-1, rows.shape[-1])


def _fixed_costs(rock: Rock, table: RockTable) -> list[float]:
    """What the class costs for its rarity, and what each log adds by being there."""
    rarity = 2 * np.log(rock.porosity_spread * rock.clay_spread / rock.abundance)
    return [rarity, *-np.log(trust_in_logs(rock, table))]


@lru_cache(maxsize=8)
def _prepared(table: RockTable) -> tuple[list[Singles], Singles, Singles]:
    """With a row for each class: the coefficients of each term, the fixed costs, and the limits of clay."""
    terms = zip(*(_coefficients(rock, table) for rock in table.rocks), strict=True)
    return (
        [np.array(term, np.float32) for term in terms],
        np.array([_fixed_costs(rock, table) for rock in table.rocks], np.float32),
        np.array([rock.clay_limits for rock in table.rocks], np.float32),
    )


def shape_of(evidence: Evidence, table: RockTable) -> Shape:
    terms, fixed_costs, _ = _prepared(table)
    rows = np.vstack([np.ones_like(evidence.looseness), evidence.weights])
    pore_pore, pore_clay, curvature = (times_columns(term, rows) for term in terms[:3])
    coupling = pore_clay / pore_pore
    curvature -= np.multiply(coupling, pore_clay, out=pore_clay)

    # A class that can fit many readings is less likely to give any one of them.
    cost = np.log(np.multiply(pore_pore, curvature, out=pore_clay), out=pore_clay)
    present = rows > 0
    # Most stretches have the same logs throughout.
    alike = present.shape[1] and (present == present[:, :1]).all()
    cost += times_columns(fixed_costs, (present[:, :1] if alike else present).astype(np.float32))
    for row, rock in zip(cost, table.rocks, strict=True):
        for penalty in range_misfits(evidence, rock).values():
            row += penalty
        for log in rock.needs:
            np.add(row, _RULED_OUT, out=row, where=~present[1 + LINEAR_LOGS.index(log)])
    return Shape(pore_pore, coupling, curvature, cost)


def fit_rocks(evidence: Evidence, table: RockTable, shape: Shape | None = None) -> Fit:
    """It works in place, since the time goes into moving memory."""
    shape = shape or shape_of(evidence, table)
    terms, _, clay_limits = _prepared(table)
    rows = _stacked(evidence)
    pore_pull, pull, misfit = (times_columns(term, rows[: term.shape[1]]) for term in terms[3:])
    porosity, spare = pore_pull / shape.pore_pore, shape.coupling * pore_pull
    pull -= spare
    misfit -= np.multiply(porosity, pore_pull, out=spare)

    clay = np.divide(pull, shape.curvature, out=pore_pull)
    clay.clip(clay_limits[:, :1], clay_limits[:, 1:], out=clay)
    porosity -= np.multiply(shape.coupling, clay, out=spare)
    np.multiply(shape.curvature, clay, out=spare)
    spare -= pull
    spare -= pull
    misfit += np.multiply(spare, clay, out=spare)

    negative = porosity.clip(-np.inf, 0, out=spare)
    porosity -= negative
    negative *= negative
    misfit += np.multiply(negative, shape.pore_pore, out=spare)
    return Fit(porosity, clay, misfit, np.add(misfit, shape.cost, out=spare))


def range_misfits(evidence: Evidence, rock: Rock) -> dict[str, Singles]:
    """The misfit of the logs that don't mix linearly: none inside the class's range, or if missing."""
    misfits = {}
    if evidence.log_resistivity is not None and rock.resistivity:
        low, high = (math.log10(max(limit, 1e-6)) for limit in rock.resistivity)
        misfits["resistivity"] = _outside(
            evidence.log_resistivity, low, high, _RESISTIVITY_SCATTER, _RESISTIVITY_CAP
        )
    if evidence.vp_vs is not None and rock.vp_vs:
        misfits["vp_vs"] = _beyond(evidence.vp_vs, _nearest_vp_vs(evidence, rock), _VP_VS_SCATTER, _VP_VS_CAP)
    if evidence.unevenness is not None and rock.uniform:
        misfits["unevenness"] = _outside(
            evidence.unevenness, 0, _UNEVEN_SCATTER, _UNEVEN_SCATTER, _UNEVEN_CAP
        )
    if evidence.slowness is not None and rock.slowest:
        slowness = evidence.slowness.clip(0, 1).astype(np.float32)
        misfits["slowness"] = _outside(slowness, 0, rock.slowest, _SLOW_SCATTER, _SLOW_CAP)
    return misfits


def _nearest_vp_vs(evidence: Evidence, rock: Rock) -> Singles:
    """Sand and shale have a higher ratio the slower they are, which is why it can't classify alone."""
    assert evidence.vp_vs is not None
    low, high = rock.vp_vs or (0, np.inf)
    if rock.shear_line is None or evidence.slowness is None:
        return evidence.vp_vs.clip(low, high)
    slope, intercept, below, above = rock.shear_line
    usual = 1 / (slope + intercept * evidence.slowness.clip(0, 1).astype(np.float32)).clip(0.1, np.inf)
    least, most = (usual * (1 - below)).clip(low, _LOOSE_RATIO), (usual * (1 + above)).clip(low, high)
    nearest: Singles = np.minimum(np.maximum(evidence.vp_vs, least), most)
    return nearest


def _outside(values: Singles, low: float, high: float, scatter: float, cap: float) -> Singles:
    return _beyond(values, values.clip(low, high), scatter, cap)


def _beyond(values: Singles, nearest: Singles, scatter: float, cap: float) -> Singles:
    """Overwrites `nearest`, the allowed value that is closest to each reading."""
    misfit: Singles = np.subtract(values, nearest, out=nearest)
    misfit *= misfit
    misfit *= scatter**-2
    misfit[np.isnan(misfit)] = 0
    return misfit.clip(0, cap, out=misfit)
