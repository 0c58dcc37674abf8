"""Puts the runs on depth with one another."""

import operator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from echolith.arrays import Floats
from echolith.methods.editing.runs import (
    GROUP,
    comparable,
    depth_text,
    length_of,
    matched_curves,
    need_runs,
    overlap_grid,
    related_to,
)
from echolith.model.curve import Curve
from echolith.model.sampling import nearest_rows, typical_step
from echolith.model.well import Well
from echolith.physics.editing.depth_match import best_match
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import quantity, switch, text
from echolith.pipeline.rows import rows
from echolith.pipeline.step import Step

TREND = 10.0


@dataclass(frozen=True)
class RunShift:
    run: str = text("Run", "", "Its file's name, without the ending.")
    shift: float = quantity("Shift", 0, "m", (-500, 500), "Positive moves it down.")


@dataclass(frozen=True)
class AlignParameters:
    automatic: bool = switch("By correlation", True, "Move a run where its overlap clearly asks for it.")
    shifts: tuple[RunShift, ...] = rows(
        "Typed shifts", RunShift, "These win over the correlation.", ("run",), of_one_well=True
    )
    reference: str = text(
        "Reference run", "", "The run that stays. Empty: most runs stay.", advanced=True, of_one_well=True
    )
    search: float = quantity("Search", 5, "m", (0.1, 50), "The largest shift to look for.", advanced=True)


def _link(context: Context, pairs: list[tuple[Curve, Curve]], search: float) -> tuple[float, float] | None:
    """The overlap's length, and the shift that puts the second curve of each pair on the first."""
    fixed, moving = zip(*pairs, strict=True)
    if len(grid := overlap_grid(fixed, moving, search)) < 2:
        return None
    step = grid[1] - grid[0]
    match = best_match(
        [(comparable(a, grid), comparable(b, grid)) for a, b in pairs],
        int(search / step) + 1,
        int(TREND / step),
    )
    if match is None:
        return None
    names = f"{fixed[0].run} and {moving[0].run}"
    if not match.convincing:
        context.note(
            f"{names} show no clear shift (r {match.unmoved:.2f} as they are).",
            code="no_clear_shift",
            where=[(grid[0], grid[-1])],
        )
        return None
    context.note(
        f"{names}: r {match.unmoved:.2f} as they are, and {match.correlation:.2f} at best.",
        code="match",
        where=[(grid[0], grid[-1])],
    )
    return grid[-1] - grid[0], _onto_samples(
        match.lag * step, fixed[0].depth, moving[0].depth, float(grid.mean())
    )


def _onto_samples(shift: float, fixed: Floats, moving: Floats, middle: float) -> float:
    """A shift that nearly puts the samples on the other run's does so exactly, sparing an interpolation."""
    moved = moving[nearest_rows(moving, np.array([middle]))] + shift
    miss = float((fixed[nearest_rows(fixed, moved)] - moved)[0])
    return shift + miss if abs(miss) < typical_step(moving) / 4 else shift


def _found_shifts(context: Context, well: Well, parameters: AlignParameters) -> dict[str, float]:
    runs = {run.label: curves for run in well.runs if (curves := well.of_run(run).curves)}
    groups = [
        {c.run: c for c in group}
        for group in matched_curves(well).values()
        if group[0].role not in (None, "bit_size", "casing")
    ]
    found = []
    for fixed, moving in combinations(sorted(runs), 2):
        pairs = [(group[fixed], group[moving]) for group in groups if fixed in group and moving in group]
        if pairs and (link := _link(context, pairs, parameters.search)):
            found += [(link[0], (moving, fixed), link[1]), (link[0], (fixed, moving), -link[1])]
    links = {pair: shift for _, pair, shift in sorted(found, reverse=True)}
    typed = {row.run: row.shift for row in parameters.shifts}

    def moves(root: str) -> dict[str, float]:
        related = related_to(root, links, 0.0, operator.add)
        return {r: s if abs(s) > typical_step(runs[r][0].depth) * 0.6 else 0.0 for r, s in related.items()}

    def merit(root: str) -> tuple[bool, bool, int, float]:
        staying = [label for label, shift in moves(root).items() if not shift]
        return (
            root == parameters.reference,
            root not in typed,
            len(staying),
            sum(length_of(*runs[r]) for r in staying),
        )

    shifts: dict[str, float] = {}
    for root in sorted(sorted(runs), key=merit, reverse=True):
        shifts = moves(root) | shifts
    return shifts


def run(context: Context, parameters: AlignParameters) -> None:
    well = need_runs(context, parameters.reference, *(row.run for row in parameters.shifts))
    typed = {row.run: row.shift for row in parameters.shifts}
    shifts = (_found_shifts(context, well, parameters) if parameters.automatic else {}) | typed
    for label, shift in shifts.items():
        if shift and label not in typed:
            way = "down" if shift > 0 else "up"
            context.warn(
                f"{label} is moved {way} by {depth_text(well, abs(shift))}, to match its neighbours.",
                code="run_moved",
                where=[(c.depth[0] + shift, c.depth[-1] + shift) for c in well.curves if c.run == label][:1],
                action="Compare the runs where they overlap, and type the shift if it is wrong.",
                controls=("align.shifts", "align.reference"),
            )
    if any(shifts.values()):
        context.estimate(
            "shifts",
            tuple(RunShift(*pair) for pair in shifts.items() if pair[1]),
            "typed, else by correlation",
        )
        moved = {
            (id(c.depth), c.run): np.round(c.depth + shifts[c.run], 6)
            for c in well.curves
            if shifts.get(c.run)
        }
        context.put_well(
            well.with_curves(
                replace(c, depth=moved[key]) for c in well.curves if (key := (id(c.depth), c.run)) in moved
            )
        )


STEP = Step(
    "align",
    "Depth match of runs",
    GROUP,
    run,
    AlignParameters,
    equation="Shift = the lag of greatest correlation in the overlap, after taking out the 10 m trend",
    assumptions="A run is off by one amount. It moves only if r is at least 0.6 and no other lag fits "
    "nearly as well.",
    by_zone=False,
)
