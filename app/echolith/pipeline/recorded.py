"""Follows each log through the editing steps, back to what was recorded.

A change of name, role or unit label is no edit, and neither is joining runs. Any other change of a value
or a depth is one, whichever step made it.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from echolith.model.curve import Curve, RecordedCurve, SplicedCurve
from echolith.model.sampling import holds_codes, resample
from echolith.model.units import convertible
from echolith.model.well import Well

# One curve, unless runs in units that can't be converted were spliced.
Recording = tuple[Curve, ...]

# Interpolation and unit conversion leave rounding errors far below this share of a reading.
_ROUNDING = 1e-9
# Most changes leave the logs alone, and a track keeps its picture while its curves stay the same objects.
_known: WeakKeyDictionary[Well, list[RecordedCurve]] = WeakKeyDictionary()


def recorded_twins(source: Well, stages: Iterable[Well], edited: Well) -> list[RecordedCurve]:
    """For the logs of `edited` that an edit has changed. `stages` are the wells in between."""
    if edited is source:
        return []
    if edited not in _known:
        recordings = _recordings(source, stages, edited)
        changed = (log for log in edited.curves if _differs(log, recordings[log.name]))
        _known[edited] = [_twin(log, raw) for log in changed for raw in recordings[log.name]]
    return _known[edited]


def _twin(log: Curve, raw: Curve) -> RecordedCurve:
    about = f"{log.name} as recorded"
    return RecordedCurve(f"{log.name}_RAW", raw.unit, raw.depth, raw.values, description=about, log=log)


def _recordings(source: Well, stages: Iterable[Well], edited: Well) -> dict[str, Recording]:
    before = {curve.name: curve for curve in source.curves}
    recordings: dict[str, Recording] = {name: (curve,) for name, curve in before.items()}
    for stage in (*stages, edited):
        recordings = _followed(before, stage, recordings)
        before = {curve.name: curve for curve in stage.curves}
    return recordings


def _followed(
    before: Mapping[str, Curve], stage: Well, recordings: Mapping[str, Recording]
) -> dict[str, Recording]:
    holders = {id(curve.values): name for name, curve in before.items()}
    renamed = {
        curve.name: holders[id(curve.values)]
        for curve in stage.curves
        if id(curve.values) in holders and not _same_readings(curve, before.get(curve.name))
    }
    followed = {}
    for curve in stage.curves:
        # A name that a log has given up may go to a new one.
        kept = None if curve.name in renamed.values() else curve.name
        earlier = before.get(renamed.get(curve.name, kept) or "")
        if isinstance(curve, SplicedCurve) and not isinstance(earlier, SplicedCurve):
            followed[curve.name] = _spliced(curve, before, recordings)
        elif earlier is None or _same_readings(curve, recordings[earlier.name][0], depths=True):
            followed[curve.name] = (curve,)
        else:
            followed[curve.name] = recordings[earlier.name]
    return followed


def _same_readings(curve: Curve, other: Curve | None, *, depths: bool = False) -> bool:
    return other is not None and curve.values is other.values and (not depths or curve.depth is other.depth)


def _spliced(log: SplicedCurve, runs: Mapping[str, Curve], recordings: Mapping[str, Recording]) -> Recording:
    """The same joins, between the runs as they were recorded."""
    if all(_same_readings(runs[name], recordings[name][0], depths=True) for name, _ in log.parts):
        return (log,)
    columns = {log.unit: np.full(len(log.depth), np.nan)}
    for name, rows in log.parts:
        run = recordings[name][0]
        run = run.converted(log.unit) if convertible(run.unit, log.unit) else run
        values = resample(run.depth, run.values, log.depth, nearest=holds_codes(run))
        columns.setdefault(run.unit, np.full(len(log.depth), np.nan))[rows] = values[rows]
    curves = (replace(log, unit=unit, values=values) for unit, values in columns.items())
    return tuple(curve for curve in curves if curve.extent) or (log,)


def _differs(log: Curve, recording: Recording) -> bool:
    """Rows without a reading may come and go."""
    recorded = recording[0]
    if _same_readings(log, recorded, depths=True):
        return False
    if len(recording) > 1 or log.unit != recorded.unit:
        return True
    return not (_reads_as(log, recorded) and _reads_as(recorded, log))


def _reads_as(curve: Curve, other: Curve) -> bool:
    values = resample(curve.depth, curve.values, other.depth, nearest=holds_codes(curve))
    return bool(np.allclose(values, other.values, rtol=_ROUNDING, atol=0, equal_nan=True))
