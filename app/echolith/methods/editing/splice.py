"""Joins the runs into one log of each kind."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

import numpy as np

from echolith.arrays import Floats, runs_of
from echolith.methods.editing.join_checks import Problem, problems_at, tool_of
from echolith.methods.editing.runs import GROUP, depth_text, matched_curves, need_runs, shoe_of
from echolith.methods.editing.splicing import (
    Join,
    best_join,
    chain_of,
    common_sampling,
    fill_from_others,
    in_preference,
    joins_of,
)
from echolith.model.curve import Curve, SplicedCurve
from echolith.model.display.figure import Changes
from echolith.model.display.layout import CurveStyle, Track
from echolith.model.display.marks import Mark
from echolith.model.runs import name_in_run, plain_name
from echolith.model.sampling import SAME_DEPTH, holds_codes, resample
from echolith.model.units import convertible
from echolith.model.well import Well
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import curves, quantity, text
from echolith.pipeline.rows import as_recipe, rows
from echolith.pipeline.step import Step

DEPTHS = (-1000, 100_000)
_SIDE_BY_SIDE = 3


@dataclass(frozen=True)
class JoinRow:
    upper: str = text("Upper run", "", "The run above the join.")
    lower: str = text("Lower run", "", "The run below it.")
    depth: float | None = quantity("Depth", None, "m", DEPTHS, "Where the lower run takes over.")


@dataclass(frozen=True)
class RunInterval:
    run: str = text("Run", "", "Its file's name, without the ending.")
    top: float = quantity("Top", DEPTHS[0], "m", DEPTHS, "Empty: from its top.")
    base: float = quantity("Base", DEPTHS[1], "m", DEPTHS, "Empty: to its base.")
    curves: tuple[str, ...] = curves("Logs", "", "Roles or names. Empty: all.")


@dataclass(frozen=True)
class SpliceParameters:
    joins: tuple[JoinRow, ...] = rows(
        "Joins",
        JoinRow,
        "Type them, or drag the arrows on the tracks.",
        ("upper", "lower", "depth"),
        of_one_well=True,
    )
    prefer: tuple[RunInterval, ...] = rows(
        "Prefer",
        RunInterval,
        "A run to take wherever it has readings here, such as a better repeat pass.",
        ("run",),
        of_one_well=True,
    )


@dataclass(eq=False)
class Composite:
    """`problems` are (depth, log, problem). `compensated` are the intervals that a compensated sonic gave.

    `seams` are the depth and role of every change of run, at joins and at the ends of patches.
    """

    joins: list[Join] = field(default_factory=list)
    problems: list[tuple[float, str, Problem]] = field(default_factory=list)
    compensated: list[tuple[float, float]] = field(default_factory=list)
    seams: list[tuple[float, str | None]] = field(default_factory=list)
    used: set[str] = field(default_factory=set)


class _Splicer:
    def __init__(self, context: Context, well: Well, parameters: SpliceParameters) -> None:
        self.context, self.well, self.parameters = context, well, parameters
        self.groups, self.composite = list(matched_curves(well).values()), Composite()
        self.grid = common_sampling([c for g in self.groups if len(g) > 1 for c in g] or well.curves)
        self.proposed = cache(self._propose)

    def _propose(self, upper: str, lower: str) -> float:
        by_run = [{curve.run: curve for curve in group} for group in self.groups]
        pairs = [(runs[upper], runs[lower]) for runs in by_run if upper in runs and lower in runs]
        return best_join([pair for pair in pairs if pair[0].role] or pairs, shoe_of(self.well, lower))

    def _wanted(self, upper: Curve, lower: Curve) -> float:
        typed = {(row.upper, row.lower): row.depth for row in self.parameters.joins}.get(
            (upper.run, lower.run)
        )
        return self.proposed(upper.run, lower.run) if typed is None else typed

    def _on_grid(self, curve: Curve, unit: str) -> Floats:
        curve = curve.converted(unit) if convertible(curve.unit, unit) else curve
        return resample(curve.depth, curve.values, self.grid, nearest=holds_codes(curve))

    def splice(self, group: list[Curve]) -> Iterator[Curve]:
        """The composite log, and any other tool's log that it hardly uses, which would else be lost."""
        members, chain, grid = in_preference(group), chain_of(group), self.grid
        names = [plain_name(curve) for curve in members]
        model = max((c for c in members if c in chain), key=lambda curve: names.count(plain_name(curve)))
        name, joins = plain_name(model), joins_of(chain, self._wanted)
        logs = np.array([self._on_grid(curve, model.unit) for curve in members])
        pieces = np.searchsorted([join.depth - SAME_DEPTH for join in joins], grid)
        source = np.array([members.index(curve) for curve in chain], dtype=np.intp)[pieces]
        patches = fill_from_others(grid, logs, source)
        for wish in self.parameters.prefer:
            for row, curve in enumerate(members):
                if curve.run == wish.run and (
                    not wish.curves or {curve.role, name, curve.name} & set(wish.curves)
                ):
                    taken = (grid >= wish.top) & (grid <= wish.base) & np.isfinite(logs[row])
                    source[taken] = row
                    patches += [(row, start, end) for start, end in zip(*runs_of(taken), strict=True)]
        values = logs[source, np.arange(len(grid))]
        self._record(name, joins, [(members[row], grid[start], grid[end - 1]) for row, start, end in patches])
        parts = tuple((curve.name, source == row) for row, curve in enumerate(members) if row in source)
        yield SplicedCurve(name, model.unit, grid, values, model.role, model.description, parts=parts)
        for row, curve in enumerate(members):
            taken = (source == row) & np.isfinite(values)
            self.composite.used |= {curve.run} if taken.any() else set()
            if curve.role == "sonic" and tool_of(self.well, curve).startswith("compensated"):
                self.composite.compensated += [
                    (grid[a], grid[b - 1]) for a, b in zip(*runs_of(taken), strict=True)
                ]
            if plain_name(curve) != name and 4 * taken.sum() < np.isfinite(logs[row]).sum():
                self.context.note(
                    f"{plain_name(curve)} of {curve.run} is kept beside {name}, without a role.",
                    code="kept_beside",
                )
                self.composite.used.add(curve.run)
                yield replace(curve, role=None)

    def _record(self, name: str, joins: list[Join], patches: list[tuple[Curve, float, float]]) -> None:
        self.composite.joins += joins
        self.composite.seams += [(join.depth, join.upper.role) for join in joins]
        self.composite.problems += [
            (j.depth, name, problem) for j in joins for problem in problems_at(self.well, j)
        ]
        for curve, top, base in patches:
            self.context.mark(Mark("bar", top, base, curve.run, (curve.role or name,)))
            self.composite.seams += [(top, curve.role), (base, curve.role)]


def _with_join(typed: Sequence[JoinRow], upper: str, lower: str, depth: float | None = None) -> Changes:
    kept = [row for row in typed if (row.upper, row.lower) != (upper, lower)]
    return {"splice.joins": as_recipe(kept if depth is None else [*kept, JoinRow(upper, lower, depth)])}


def _mark_joins(context: Context, joins: Sequence[Join], typed: Sequence[JoinRow]) -> None:
    places: dict[tuple[str, str, float], list[str]] = {}
    for join in joins:
        places.setdefault((join.upper.run, join.lower.run, join.depth), []).append(
            join.upper.role or plain_name(join.upper)
        )
    for (upper, lower, depth), logs in places.items():
        change = partial(_with_join, typed, upper, lower)
        context.mark(Mark("arrow", depth, None, f"↓ {lower}", tuple(logs), moved=change, removed=change))
    pairs = {(upper, lower): JoinRow(upper, lower, depth) for upper, lower, depth in reversed(places)}
    context.estimate("joins", tuple(reversed(pairs.values())), "typed, else where the overlap agrees best")


def _show_runs(context: Context, well: Well, groups: Sequence[list[Curve]]) -> None:
    shared = [curve for group in groups if len(group) > 1 for curve in group]
    for curve in shared:
        context.show(replace(curve, name=name_in_run(curve)))
    for run in sorted(well.runs, key=lambda run: run.base):
        own = sorted(
            (c for c in shared if c.run == run.label),
            key=lambda c: (c.role not in ("gamma", "sonic"), not c.role),
        )
        if own:
            context.offer_tracks(
                Track(
                    run.label,
                    width=0.8,
                    curves=tuple(
                        CurveStyle(name_in_run(c)) for c in own[:_SIDE_BY_SIDE] if c.role or c is own[0]
                    ),
                )
            )


def _with_plain_names(logs: Sequence[Curve]) -> Iterator[Curve]:
    taken = {curve.name for curve in logs if not curve.run}
    for curve in logs:
        name = (
            curve.name
            if not curve.run
            else next(
                n
                for k in range(1, len(logs) + 2)
                if (n := plain_name(curve) + f"_{k}" * (k > 1)) not in taken
            )
        )
        taken.add(name)
        yield replace(curve, name=name, run="")


def run(context: Context, parameters: SpliceParameters) -> None:
    named = [label for row in parameters.joins for label in (row.upper, row.lower)]
    well = need_runs(context, *named, *(row.run for row in parameters.prefer))
    splicer = _Splicer(context, well, parameters)
    composite, logs = splicer.composite, list[Curve]()
    for group in splicer.groups:
        spliced = list(splicer.splice(group)) if len(group) > 1 else group
        # Two composites can want one name, such as a sonic and a role-less DT.
        logs += [
            replace(c, run=group[0].run) if any(c.name == k.name for k in logs) and not c.run else c
            for c in spliced
        ]
        composite.used |= {group[0].run} if len(group) == 1 else set()
    context.put_well(replace(well, curves=tuple(_with_plain_names(logs)) or well.curves))
    context.publish(composite)
    _mark_joins(context, composite.joins, parameters.joins)
    _show_runs(context, well, splicer.groups)
    for left_out in (run for run in well.runs if run.label not in composite.used):
        curves = well.of_run(left_out).curves
        top, base = (curves[0].depth if curves else well.depth)[[0, -1]]
        problem = Problem(
            "a run left out, as others cover it",
            (top, base),
            code="run_left_out",
            action="To use it, add it under Prefer.",
            controls=("splice.prefer",),
        )
        composite.problems.append((top, left_out.label, problem))
    _warn_of(context, well, composite.problems)


def _warn_of(context: Context, well: Well, problems: list[tuple[float, str, Problem]]) -> None:
    """Logs with the same problem at one depth share a warning."""
    alike: dict[tuple[float, str], list[tuple[str, Problem]]] = {}
    for depth, name, problem in problems:
        alike.setdefault((depth, problem.words), []).append((name, problem))
    for (depth, words), logs in alike.items():
        names, problem = ", ".join(name for name, _ in logs), logs[0][1]
        context.warn(
            f"{names} at {depth_text(well, depth)}: {words}.",
            code=problem.code,
            where=[problem.span],
            action=problem.action,
            controls=problem.controls,
        )


STEP = Step(
    "splice",
    "Splice",
    GROUP,
    run,
    SpliceParameters,
    equation="Join where the logs of two runs differ least over 3 m",
    assumptions="Logs of one role are the same measurement. A gap of 1 m or more in one run is filled from "
    "another.",
    enabled=None,
    reports=("Quality",),
    by_zone=False,
)
