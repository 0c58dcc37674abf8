"""What an expression may do. Each operation takes arrays, and missing stays missing."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from echolith.arrays import Floats
from echolith.model.sampling import SAME_DEPTH

RUNNING_MEAN = "running_mean"
# Enough for the least or the greatest of every estimate of one quantity.
_MOST_ARGUMENTS = 16


@dataclass(frozen=True)
class Function:
    """One that `sees_missing` decides for itself what a missing argument means."""

    apply: Callable[..., Any]
    arguments: str = "x"
    least: int = 1
    most: int = 1
    sees_missing: bool = False


def _of_two(apply: Callable[..., Any], arguments: str = "a, b") -> Function:
    return Function(apply, arguments, 2, 2)


def _where(condition: Floats, chosen: Floats, other: Floats) -> Floats:
    return np.where(np.isnan(condition), np.nan, np.where(condition != 0, chosen, other))


def _running_mean(values: Floats, length: Floats, depth: Floats) -> Floats:
    """Over a length centred on each sample. It costs the same for any length."""
    known = ~np.isnan(values)
    sums = np.concatenate([[0], np.cumsum(np.where(known, values, 0), dtype=np.longdouble)])
    counts = np.concatenate([[0], np.cumsum(known)])
    first = depth.searchsorted(depth - length / 2 - SAME_DEPTH)
    stop = depth.searchsorted(depth + length / 2 + SAME_DEPTH)
    return np.where(length > 0, (sums[stop] - sums[first]) / (counts[stop] - counts[first]), np.nan)


OPERATORS = {
    "+": _of_two(np.add),
    "-": _of_two(np.subtract),
    "*": _of_two(np.multiply),
    "/": _of_two(np.divide),
    "%": _of_two(np.mod),
    "**": _of_two(np.power),
    "<": _of_two(np.less),
    "<=": _of_two(np.less_equal),
    ">": _of_two(np.greater),
    ">=": _of_two(np.greater_equal),
    "==": _of_two(np.equal),
    "!=": _of_two(np.not_equal),
    "and": _of_two(np.logical_and),
    "or": _of_two(np.logical_or),
    "not": Function(np.logical_not),
    "negative": Function(np.negative),
}

FUNCTIONS = {
    "where": Function(_where, "condition, then, otherwise", 3, 3, sees_missing=True),
    "ismissing": Function(np.isnan, sees_missing=True),
    "fill": Function(lambda x, other: np.where(np.isnan(x), other, x), "x, other", 2, 2, sees_missing=True),
    "min": Function(lambda *each: reduce(np.minimum, each), "a, b, …", 2, _MOST_ARGUMENTS),
    "max": Function(lambda *each: reduce(np.maximum, each), "a, b, …", 2, _MOST_ARGUMENTS),
    "clip": Function(np.clip, "x, low, high", 3, 3),
    "pow": _of_two(np.power, "x, exponent"),
    RUNNING_MEAN: _of_two(_running_mean, "x, metres"),
    "ln": Function(np.log),
    "asin": Function(np.arcsin),
    "acos": Function(np.arccos),
    "atan": Function(np.arctan),
    **{
        name: Function(getattr(np, name))
        for name in ("abs", "sqrt", "exp", "log", "log10", "log2", "sign", "floor", "ceil", "round")
    },
    **{name: Function(getattr(np, name)) for name in ("sin", "cos", "tan", "tanh", "radians", "degrees")},
}

CONSTANTS = {"pi": np.pi, "nan": np.nan}


def applied(name: str, arguments: list[Floats], depth: Floats) -> Floats:
    """What has no finite answer, such as a division by zero, is missing."""
    function = FUNCTIONS.get(name) or OPERATORS[name]
    with np.errstate(all="ignore"):
        given = function.apply(*arguments, depth) if name == RUNNING_MEAN else function.apply(*arguments)
        values = np.asarray(given, dtype=np.float64)
    lacking = ~np.isfinite(values)
    for argument in () if function.sees_missing else arguments:
        lacking |= np.isnan(argument)
    return np.where(lacking, np.nan, values)
