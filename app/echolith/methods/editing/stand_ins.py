"""Lets a velocity serve as slowness, and fills a log's gaps from a second curve of its role."""

from dataclasses import dataclass, field, replace

import numpy as np

from echolith.arrays import Floats
from echolith.methods.editing.runs import GROUP, depth_text
from echolith.methods.editing.spares import TOLERANCES, Patch, patch_from
from echolith.model.curve import Curve
from echolith.model.report import intervals_of
from echolith.model.roles import with_role_labels
from echolith.model.sampling import covering_sampling, resample, typical_step
from echolith.model.units import convertible, si_factor
from echolith.model.well import Well
from echolith.pipeline.context import Context
from echolith.pipeline.names import Names
from echolith.pipeline.parameters import switch
from echolith.pipeline.step import Missing, Step

# For each slowness, the role of its velocity and the start of the name that it gets.
_VELOCITIES = {"sonic": ("velocity", "DT"), "shear": ("shear_velocity", "DTS")}
# m. To go without this much of a log that the file holds is worth a warning.
_NOTABLE_LOSS = 50.0


@dataclass(frozen=True)
class StandInParameters:
    fill: bool = switch("Fill from spares", True, "Fill a log's gaps from a second curve of its role.")


@dataclass(frozen=True, eq=False)
class StandIns:
    """What became of each curve that was weighed, by its name."""

    uses: dict[str, str] = field(default_factory=dict)


def with_stand_in(well: Well, new: Curve) -> Well:
    """Adds a computed log under a free name. An empty curve gives up the role."""
    name = Names((curve.name for curve in well.curves), ()).for_added(new.name)
    kept = (replace(curve, role=None) if curve.role == new.role else curve for curve in well.curves)
    return replace(well, curves=(*kept, replace(new, name=name)))


def _as_slowness(well: Well, role: str) -> Curve | None:
    velocity_role, prefix = _VELOCITIES[role]
    velocity = well.by_role(velocity_role)
    if velocity is None or not convertible(velocity.unit, "m/s") or not (velocity.usable > 0).any():
        return None
    unit = "us/ft" if velocity.unit == "ft/s" else "us/m"
    values = 1 / np.where(velocity.usable > 0, velocity.usable, np.nan) / si_factor(unit)
    about = f"Slowness from {velocity.name}"
    return Curve(f"{prefix}_{velocity.name}", unit, velocity.depth, values, role, about)


def _tell(context: Context, log: Curve, spare: Curve, depth: Floats, patch: Patch) -> str:
    where, length = intervals_of(depth, patch.rows), np.count_nonzero(patch.rows) * typical_step(depth)
    amount = depth_text(context.well, length)
    span = f"{amount} within {depth_text(context.well, where[0][0], where[-1][1])}"
    if patch.values is None:
        message = f"{spare.name} has {span} that {log.name} lacks, but is not used: {patch.basis}."
        # The arms of an oval hole are expected to differ.
        if length < _NOTABLE_LOSS or log.role == "caliper":
            context.note(message, code="spare_passed_over", where=where)
        else:
            action = f"If {spare.name} is the better log, give it the role in the Curves sheet."
            context.warn(
                message, code="spare_refused", where=where, action=action, controls=("curves.roles",)
            )
        return f"Doesn't fill {log.name}: {patch.basis}"
    message = f"{log.name} is filled from {spare.name} over {span}: {patch.basis}."
    if patch.compared:
        context.note(message, code="filled", where=where)
    else:
        action = "Look for a step in the log at the join; if there is one, switch the filling off."
        context.warn(
            message, code="filled_unchecked", where=where, action=action, controls=("stand_ins.fill",)
        )
    return f"Fills {amount} of {log.name}"


def _filled(context: Context, log: Curve, spare: Curve, uses: dict[str, str]) -> Curve:
    depth = covering_sampling(log.depth, spare.depth[0], spare.depth[-1])
    ours, theirs = (resample(curve.depth, curve.usable, depth) for curve in (log, spare))
    if (patch := patch_from(depth, (log, spare), ours, theirs)) is None:
        return log
    uses[spare.name] = _tell(context, log, spare, depth, patch)
    if patch.values is None:
        return log
    added = patch.values / (1.0 if log.relative else si_factor(log.unit))
    values = np.where(patch.rows, added, resample(log.depth, log.values, depth))
    return replace(log, depth=depth, values=values)


def _spares(well: Well, role: str) -> list[Curve]:
    """The fullest first, each with the role, so that impossible readings are left out."""
    spares = [replace(c, role=role) for c in well.curves if c.spare_for == role and not c.role and c.extent]
    return sorted(spares, key=lambda c: -np.count_nonzero(np.isfinite(c.usable)) * typical_step(c.depth))


def run(context: Context, parameters: StandInParameters) -> None:
    well, uses = context.well, dict[str, str]()
    spares = {role: _spares(well, role) for role in TOLERANCES}
    for role in _VELOCITIES:
        if (slowness := _as_slowness(well, role)) is None:
            continue
        if (own := well.by_role(role)) is not None and own.extent:
            velocity = well.by_role(_VELOCITIES[role][0]) or slowness
            spares[role].append(replace(slowness, name=velocity.name))
        else:
            well = with_stand_in(well, slowness)
            context.note(
                f"{slowness.description} serves as the {with_role_labels(role)} log.", code="from_velocity"
            )
    for role, candidates in spares.items() if parameters.fill else ():
        for spare in candidates:
            if (log := well.by_role(role)) and (filled := _filled(context, log, spare, uses)) is not log:
                well = well.with_curves([filled])
    if parameters.fill and well is context.well and not uses:
        context.hide()
        raise Missing("a velocity log, or a second curve that reaches beyond a log")
    context.publish(StandIns(uses))
    if well is not context.well:
        context.put_well(well)


STEP = Step(
    "stand_ins",
    "Stand-in curves",
    GROUP,
    run,
    StandInParameters,
    equation="Slowness = 1/velocity; a gap of 5 m or more is filled from a spare curve at the log's level",
    assumptions="The level found where two curves overlap holds beyond the overlap.",
    enabled=None,
    by_zone=False,
)
