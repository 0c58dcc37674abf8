"""Makes the user's edits, in order. The sonic's wait until it is corrected: see `sonic_edits.py`."""

from dataclasses import replace
from functools import partial

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.editing.edit_rows import (
    ACTIONS,
    EDITS,
    SONIC_NAMES,
    USUAL_WINDOW,
    Edit,
    EditMark,
    EditParameters,
    points_of,
    with_edit,
)
from echolith.methods.editing.runs import GROUP, depth_text
from echolith.methods.editing.untreated import Untreated
from echolith.methods.mending.rebuilding import rebuilt_interval
from echolith.model.curve import Curve
from echolith.model.sampling import resample, typical_step
from echolith.model.units import convert, convertible, find_unit, si_factor
from echolith.model.well import Well
from echolith.physics.conditioning import despiked, running_mean
from echolith.physics.editing.blending import blended
from echolith.physics.editing.mending import line_through
from echolith.pipeline.context import Context
from echolith.pipeline.step import Missing, Step

# Robust deviations: Hampel's usual limit. The user has already said that there are spikes here.
_SPIKE_FROM = 3.0
# Samples: the despiker sorts every window.
_WIDEST_WINDOW = 1001
# As DT_FROM draws them.
_COLOURS = {"rebuild": "#8e44ad", "keep": "#607d8b"}
_BY_HAND = "#b87d00"


def _in_unit_of(log: Curve, unit: str) -> float:
    """What takes a value in this unit to the log's own."""
    symbol = known.symbol if (known := find_unit(unit)) else unit
    if unit in ("", log.unit) or symbol == log.unit:
        return 1.0
    if not convertible(symbol, log.unit):
        raise Missing(f"values that convert to {log.unit or 'a plain number'}, which {unit} does not")
    return convert(1.0, symbol, log.unit)


def _readings(log: Curve) -> Floats:
    return np.where(log.impossible, np.nan, log.values)


def _line(log: Curve, rows: Flags, edit: Edit) -> Floats:
    points = points_of(edit.points if edit.action == "redraw" else "")
    if edit.action == "redraw" and not len(points):
        raise Missing("points to draw through")
    points[:, 1] *= _in_unit_of(log, edit.unit)
    if (line := line_through(log.depth, _readings(log), rows, points)) is None:
        raise Missing("a reading above the interval and one below")
    return line


def _filtered(log: Curve, rows: Flags, edit: Edit) -> Floats:
    window = int(np.clip(round((edit.window or USUAL_WINDOW) / typical_step(log.depth)), 3, _WIDEST_WINDOW))
    first, last = np.flatnonzero(rows)[[0, -1]]
    near = slice(max(first - window, 0), last + window + 1)
    if edit.action == "despike":
        return despiked(log.values[near], window, _SPIKE_FROM)[rows[near]]
    return running_mean(_readings(log)[near], window)[rows[near]]


def _taken(context: Context, well: Well, log: Curve, rows: Flags, name: str) -> Floats:
    """Where the other curve has no reading, the log stays as it is."""
    if source := well.find(name):
        values = resample(source.depth, _readings(source), log.depth[rows]) * _in_unit_of(log, source.unit)
    elif name and (derived := context.chosen(name)) is not None:
        values = resample(context.depth, derived, log.depth[rows]) / si_factor(log.unit)
    else:
        raise Missing(f"a curve {name} from before this step" if name else "a curve to take from")
    if np.isnan(values).all():
        raise Missing(f"readings of {name} there")
    return np.where(np.isnan(values), log.values[rows], values)


def _kept(context: Context, log: Curve, rows: Flags, edit: Edit) -> Floats:
    untreated = context.product(Untreated)
    source = "sonic" if log.role == "sonic" else edit.curve
    recorded = untreated.well.find(source) if untreated else None
    if recorded is None and log.role == "sonic":
        # The file has transit times alone, and the repair steps have left them as they are.
        return context.need_derived("DT_COR", "a slowness log")[rows] / si_factor(log.unit)
    if recorded is None:
        raise Missing("a recording of this log")
    values = _readings(recorded) if log.role == "sonic" else recorded.values
    return resample(recorded.depth, values, log.depth[rows]) * _in_unit_of(log, recorded.unit)


def _rebuilt(context: Context, log: Curve, rows: Flags, edit: Edit) -> tuple[Floats, str]:
    rebuilt, how = rebuilt_interval(context, log.role or log.name, edit.rows_of(context.depth))
    rebuilt = resample(context.depth, rebuilt, log.depth) / (1.0 if log.relative else si_factor(log.unit))
    # Earlier edits may have moved the readings that it has to meet.
    return blended(log.depth, np.where(rows, np.nan, _readings(log)), rebuilt)[rows], f"Method: {how}."


def _new_values(context: Context, well: Well, log: Curve, rows: Flags, edit: Edit) -> tuple[Floats, str]:
    """For these rows, in the log's unit, with any words on how they were made."""
    match edit.action:
        case "remove":
            return np.full(rows.sum(), np.nan), ""
        case "bridge" | "redraw":
            return _line(log, rows, edit), ""
        case "despike" | "smooth":
            return _filtered(log, rows, edit), ""
        case "set":
            if edit.value is None:
                raise Missing("a value")
            return np.full(rows.sum(), edit.value * _in_unit_of(log, edit.unit)), ""
        case "scale":
            factor = 1.0 if edit.factor is None else edit.factor
            return log.values[rows] * factor + (edit.value or 0.0) * _in_unit_of(log, edit.unit), ""
        case "take":
            return _taken(context, well, log, rows, edit.source), f"From {edit.source}."
        case "keep":
            return _kept(context, log, rows, edit), ""
    return _rebuilt(context, log, rows, edit)


def _made(context: Context, well: Well, log: Curve | None, edit: Edit) -> tuple[Curve, str]:
    if log is None:
        raise Missing(f"a log {edit.curve}")
    if not (rows := edit.rows_of(log.depth)).any():
        raise Missing(f"samples of {log.name} in its interval")
    values = log.values.copy()
    values[rows], how = _new_values(context, well, log, rows, edit)
    new = replace(log, values=values)
    if edit.action != "keep" and (new.impossible & (values != log.values)).any():
        raise Missing(f"values that {log.name} can have")
    return new, how


def differing(before: Curve, after: Curve) -> Flags:
    changed: Flags = ~np.isclose(before.values, after.values, rtol=1e-12, atol=0, equal_nan=True)
    return changed


def edited(context: Context, well: Well, log: Curve | None, edit: Edit, index: int) -> Curve | None:
    """The log after this edit, which is reported. None, with a warning, if it can't be made."""
    title = f"Edit {index + 1} ({ACTIONS[edit.action].lower()}, {depth_text(well, *edit.span)})"
    try:
        new, how = _made(context, well, log, edit)
    except Missing as lacking:
        context.warn(
            f"{title} is not made: it needs {lacking}.",
            code="not_made",
            where=[edit.span],
            action="Right-click its mark to change or remove it.",
            controls=(EDITS,),
        )
        return None
    count = np.count_nonzero(differing(log or new, new))
    message = f"{title}: {count} samples of {new.name} changed. {how}"
    context.note(message.strip(), code="made", where=[edit.span])
    return new


def _mark(well: Well, edits: tuple[Edit, ...], index: int) -> EditMark:
    edit = edits[index]
    return EditMark(
        "bar",
        *edit.span,
        f"edit {index + 1}: {edit.action}",
        SONIC_NAMES if edit.is_of_sonic(well) else (edit.curve,),
        _COLOURS.get(edit.action, _BY_HAND),
        removed=partial(with_edit, edits, index, None),
        index=index,
    )


def waits(well: Well, edits: tuple[Edit, ...], index: int) -> bool:
    """Rebuilding needs the good hole and the corrected sonic, so it waits, as do the log's later edits."""
    log = well.find(edits[index].curve)
    rebuilt = any(edit.action == "rebuild" and well.find(edit.curve) is log for edit in edits[: index + 1])
    return rebuilt or edits[index].is_of_sonic(well)


def with_edit_made(context: Context, well: Well, edit: Edit, index: int) -> Well:
    new = edited(context, well, well.find(edit.curve), edit, index)
    return well.with_curves([new]) if new else well


def run(context: Context, parameters: EditParameters) -> None:
    if not parameters.rows:
        return
    well = context.well
    for index, edit in enumerate(parameters.rows):
        context.mark(_mark(well, parameters.rows, index))
        if not waits(well, parameters.rows, index):
            well = with_edit_made(context, well, edit, index)
    if well is not context.well:
        context.put_well(well)


STEP = Step(
    "edits",
    "Edits by hand",
    GROUP,
    run,
    EditParameters,
    equation="Each edit changes one log over one interval, in order",
    assumptions="Shift-drag over an interval of a log, then right-click. The input file is not changed.",
    by_zone=False,
)
