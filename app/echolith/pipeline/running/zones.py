"""Puts the zones' runs of a step together with the whole well's."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from echolith.arrays import Floats
from echolith.model.horizons import Horizon, Zone, zones_of
from echolith.model.report import Intervals
from echolith.model.sampling import holds_codes, resample
from echolith.model.well import Well
from echolith.pipeline.outcome import Outcome
from echolith.pipeline.running.window import rows_between

# Several horizons may share a name, so a zone can come in parts.
Parts = dict[str, list[Zone]]


def parts_by_name(horizons: Iterable[Horizon]) -> Parts:
    parts: Parts = {}
    for zone in zones_of(horizons):
        parts.setdefault(zone.name, []).append(zone)
    return parts


def extent_of(parts: list[Zone], depth: Floats) -> Intervals:
    """From the first to the last sample of each part that has any."""
    inside = (depth[rows_between(depth, part.top, part.base)] for part in parts)
    return tuple((float(own[0]), float(own[-1])) for own in inside if len(own))


def shifted(rows: slice, outcome: Outcome) -> slice:
    """Rows of the well, as rows of an outcome's curves."""
    return slice(rows.start - outcome.first_row, rows.stop - outcome.first_row)


def stitch_curve(
    name: str,
    depth: Floats,
    earlier: Floats | None,
    whole: Outcome,
    zones: Mapping[str, Outcome],
    parts: Parts,
) -> Floats:
    """Each zone's part comes from its own run; where the step gave nothing, the earlier curve stands."""
    if not zones:
        return whole.curves[name]
    if earlier is None:
        earlier = np.full(len(depth), np.nan)
    values = whole.curves.get(name, earlier).copy()
    for zone, outcome in zones.items():
        own = outcome.curves.get(name)
        for part in parts[zone]:
            rows = rows_between(depth, part.top, part.base)
            values[rows] = earlier[rows] if own is None else own[shifted(rows, outcome)]
    values.flags.writeable = False
    return values


def stitch_well(before: Well, whole: Outcome, zones: Mapping[str, Outcome], parts: Parts) -> Well:
    """The same for edited logs. A zone can change a log's values, but not its sampling."""
    well = whole.well or before
    if whole.well is None:
        zones = {zone: outcome for zone, outcome in zones.items() if outcome.well is not None}
    changed = []
    for curve in well.curves if zones else ():
        values = curve.values.copy()
        for zone, outcome in zones.items():
            if (own := (outcome.well or before).curve(curve.name)) is None:
                continue
            for part in parts[zone]:
                rows = rows_between(curve.depth, part.top, part.base)
                own_rows = rows_between(own.depth, part.top, part.base)
                if np.array_equal(curve.depth[rows], own.depth[own_rows]):
                    values[rows] = own.values[own_rows]
                else:
                    values[rows] = resample(
                        own.depth, own.values, curve.depth[rows], nearest=holds_codes(own)
                    )
        if not np.array_equal(values, curve.values, equal_nan=True):
            changed.append(replace(curve, values=values))
    return well.with_curves(changed) if changed else well


def _overlaps(intervals: Intervals, spans: Iterable[tuple[float, float]]) -> Intervals:
    return tuple(
        (max(top, span_top), min(base, span_base))
        for span_top, span_base in spans
        for top, base in intervals
        if top < span_base and base >= span_top
    )


def kept_within(outcome: Outcome, spans: list[tuple[float, float]]) -> Outcome:
    """The outcome without what it found outside these spans, where another run's results stand."""
    if not any(note.intervals for note in outcome.notes):
        return outcome
    notes = []
    for note in outcome.notes:
        inside = _overlaps(note.intervals, spans)
        if inside or not note.intervals:
            notes.append(replace(note, intervals=inside))
    return replace(outcome, notes=notes)


def spans_between(parts: Iterable[Zone]) -> list[tuple[float, float]]:
    """What these zones leave of the well."""
    ordered = sorted(parts, key=lambda part: part.top)
    tops = [-math.inf, *(part.base for part in ordered)]
    bases = [*(part.top for part in ordered), math.inf]
    return [(top, base) for top, base in zip(tops, bases, strict=True) if top < base]
