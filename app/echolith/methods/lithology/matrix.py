"""The matrix that the lithology implies, for the steps that work out porosity."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from echolith.arrays import Floats, in_single
from echolith.methods.lithology.rocks import rock_table
from echolith.model.lithology import rock_name
from echolith.physics.lithology.classifier import Classification
from echolith.physics.lithology.products import times_columns
from echolith.physics.lithology.rocks import RockTable
from echolith.pipeline.context import Context

_LOGS = ("density", "slowness", "neutron")
_KINDS = {
    "non-porous": ("anhydrite", "gypsum", "halite", "coal"),
    "carbonate": ("marl", "limestone", "dolomite"),
    "gas": ("gas sandstone",),
}
_CLASS = "weighed class"
_WEIGHED = (*(f"matrix {log}" for log in _LOGS), *(f"chance of {kind}" for kind in _KINDS))
MATRIX_PASSES = (*_WEIGHED, _CLASS)
# What a step must declare to call `matrix_of`.
MATRIX_INPUTS = (*MATRIX_PASSES, "LITH", "LITH_CONF")
# The weight of quartz where no porous class is likely: enough to define the matrix, too little to move it.
_TRACE = 1e-6


@dataclass(frozen=True, eq=False)
class Matrix:
    """SI in single precision, with the neutron on the limestone scale. NaN where there is no class.

    The first three are the clay-free grains, given that the rock is porous: salt never lightens them.
    The others are probabilities. `non_porous` is evaporites and coal, and `carbonate` includes marl.
    """

    density: Floats
    slowness: Floats
    neutron: Floats
    non_porous: Floats
    carbonate: Floats
    gas: Floats


@lru_cache(maxsize=8)
def _by_class(table: RockTable) -> Floats:
    """A row for each field of `Matrix` and a column for each class. A non-porous one has quartz's grains."""
    quartz = table.named("sandstone")
    grains = [quartz if rock.name in _KINDS["non-porous"] else rock for rock in table.rocks]
    kinds = [[float(rock.name in names) for rock in table.rocks] for names in _KINDS.values()]
    return np.array([*([rock.matrix[log] for rock in grains] for log in _LOGS), *kinds])


def pass_matrix(context: Context, table: RockTable, classes: Classification) -> None:
    values = _by_class(table)
    grains, kinds = values[: len(_LOGS)], values[len(_LOGS) :]
    porous = np.maximum(1 - kinds[0], _TRACE)
    factors = np.vstack([grains * porous, kinds, porous])
    sums = times_columns(in_single(factors), classes.probabilities)
    sums[:, classes.columns[np.isnan(classes.code)]] = np.nan
    weighed = (*sums[: len(_LOGS)] / sums[-1], *sums[len(_LOGS) : -1].clip(0, 1))
    for name, curve in zip(_WEIGHED, weighed, strict=True):
        context.put(name, curve.take(classes.columns))
    context.put(_CLASS, classes.code)


def matrix_of(context: Context, table: RockTable | None = None) -> Matrix | None:
    """Weighted by the physical classifier's probabilities; None if the well has no lithology.

    A class that was painted, drawn or given by another classifier counts as certain, and has its matrix from
    `table`. The step must declare MATRIX_INPUTS.
    """
    if (code := context.derived("LITH")) is None:
        return None
    table = table or rock_table()
    *weighed, own, confidence = (
        in_single(np.full(len(code), np.nan)) if (curve := context.derived(name)) is None else curve
        for name in (*MATRIX_PASSES, "LITH_CONF")
    )
    given = np.isfinite(code) & ((code != own) | (confidence == 1))
    if not given.any():
        return Matrix(*weighed)
    values, columns = np.array(weighed), {rock.name: n for n, rock in enumerate(table.rocks)}
    for rock in context.legend:
        if (column := columns.get(rock_name(rock))) is not None:
            values[:, given & (code == rock.code)] = _by_class(table)[:, column, None]
    return Matrix(*values)
