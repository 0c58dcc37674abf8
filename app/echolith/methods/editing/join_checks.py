"""What can be wrong where two runs meet."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from echolith.bundled import bundled_table
from echolith.methods.editing.limits import FINEST_STEP
from echolith.methods.editing.runs import comparable, depth_text
from echolith.methods.editing.splicing import Join
from echolith.model.curve import Curve
from echolith.model.runs import plain_name
from echolith.model.sampling import typical_step
from echolith.model.units import convertible, si_factor, unit_label
from echolith.model.well import Well

_REACH = 10.0
# A step counts above these shares of the log's deviation: where both runs read the same rock, and where not.
_STEP_IN_OVERLAP, _STEP_ACROSS = 0.3, 1.5
_LEAST_RELATIVE_STEP = 0.02


@dataclass(frozen=True)
class Problem:
    """A doubt about the composite, with the parts of its warning."""

    words: str
    span: tuple[float, float]
    code: str
    action: str
    controls: tuple[str, ...] = ("splice.joins", "splice.prefer")


def tool_of(well: Well, curve: Curve) -> str:
    """The kind of tool that made a run's log, as far as its name, description and header tell."""
    run = well.of_run(next(run for run in well.runs if run.label == curve.run))
    if curve.role == "sonic":
        spacings = [
            f"{found[0]:g}" for name in ("SPAC1", "SPAC2") if (found := run.header_quantity("m", name))
        ]
        raw = run.by_role("near_time") or run.by_role("far_time")
        return f"uncompensated sonic {'/'.join(spacings)}".strip() if raw else "compensated sonic"
    name, kinds = plain_name(curve).upper(), bundled_table("sondes") if curve.unit == "ohm.m" else {}
    for kind in (
        *(kind for kind, row in kinds.items() if re.fullmatch(row["names"], name)),
        *(kind for kind, row in kinds.items() if re.search(row["words"], curve.description, re.IGNORECASE)),
    ):
        return f"{kind} {name}" if kinds[kind].get("by_length") else str(kind)
    return ""


def _step_in_level(join: Join) -> str:
    grid = join.depth + np.arange(-_REACH, _REACH, max(typical_step(join.upper.depth), FINEST_STEP))
    upper, lower = comparable(join.upper, grid), comparable(join.lower, grid)
    both, threshold = np.isfinite(upper + lower), _STEP_IN_OVERLAP
    if both.sum() >= 5:
        upper, lower = upper[both], lower[both]
    else:
        upper, lower, threshold = upper[np.isfinite(upper)], lower[np.isfinite(lower)], _STEP_ACROSS
    if not len(upper) or not len(lower):
        return ""
    step, whole = float(np.median(lower) - np.median(upper)), comparable(join.upper, join.upper.depth)
    if join.upper.unit == "ohm.m":
        return f"a factor of {np.exp(step):.2g}" if abs(step) > max(threshold * np.nanstd(whole), 0.1) else ""
    spread = np.nanstd(whole) if threshold == _STEP_ACROSS else min(np.nanstd(whole), 3 * upper.std())
    if abs(step) <= max(threshold * spread, _LEAST_RELATIVE_STEP * abs(np.median(upper))):
        return ""
    own = np.nanmax(np.abs(join.upper.usable)) / np.nanmax(np.abs(join.upper.values[~join.upper.impossible]))
    return f"{step / (own or si_factor(join.upper.unit)):+.3g} {unit_label(join.upper.unit)}".strip()


def problems_at(well: Well, join: Join) -> Iterator[Problem]:
    upper, lower, at_join = join.upper, join.lower, (join.depth, join.depth)
    if join.gap:
        yield Problem(
            f"a gap, {depth_text(well, *join.gap)}",
            join.gap,
            code="gap",
            action="Add a run that covers it, if there is one.",
            controls=(),
        )
    if upper.role is None or upper.role == "bit_size":
        return
    tools = tool_of(well, upper), tool_of(well, lower)
    if all(tools) and tools[0] != tools[1]:
        yield Problem(
            f"a join of different tools: {tools[0]} to {tools[1]}",
            at_join,
            code="different_tools",
            action="Don't read a change here as rock. Move the join, or prefer one run.",
        )
    if upper.unit != lower.unit and not convertible(upper.unit, lower.unit):
        yield Problem(
            f"a join of different units: {upper.unit or 'none'} to {lower.unit or 'none'}",
            at_join,
            code="different_units",
            action="Correct the unit, or normalise the runs.",
            controls=("curves.units", "levels.enabled", "levels.curves"),
        )
    elif step := _step_in_level(join):
        yield Problem(
            f"a step in level of {step}",
            at_join,
            code="step_in_level",
            action="If the rock doesn't change here, move the join or normalise the runs.",
            controls=("splice.joins", "levels.enabled", "levels.curves"),
        )
