"""Gathers the curves of a result onto one depth column, in the chosen units."""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from echolith.arrays import Floats
from echolith.errors import EcholithError
from echolith.model.curve import Curve, RecordedCurve, TextColumn
from echolith.model.export import Export
from echolith.model.sampling import SAME_DEPTH, holds_codes, nearest_rows, on_nearest_rows, resample
from echolith.model.unit_system import UnitSystem
from echolith.model.units import convert
from echolith.pipeline.provenance import settings_of, steps_applied
from echolith.pipeline.registry import method_module, methods_list
from echolith.pipeline.result import Result


def build_export(
    result: Result,
    units: str = "source",
    names: Collection[str] | None = None,
    top: float = -math.inf,
    base: float = math.inf,
) -> Export:
    """The named curves (default: `result.curves` and the texts) from top to base, which are in metres."""
    system, grid = UnitSystem.of(result.well, units), result.well.depth
    rows = slice(*np.searchsorted(grid, [top - SAME_DEPTH, base + SAME_DEPTH]))
    depth = grid[rows]
    if not len(depth):
        logged = f"{system.text(grid[0], 'm')} to {system.text(grid[-1], 'm')}"
        raise EcholithError(f"there are no samples in that depth range; the well is logged from {logged}")
    curves = []
    for name, curve in (result.curves if names is None else result.listed).items():
        if names is None or (name in names and name in result.exportable):
            unit = result.unit_of(curve, system)
            values = convert(_on_grid(result, curve)[rows], curve.unit, unit)
            curves.append(replace(curve, name=name, unit=unit, depth=depth, values=values))
    texts = (replace(text, name=name) for name, text in result.texts.items())
    return Export(
        result.well,
        convert(depth, "m", system.depth),
        system.depth,
        tuple(curves),
        tuple(_text_on(text, depth) for text in texts if names is None or text.name in names),
        settings_of(result, system),
        tuple((step.name, step.equation) for step in steps_applied(result) if step.equation),
        result.legend if "LITH" in result.derived and (names is None or "LITH" in names) else (),
        result.horizons,
        method_module(methods_list("EXPORT_TABLE")).export_table(result, system),
    )


def _on_grid(result: Result, curve: Curve) -> Floats:
    grid = result.well.depth
    if curve.depth is grid:
        return curve.values
    if result.shown.get(curve.name) is curve and not (curve.run or curve.role):
        # Plugs, shots and other points say nothing of the depths between them.
        return on_nearest_rows(curve.depth, curve.values, grid)
    like_its_log = replace(curve, role=curve.log.role) if isinstance(curve, RecordedCurve) else curve
    return resample(curve.depth, curve.values, grid, nearest=holds_codes(like_its_log))


def _text_on(text: TextColumn, depth: Floats) -> TextColumn:
    rows = nearest_rows(text.depth, depth)
    near = np.abs(text.depth[rows] - depth) <= SAME_DEPTH
    return replace(
        text, depth=depth, values=tuple(text.values[r] if n else "" for r, n in zip(rows, near, strict=True))
    )
