"""Conventional scales and colours, from `resources/styles.toml`."""

import math
import weakref
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

from echolith.arrays import Floats
from echolith.bundled import bundled_table
from echolith.model.curve import Curve, ImageCurve, RecordedCurve
from echolith.model.display.layout import BACKDROP
from echolith.model.roles import match_mnemonic
from echolith.model.units import convert, convertible

_SPARE_COLOURS = ("#00695c", "#6a1b9a", "#bf360c", "#283593", "#827717", "#ad1457", "#37474f")
_SHARE_ON_SCALE = 0.85
# Every edit asks again for the scale of each curve on show, and most have not changed.
_fitted: weakref.WeakKeyDictionary[Curve, dict[object, tuple[float, float]]] = weakref.WeakKeyDictionary()


def round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is at least this much."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


def convention_for(curve: Curve) -> dict[str, Any]:
    """A curve's row of the style table. A second sonic or caliper takes its scale from the first."""
    if isinstance(curve, RecordedCurve):
        row = convention_for(curve.log)
        return {"like": curve.log.role or curve.log.name, **row, "colour": BACKDROP}
    styles = bundled_table("styles")
    spare = {"colour": _SPARE_COLOURS[zlib.crc32(curve.name.encode()) % len(_SPARE_COLOURS)]}
    if known := styles.get(curve.role or curve.name):
        return dict(known)
    match = match_mnemonic(curve.name)
    if match and {"scales", "like"} & set(row := styles.get(match[0].name, {})):
        return {**spare, "like": row.get("like", match[0].name), "log": row.get("log", False)}
    return {**spare, "log": curve.unit == "ohm.m"}


def conventional_scale(
    curve: Curve, unit: str, log: bool, find: Callable[[str], Curve | None]
) -> tuple[float, float]:
    """Left and right values in `unit`. `find` gives the curve for a role or name."""
    if isinstance(curve, ImageCurve):
        return convert(curve.times[0], curve.unit, unit), convert(curve.times[1], curve.unit, unit)
    row, judged = convention_for(curve), curve
    if like := row.get("like", curve.role):
        row, other = bundled_table("styles").get(like, row), find(like)
        judged = other if other is not None and convertible(other.unit, unit) else curve
    scales = [scale for scale in row.get("scales", {}).get(unit, []) if not log or min(scale) > 0]
    if len(scales) == 1 or (scales and judged.role is None):
        # A derived curve's scale must not jump while a slider moves.
        return float(scales[0][0]), float(scales[0][1])
    known, key = _fitted.setdefault(judged, {}), (unit, log, *map(tuple, scales))
    if key not in known:
        known[key] = _fitting_scale(judged, unit, log, scales)
    return known[key]


def _fitting_scale(curve: Curve, unit: str, log: bool, scales: list[list[float]]) -> tuple[float, float]:
    thinned = curve.values[:: max(1, len(curve.values) // 4000)]
    values = convert(thinned[np.isfinite(thinned)], curve.unit, unit)
    for left, right in scales:
        held = np.count_nonzero((values >= min(left, right)) & (values <= max(left, right)))
        if held >= _SHARE_ON_SCALE * len(values):
            return float(left), float(right)
    return round_limits(values, log)


def round_limits(values: Floats, log: bool = False) -> tuple[float, float]:
    """Round limits that hold nearly all of these finite values."""
    values = values[values > 0] if log else values
    if not len(values):
        return (0.1, 10.0) if log else (0.0, 1.0)
    low, high = map(float, np.percentile(values, [0.5, 99.5]))
    if log:
        first = math.floor(math.log10(low))
        return 10.0**first, 10.0 ** max(math.ceil(math.log10(high)), first + 1)
    step = round_step((high - low or abs(high) or 1.0) / 8)
    first = math.floor(low / step)
    return first * step, max(math.ceil(high / step), first + 1) * step
