"""Weighs the signs of casing in the sonic, the caliper and the gamma ray."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.tool_parameters import ToolParameters
from echolith.methods.editing.runs import depth_text
from echolith.model.unit_system import UnitSystem
from echolith.physics.borehole.casing import STEEL_SLOWNESS, shoe_from_caliper
from echolith.physics.borehole.casing_signs import (
    TOOL_LENGTH,
    Stretch,
    constant_share,
    gamma_step,
    has_collars,
    median_between,
    rows_between,
    steel_stretches,
)
from echolith.physics.conditioning import live
from echolith.pipeline.context import Context
from echolith.pipeline.remembered import Remembered

SIGN_INPUTS = ("sonic", "near_time", "far_time", "caliper", "gamma", "density", "resistivity")
# s/m and m. Rock seldom holds steel's slowness this steadily for this long.
_STEADY_SCATTER = 2e-6
_STEADY_LENGTH = 50.0
# m. Over this length, twice the scatter is still too steady for rock.
_LONG_LENGTH = 300.0
# s/m. Steadiness counts only this near to steel, since impure anhydrite is steady too.
_STEADY_OFFSET = 7e-6
# s/m. Beyond this a log only passes through steel's slowness, and a caliper in gauge proves nothing.
_MOST_SCATTER = 4e-6
# kg/m3 and ohm.m. Rock as fast as steel is tight, so it is denser and more resistive than these.
_LEAST_DENSITY = 2350.0
_LEAST_RESISTIVITY = 2.5
# kg/m3. From here up, the density is that of a tight carbonate or of anhydrite.
_TIGHT_DENSITY = 2500.0
# The share of a caliper's readings that keep to the bore in pipe; collars and the shoe take the rest.
_CONSTANT = 0.8
# Steel and cement absorb a fifth or more of the gamma rays.
_GAMMA_RISE = 1.25
# m. Gamma leads the other logs by less than this when all are run in open hole.
_LEAST_LEAD = 40.0
# kg/m3. A density tool in open hole reads more than this in all but coal.
_LEAST_ROCK_DENSITY = 1800.0
# m. A caliper that reads less has its arms closed, as they are for the trip through casing.
_NARROWEST_HOLE = 0.075
# m. The distances between two receivers that sonic tools have.
_BASES = (0.15, 1.6)


@dataclass(frozen=True)
class Sign:
    """`kind` is what shows it first, and `cause` says all of it in numbers. One that isn't `sure` only warns.

    `top` is minus infinity for the casing that the log starts in.
    """

    kind: str
    top: float
    base: float
    cause: str
    sure: bool


_signs = Remembered[list[Sign]]()


def signs_of_casing(context: Context) -> list[Sign]:
    tool = context.parameters(ToolParameters)
    stated = [context.well.header_quantity("m", name) for name in ("SPAC1", "SPAC2")]
    near, far = (
        typed or (header and header[0])
        for typed, header in zip((tool.near_spacing, tool.far_spacing), stated, strict=True)
    )
    base = far - near if near and far and far > near else None
    return _signs.get(context.well, base, lambda: _weighed(context, base))


def _weighed(context: Context, base: float | None) -> list[Sign]:
    steel = _steel(context, base)
    if any(sign.sure and sign.kind == "steel" for sign in steel):
        return steel
    return [*steel, *_gamma(context), *_caliper(context)]


def _first(depth: Floats, log: Floats | None) -> float:
    return np.inf if log is None or not (known := np.isfinite(log)).any() else float(depth[known.argmax()])


def _slowness(context: Context, base: float | None) -> tuple[Floats, bool] | None:
    """And whether it is measured. Times with no base are scaled as if the log began in steel."""
    sonic, near, far = map(context.log, ("sonic", "near_time", "far_time"))
    if sonic is not None:
        return sonic, True
    if near is not None and far is not None and base:
        return (far - near) / base, True
    if (time := near if near is not None else far) is None:
        return None
    both = near is not None and far is not None
    time = far - near if near is not None and far is not None else time
    top = _first(context.depth, time)
    length = median_between(context.depth, time, top, top + _STEADY_LENGTH) / STEEL_SLOWNESS
    if not length > _BASES[0] or (both and length > _BASES[1]):
        return None
    return time * (1 / length), False


def _steel(context: Context, base: float | None) -> list[Sign]:
    if (found := _slowness(context, base)) is None:
        return []
    (slowness, measured), units = found, UnitSystem.of(context.well)
    signs: list[Sign] = []
    start = _first(context.depth, slowness)
    times = [log for role in ("near_time", "far_time") if (log := context.log(role)) is not None]
    for pipe in steel_stretches(context.depth, slowness):
        at_top = pipe.top <= start + TOOL_LENGTH and not signs
        if not at_top and pipe.length < _STEADY_LENGTH:
            continue
        collars = any(has_collars(context.depth, log, pipe) for log in (slowness, *times))
        support, tight = _support(context, pipe)
        if not at_top or not measured:
            support = []
        level, scatter = (units.text(round(value, 7), "us/m") for value in (pipe.level, pipe.scatter))
        reading = f"The sonic reads steel ({level} ± {scatter})" if measured else "The times are steady"
        causes = [f"{reading} for {depth_text(context.well, round(pipe.length))}", *support]
        causes += ["collars repeat at a joint's length"] if collars else []
        allowed_scatter = _STEADY_SCATTER * (2 if pipe.length >= _LONG_LENGTH else 1)
        steady = at_top and measured and pipe.scatter <= allowed_scatter and pipe.length >= _STEADY_LENGTH
        steady = steady and abs(pipe.level - STEEL_SLOWNESS) <= _STEADY_OFFSET
        sure = (2 if at_top else 1) * collars + steady + len(support) > tight
        if sure or (at_top and measured):
            top = (
                pipe.top if not at_top else start if _logged_above(context, start - _LEAST_LEAD) else -np.inf
            )
            signs.append(Sign("steel" if at_top else "liner", top, pipe.base, "; ".join(causes), sure))
    return signs


def _logged_above(context: Context, base: float) -> bool:
    """Whether the hole above was logged while it was open, as by an earlier run or while drilling."""
    rows = rows_between(context.depth, -np.inf, base)
    logs = (context.log(role) for role in ("density", "resistivity"))
    return any(live(context.depth[rows], log[rows]).any() for log in logs if log is not None)


def _support(context: Context, pipe: Stretch) -> tuple[list[str], bool]:
    """What the other logs say for casing, and whether they read a rock that is as fast as steel."""
    depth, units, support = context.depth, UnitSystem.of(context.well), []
    density, resistivity = (
        median_between(depth, context.log(role), pipe.top, pipe.base) for role in ("density", "resistivity")
    )
    if density < _LEAST_DENSITY:
        support.append(f"no rock so fast has a density of {density / 1000:.2f} g/cm³")
    elif resistivity < _LEAST_RESISTIVITY:
        support.append(f"no rock so fast has a resistivity of {resistivity:.2g} ohm.m")
    caliper = context.log("caliper")
    bore, share = constant_share(depth, caliper, pipe.top, pipe.base)
    if caliper is not None and share >= _CONSTANT and pipe.scatter <= _MOST_SCATTER:
        below = caliper[rows_between(depth, pipe.base, pipe.base + 2 * TOOL_LENGTH)]
        leaves = (
            len(below) and constant_share(depth, caliper, pipe.top, pipe.base + pipe.length)[1] < _CONSTANT
        )
        if leaves and pipe.length >= TOOL_LENGTH:
            support.append(f"the caliper stays at {units.text(round(bore, 3), 'mm')}")
    begin = min(_first(depth, context.log(role)) for role in ("density", "resistivity"))
    if abs(begin - pipe.base) <= TOOL_LENGTH and (step := _rise(context, pipe.base)):
        support.append(step[1])
    return support, density >= _TIGHT_DENSITY


def _rise(context: Context, near: float) -> tuple[float, str] | None:
    gamma = context.log("gamma")
    step = None if gamma is None else gamma_step(context.depth, gamma, near)
    if step is None or step[2] < _GAMMA_RISE * step[1]:
        return None
    return step[0], f"gamma steps from {step[1]:.3g} to {step[2]:.3g} where the other logs begin"


def _gamma(context: Context) -> list[Sign]:
    """Gamma is often recorded on up through the casing, where the other tools are switched off."""
    depth = context.depth
    top = _first(depth, context.log("gamma"))
    begin = min(_first(depth, context.log(role)) for role in ("sonic", "near_time", "far_time"))
    begin = begin if np.isfinite(begin) else _first(depth, context.log("density"))
    if not top + _LEAST_LEAD <= begin < np.inf:
        return []
    alone = not _logged_above(context, begin - TOOL_LENGTH)
    bore, share = constant_share(depth, context.log("caliper"), top, begin - TOOL_LENGTH)
    step, lead = _rise(context, begin), depth_text(context.well, round(begin - top))
    if alone:
        cause = f"Gamma is recorded for {lead} above the sonic, density and resistivity"
    elif share >= _CONSTANT and step:
        size = UnitSystem.of(context.well).text(round(bore, 3), "mm")
        cause = f"The caliper stays at {size} in the {lead} above the sonic"
    else:
        return []
    if step is None:
        return [Sign("gamma", -np.inf, begin, cause, False)]
    # A hole drilled with its own tools may be in gauge, and has true density and resistivity.
    rock = median_between(depth, context.log("density"), top, begin) > _LEAST_ROCK_DENSITY
    closed = bore < _NARROWEST_HOLE
    return [Sign("gamma", -np.inf, min(step[0], begin), f"{cause}; {step[1]}", alone or closed or not rock)]


def _caliper(context: Context) -> list[Sign]:
    """A hole in gauge, or one wider than the arms reach, reads as steadily as pipe."""
    caliper = context.log("caliper")
    if caliper is None or not (shoe := shoe_from_caliper(context.depth, caliper)):
        return []
    return [Sign("caliper", -np.inf, shoe, "The caliper reads like casing", False)]
