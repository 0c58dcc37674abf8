"""Moves logs in depth: in bulk, between tie points, or to match a reference log."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from echolith.arrays import Floats
from echolith.errors import ParameterError
from echolith.methods.editing.align import TREND
from echolith.methods.editing.limits import within_log
from echolith.methods.editing.runs import GROUP, comparable, depth_text, named_curves, overlap_grid
from echolith.methods.editing.splice import DEPTHS
from echolith.model.curve import Curve
from echolith.model.display.figure import Changes
from echolith.model.display.marks import Mark
from echolith.model.sampling import covering_sampling, resample, typical_step
from echolith.physics.editing.depth_match import best_match, stretched
from echolith.pipeline.context import Context
from echolith.pipeline.mouse import MouseTool, Pick
from echolith.pipeline.parameters import curves as curve_list
from echolith.pipeline.parameters import quantity
from echolith.pipeline.rows import rows, with_row
from echolith.pipeline.step import Missing, Step


@dataclass(frozen=True)
class Tie:
    recorded: float | None = quantity("Recorded at", None, "m", DEPTHS, "A feature's depth in the file.")
    belongs: float | None = quantity("Belongs at", None, "m", DEPTHS, "Its true depth.")


@dataclass(frozen=True)
class ShiftParameters:
    curves: tuple[str, ...] = curve_list("Logs", "", "The logs that move together. None chosen: all.")
    bulk: float = quantity("Bulk shift", 0, "m", (-100, 100), "Positive moves them down.", of_one_well=True)
    ties: tuple[Tie, ...] = rows(
        "Tie points",
        Tie,
        "The logs are stretched between these. They replace the other shifts.",
        ("recorded", "belongs"),
        of_one_well=True,
    )
    reference: tuple[str, ...] = curve_list(
        "Match to", "", "Find the shift by correlation with this log.", several=False
    )
    search: float = quantity("Search", 5, "m", (0.1, 50), "The largest shift to look for.", advanced=True)
    window: float = quantity(
        "Stretch each", 0, "m", (0, 1000), "Match windows this long. 0: one shift for all.", advanced=True
    )


@dataclass(frozen=True, eq=False)
class Shifted:
    starts: Floats
    ends: Floats


def _ordered(ties: Sequence[Tie]) -> Shifted | None:
    """None if the ties cross, which would fold the log."""
    pairs = np.array(sorted((tie.recorded or 0.0, tie.belongs or 0.0) for tie in ties))
    return Shifted(*pairs.T) if (np.diff(pairs, axis=0) > 0).all() else None


def _matched(context: Context, moving: list[Curve], reference: Curve, parameters: ShiftParameters) -> Shifted:
    search = within_log(context, "shift.search", "search", parameters.search)
    grid = overlap_grid(moving, [reference], search)
    step = typical_step(grid)
    pairs = [(comparable(reference, grid), comparable(curve, grid)) for curve in moving]
    windows = max(int(len(grid) * step / max(parameters.window, 4 * search)), 1) if parameters.window else 1
    found = []
    for part in np.array_split(np.arange(len(grid)), windows):
        match = best_match(
            [(a[part], b[part]) for a, b in pairs],
            int(search / step) + 1,
            int(TREND / step),
            signed=False,
        )
        if match and match.convincing:
            found.append((grid[part].mean(), match.lag * step, match.correlation))
    if not found:
        context.warn(
            f"No shift clearly matches {reference.name}.",
            code="no_match",
            action="Pick tie points instead, or search further.",
            controls=("shift.ties", "shift.search", "shift.reference"),
        )
        return Shifted(np.zeros(1), np.zeros(1))
    depth, shift, r = np.array(found).T
    amount = depth_text(context.well, *dict.fromkeys((shift.min(), shift.max()))).replace("–", " to ")
    context.note(
        f"Moved by {amount} to match {reference.name} (r {r.mean():.2f}, {len(found)} of {windows} windows).",
        code="moved",
    )
    return Shifted(depth, depth + shift)


def _with_tie(ties: Sequence[Tie], index: int, tie: Tie | None, belongs: float | None = None) -> Changes:
    moved = replace(tie, belongs=belongs) if tie and belongs is not None else tie
    return {"shift.ties": with_row(ties, index, moved)}


def run(context: Context, parameters: ShiftParameters) -> None:
    if not (parameters.ties or parameters.bulk or parameters.reference):
        return
    well, reference = context.well, named_curves(context, parameters.reference)
    moving = [
        c
        for c in named_curves(context, parameters.curves) or ([] if parameters.curves else well.curves)
        if c not in reference
    ]
    for index, tie in enumerate(ties := parameters.ties):
        moved, removed = partial(_with_tie, ties, index, tie), partial(_with_tie, ties, index, None)
        context.mark(
            Mark("tie", tie.recorded or 0.0, tie.belongs, on=parameters.curves, moved=moved, removed=removed)
        )
    if ties:
        if (shifted := _ordered(ties)) is None:
            raise Missing("tie points that don't cross", ask=("shift.ties",))
        context.leave_unused("bulk", "reference")
    else:
        shifted = (
            _matched(context, moving, reference[0], parameters)
            if reference and moving
            else Shifted(np.zeros(1), np.zeros(1))
        )
        shifted = replace(shifted, ends=shifted.ends + parameters.bulk)
    context.publish(shifted)
    move = partial(stretched, starts=shifted.starts, ends=shifted.ends)
    samplings = {
        id(curve.depth): (depth := move(curve.depth), covering_sampling(curve.depth, depth[0], depth[-1]))
        for curve in moving
    }
    well = well.with_curves(
        replace(
            c,
            depth=samplings[id(c.depth)][1],
            values=resample(
                samplings[id(c.depth)][0], np.where(c.impossible, np.nan, c.values), samplings[id(c.depth)][1]
            ),
        )
        for c in moving
    )
    if not parameters.curves:
        well = replace(
            well,
            arrays=tuple(replace(a, depth=move(a.depth)) for a in well.arrays),
            texts=tuple(replace(t, depth=move(t.depth)) for t in well.texts),
        )
    context.put_well(well)


def _add_tie(pick: Pick) -> Changes:
    ties, shifted = pick.parameters.ties, pick.result.product(Shifted)
    recorded = (
        float(stretched(np.array([pick.start]), shifted.ends, shifted.starts)[0]) if shifted else pick.start
    )
    if _ordered([*ties, tie := Tie(recorded, pick.end)]) is None:
        raise ParameterError("That tie would cross another. Right-click the other to remove it.")
    changes = dict(_with_tie(ties, len(ties), tie))
    if not ties and not pick.parameters.curves and pick.curve and pick.result.well.curve(pick.curve.name):
        changes["shift.curves"] = [pick.curve.role or pick.curve.name]
    return changes


STEP = Step(
    "shift",
    "Depth shift",
    GROUP,
    run,
    ShiftParameters,
    equation="Depth = recorded depth + shift, with the shift linear between tie points",
    assumptions="Beyond the outermost tie points the shift stays as it is there.",
    tools=(
        MouseTool(
            "Pick tie point", "Drag a feature of a log to the depth where it belongs", "drag", _add_tie
        ),
    ),
    by_zone=False,
)
