"""Fits every class of rock to the logs at every depth.

A class reads matrix + porosity·(fluid − matrix) + clay·(clay − matrix). Its misfit, in squared standard
deviations, is quadratic in porosity and clay, so the best of both comes from two linear equations.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from echolith.arrays import Floats
from echolith.physics.lithology.evidence import Evidence, Singles, consolidated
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


def _coefficients(rock: Rock, table: RockTable) -> Floats:
    """The six terms of the quadratic, each as a sum over the rows that `fit_rocks` stacks."""
    matrix, pore, clay = responses(rock, table)
    trust, none = trust_in_logs(rock, table), np.zeros(len(LINEAR_LOGS))
    on_pore, on_clay = rock.porosity_spread**-2, rock.clay_spread**-2
    base, loose = rock.compacted_porosity, rock.surface_porosity - rock.compacted_porosity
    at_zero = on_pore * base**2 + on_clay * rock.typical_clay**2
    by_log = np.array(
        [
            [*pore * pore, *none, *none],
            [*pore * clay, *none, *none],
            [*clay * clay, *none, *none],
            [*-pore * matrix, *pore, *none],
            [*-clay * matrix, *clay, *none],
            [*matrix * matrix, *-2 * matrix, *none + 1],
        ]
    )
    by_looseness = [
        [on_pore, 0, 0],
        [0, 0, 0],
        [on_clay, 0, 0],
        [on_pore * base, on_pore * loose, 0],
        [on_clay * rock.typical_clay, 0, 0],
        [at_zero, 2 * on_pore * base * loose, on_pore * loose**2],
    ]
    return np.hstack([by_log * np.tile(trust, 3), np.array(by_looseness, dtype=np.float64)])


@lru_cache(maxsize=8)
def _prepared(table: RockTable) -> tuple[Singles, Singles, Singles]:
    """Coefficients by term and class; the cost of each log's scatter; clay limits and the cost of rarity."""
    coefficients = np.stack([_coefficients(rock, table) for rock in table.rocks], axis=1)
    columns = [
        (*rock.clay_limits, 2 * np.log(rock.porosity_spread * rock.clay_spread / rock.abundance))
        for rock in table.rocks
    ]
    vagueness = -np.log([trust_in_logs(rock, table) for rock in table.rocks], dtype=np.float32)
    return coefficients.astype(np.float32), vagueness, np.array(columns, np.float32).T[:, :, None]


def fit_rocks(evidence: Evidence, table: RockTable) -> Fit:
    coefficients, vagueness, (least_clay, most_clay, rarity) = _prepared(table)
    weights, looseness = evidence.weights, evidence.looseness
    weighted = weights * evidence.readings
    squares = weighted * evidence.readings
    rows = np.vstack([weights, weighted, squares, np.ones_like(looseness), looseness, looseness**2])
    pore_pore, pore_clay, clay_clay, pore_pull, clay_pull, misfit = coefficients @ rows

    # With the best porosity substituted, the misfit is a parabola in clay alone.
    coupling, free_porosity = pore_clay / pore_pore, pore_pull / pore_pore
    curvature = clay_clay - coupling * pore_clay
    pull = clay_pull - coupling * pore_pull
    clay = (pull / curvature).clip(least_clay, most_clay)
    porosity = free_porosity - coupling * clay
    misfit -= free_porosity * pore_pull
    misfit += clay * (curvature * clay - 2 * pull)
    negative = porosity.clip(-np.inf, 0)
    porosity -= negative
    misfit += pore_pore * negative * negative

    # A class that can fit many readings is less likely to give any one of them.
    cost = np.log(pore_pore * curvature)
    cost += misfit
    cost += rarity
    cost += vagueness @ np.sign(weights)
    for row, rock in zip(cost, table.rocks, strict=True):
        for penalty in range_misfits(evidence, rock).values():
            row += penalty
        for log in rock.needs:
            row[weights[LINEAR_LOGS.index(log)] == 0] += _RULED_OUT
    return Fit(porosity, clay, misfit, cost)


def range_misfits(evidence: Evidence, rock: Rock) -> dict[str, Singles]:
    """The misfit of the logs that don't mix linearly: none inside the class's range, or if missing."""
    misfits = {}
    if evidence.log_resistivity is not None and rock.resistivity:
        low, high = np.log10(np.maximum(rock.resistivity, 1e-6)).tolist()
        misfits["resistivity"] = _outside(
            evidence.log_resistivity, low, high, _RESISTIVITY_SCATTER, _RESISTIVITY_CAP
        )
    if evidence.vp_vs is not None and rock.vp_vs:
        misfits["vp_vs"] = _outside(evidence.vp_vs, *_vp_vs_range(evidence, rock), _VP_VS_SCATTER, _VP_VS_CAP)
    if evidence.unevenness is not None and rock.uniform:
        misfits["unevenness"] = _outside(
            evidence.unevenness, 0, _UNEVEN_SCATTER, _UNEVEN_SCATTER, _UNEVEN_CAP
        )
    if evidence.slowness is not None and rock.slowest:
        slowness = evidence.slowness.clip(0, 1).astype(np.float32)
        misfits["slowness"] = _outside(slowness, 0, rock.slowest, _SLOW_SCATTER, _SLOW_CAP)
    return misfits


def _vp_vs_range(evidence: Evidence, rock: Rock) -> tuple[Any, Any]:
    """Sand and shale have a higher ratio the slower they are, which is why it can't classify alone."""
    low, high = rock.vp_vs or (0, np.inf)
    if rock.shear_line is None or evidence.slowness is None:
        return low, high
    slope, intercept, below, above = rock.shear_line
    usual = 1 / np.maximum(slope + intercept * evidence.slowness.clip(0, 1).astype(np.float32), 0.1)
    return np.clip(usual * (1 - below), low, _LOOSE_RATIO), np.clip(usual * (1 + above), low, high)


def _outside(values: Singles, low: Any, high: Any, scatter: float, cap: float) -> Singles:
    misfit: Singles = values - values.clip(low, high)
    misfit *= misfit
    misfit *= scatter**-2
    misfit[np.isnan(misfit)] = 0
    return misfit.clip(0, cap, out=misfit)
