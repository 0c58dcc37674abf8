"""Brings gamma and neutron logs of different runs to one level."""

from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from echolith.methods.editing.runs import (
    GROUP,
    comparable,
    length_of,
    matched_curves,
    need_runs,
    overlap_grid,
    related_to,
    shoe_of,
)
from echolith.model.curve import Curve
from echolith.model.roles import all_roles
from echolith.model.units import convertible
from echolith.model.well import Well
from echolith.physics.conditioning import running_mean
from echolith.physics.editing.normalising import MEAN_AND_SPREAD, TWO_POINT, Rescaling, levels_of, rescaling
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import choice, curves, quantity, text
from echolith.pipeline.step import Step

NUCLEAR = "gamma,neutron,neutron_counts,neutron_gamma"
_FEWEST_SAMPLES, _SMOOTHING, _SAME_BEDS = 20, 1.0, 0.7


@dataclass(frozen=True)
class LevelParameters:
    method: str = choice("Method", (MEAN_AND_SPREAD, TWO_POINT), "What is made equal in the overlap.")
    curves: tuple[str, ...] = curves("Logs", NUCLEAR, "The roles to normalise.", advanced=True)
    reference: str = text(
        "Reference run", "", "Empty: a calibrated run, and most runs stay.", advanced=True, of_one_well=True
    )
    tolerance: float = quantity(
        "Leave within", 2, "%", (0, 50), "Runs this close stay as they are.", advanced=True
    )


@dataclass(frozen=True, eq=False)
class Levelled:
    """Each log's runs, before and after."""

    logs: dict[str, list[tuple[Curve, Curve]]]


def _link(well: Well, moving: Curve, fixed: Curve, method: str) -> tuple[int, Rescaling] | None:
    """How many samples the overlap has, and what takes `moving` to `fixed` there."""
    grid = overlap_grid([moving], [fixed])
    # Casing weakens both logs, so it says nothing of their levels in open hole.
    grid = grid[grid >= max(shoe_of(well, moving.run), shoe_of(well, fixed.run))]
    a, b = (
        comparable(
            replace(curve, unit="", role=None, values=np.where(curve.impossible, np.nan, curve.values)), grid
        )
        for curve in (moving, fixed)
    )
    both = np.isfinite(a + b)
    if both.sum() < _FEWEST_SAMPLES:
        return None
    # Counting noise differs between tools, and is no part of the spread.
    a, b = (
        running_mean(np.where(both, v, np.nan), int(_SMOOTHING / (grid[1] - grid[0])))[both] for v in (a, b)
    )
    if np.corrcoef(a, b)[0, 1] >= _SAME_BEDS and (
        fit := rescaling(levels_of(a, method), levels_of(b, method))
    ):
        return len(a), fit
    # A monotonous overlap fixes no spread, but counts are proportional.
    relative = all_roles()[moving.role or ""].relative and min(a.mean(), b.mean()) > 0
    return (1, Rescaling(float(b.mean() / a.mean()))) if relative else None


def _level(context: Context, well: Well, group: list[Curve], parameters: LevelParameters) -> list[Curve]:
    role = all_roles()[group[0].role or ""]
    runs = {c.run: c.converted(role.unit) if convertible(c.unit, role.unit) else c for c in group}
    found = {
        (a, b): link
        for a, b in permutations(sorted(runs), 2)
        if (link := _link(well, runs[a], runs[b], parameters.method))
    }
    links = {pair: found[pair][1] for pair in sorted(found, key=lambda pair: -found[pair][0])}
    usual = {r: levels_of(c.values[np.isfinite(c.values)], TWO_POINT) for r, c in runs.items()}

    def changes(root: str) -> dict[str, Rescaling | None]:
        """None for a run that already agrees with the root."""
        related = related_to(root, links, Rescaling(), Rescaling.then)
        return {
            r: None
            if runs[r].unit == runs[root].unit and _slight(fit, usual[r], parameters.tolerance)
            else fit
            for r, fit in related.items()
        }

    def merit(root: str) -> tuple[bool, bool, int, float]:
        staying = [label for label, fit in changes(root).items() if fit is None]
        return (
            root == parameters.reference,
            runs[root].unit == role.unit,
            len(staying),
            sum(length_of(runs[r]) for r in staying),
        )

    root = max(sorted(runs), key=merit)
    fits, levelled = changes(root), []
    for curve in group:
        fit, basis = fits.get(curve.run), "the overlap"
        if (
            curve.run not in fits
            and not convertible(curve.unit, runs[root].unit)
            and curve.unit != runs[root].unit
        ):
            fit, basis = rescaling(usual[curve.run], usual[root]), "whole runs, for want of an overlap"
        if fit:
            context.warn(
                f"{role.label} of {curve.run} has a step in level from {root}: normalised {fit}, from "
                f"{basis}.",
                code="run_normalised",
                where=[(curve.depth[0], curve.depth[-1])],
                action="If the step is real, leave this log out; otherwise check the reference run.",
                controls=("levels.curves", "levels.reference", "levels.tolerance"),
            )
            values = np.where(curve.impossible, np.nan, fit(runs[curve.run].values))
            curve = replace(curve, unit=runs[root].unit, values=values)
        levelled.append(curve)
    return levelled


def _slight(fit: Rescaling, levels: tuple[float, float], tolerance: float) -> bool:
    ends = np.array(levels)
    return bool(np.abs(fit(ends) - ends).mean() <= (tolerance + 1e-9) * np.abs(ends).mean())


def run(context: Context, parameters: LevelParameters) -> None:
    well = need_runs(context, parameters.reference)
    groups = {key: g for key, g in matched_curves(well).items() if key in parameters.curves and len(g) > 1}
    logs = {key: list(zip(g, _level(context, well, g, parameters), strict=True)) for key, g in groups.items()}
    context.publish(Levelled(logs))
    if changed := [after for pairs in logs.values() for before, after in pairs if after is not before]:
        context.put_well(well.with_curves(changed))
    else:
        context.note(
            "No run needs it." if logs else "No gamma or neutron log is in more than one run.",
            code="not_needed",
        )


STEP = Step(
    "levels",
    "Normalise runs",
    GROUP,
    run,
    LevelParameters,
    equation="Log = gain*log + offset, which gives two runs one mean and spread, or one 5th and 95th "
    "percentile",
    assumptions="Both tools respond linearly, and the overlap is in open hole.",
    reports=("Normalisation",),
    by_zone=False,
)
