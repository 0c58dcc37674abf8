"""Computes one formula over the well and its zones."""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from echolith.arrays import Floats
from echolith.methods.formulas.expression import ExpressionError, evaluate, parse
from echolith.methods.formulas.sources import BY_FORMULA, Sources
from echolith.methods.formulas.table import (
    KEY,
    Definition,
    FormulaParameters,
    circle_among,
    circle_text,
    curves_used,
    definitions_of,
    replaces_derived,
    role_of,
    unit_of,
)
from echolith.model.curve import Curve
from echolith.model.display.layout import CurveStyle, Track
from echolith.model.horizons import Zone, zones_of
from echolith.model.roles import all_roles, with_role_labels
from echolith.model.sampling import resample
from echolith.model.units import convert, convertible, to_si
from echolith.pipeline.catalogue import all_steps
from echolith.pipeline.context import Context
from echolith.pipeline.names import Names

# Terms times samples, over all of a formula's zones: a few seconds.
MOST_WORK = 300_000_000
# The steps that mend the logs. Formulas read what these leave, so none runs before them.
_LAST_EDITS = ("condition", "edits")


@cache
def editing_steps() -> tuple[str, ...]:
    names = [step.name for step in all_steps()]
    return tuple(names[: max(names.index(name) for name in _LAST_EDITS if name in names) + 1])


def _refuse(context: Context, name: str, cause: str, zone: str | None = None) -> None:
    context.warn(
        f"{name} is not computed{f' in {zone}' if zone else ''}: {cause}",
        code="not_computed",
        where=[(part.top, min(part.base, context.depth[-1])) for part in _parts(context, zone)],
        action="Correct the formula.",
        controls=(KEY,),
    )


def _parts(context: Context, zone: str | None) -> list[Zone]:
    return [
        part for part in zones_of(context.horizons) if part.name == zone and part.top <= context.depth[-1]
    ]


def _description(definition: Definition) -> str:
    parts = (f"in {zone}, {f.expression}" if zone else f.expression for zone, f in definition.items())
    return " ".join("; ".join(parts).split())


def _stitched(context: Context, name: str, definition: Definition, sources: Sources) -> Floats | None:
    """In the formula's unit. Where it takes a role and no row applies, the log with that role stands."""
    depth, unit, read = context.depth, unit_of(definition), cache(partial(sources.read, context))
    values, any_given = np.full(len(depth), np.nan), False
    if (log := context.stages[-1].by_role(role_of(definition))) and convertible(log.unit, unit):
        values[:] = resample(log.depth, log.converted(unit).values, depth)
    if replaces_derived(name) and (own := context.computed(name)) is not None:
        values[:] = own
    for zone, formula in definition.items():
        rows = np.full(len(depth), zone is None)
        for part in _parts(context, zone):
            rows |= (part.top <= depth) & (depth < part.base)
        values[rows] = np.nan
        if not convertible(own_unit := formula.symbol or unit, unit):
            _refuse(context, name, f"it is in {unit} elsewhere, and here in {own_unit}", zone)
            continue
        try:
            values[rows] = convert(evaluate(formula.expression, depth, read)[rows], own_unit, unit)
            any_given = True
        except ExpressionError as cause:
            _refuse(context, name, str(cause), zone)
    return values if any_given else None


def _take_role(context: Context, curve: Curve) -> str:
    """The log that had the role keeps its name and its values. Returns the name that the curve gets."""
    well = context.well
    name = Names((log.name for log in well.curves), ()).for_added(curve.name)
    reason = f"The formula {curve.name} has its role"
    kept = (replace(log, role=None, reason=reason) if log.role == curve.role else log for log in well.curves)
    context.put_well(replace(well, curves=(*kept, replace(curve, name=name, reason=BY_FORMULA))))
    if curve.impossible.any():
        context.warn(
            f"{curve.name} has values that no {with_role_labels(curve.role or '')} log can read, "
            "which later steps leave out.",
            code="impossible_values",
            where=curve.impossible,
            action="Check the formula and its unit.",
            controls=(KEY,),
        )
    return name


def _warn_if_late(context: Context, name: str, role: str) -> None:
    by_role = {*context.readers("log", role), *context.readers("curve", role)} - set(editing_steps())
    givers = {step.name for step in all_steps() if any(output.name == name for output in step.outputs)}
    by_name = context.readers("curve", name) - givers
    for what, readers in ((f"The role {role} of {name}", by_role), (name, by_name)):
        if titles := [step.title for step in all_steps() if step.name in readers]:
            context.warn(
                f"{what} comes too late for these steps, which ran without it: {', '.join(titles)}.",
                code="too_late",
                action="Write the formula from curves that are known before those steps.",
                controls=(KEY,),
            )


def _obstacle(name: str, definitions: dict[str, Definition], sources: Sources, samples: int) -> str:
    """What only shows once the zones' rows are put together with the well's."""
    uses: dict[str, list[str]] = {}
    waiting = [name]
    while waiting:
        if (own := waiting.pop()) not in uses:
            used = map(sources.computed, sorted(curves_used(definitions[own])))
            uses[own] = [other for other in used if other and other in definitions]
            waiting += uses[own]
    if circle := circle_among(uses):
        return circle_text(circle)
    definition = definitions[name]
    if len({formula.role for formula in definition.values()} - {""}) > 1:
        return "its role differs between zones"
    role = all_roles().get(role_of(definition))
    if role and not role.relative and not convertible(unit_of(definition), role.unit):
        return f"a {role.label.lower()} log can't be in {unit_of(definition)}"
    if samples * sum(len(parse(formula.expression)) for formula in definition.values()) > MOST_WORK:
        return "it would take too long on this well"
    return ""


def compute(name: str, context: Context, parameters: FormulaParameters) -> None:
    zones = {
        horizon.name: context.parameters(FormulaParameters, horizon.name) for horizon in context.horizons
    }
    definitions = definitions_of({None: parameters} | zones)
    definition, sources = definitions[name], Sources(context.stages, definitions)
    if obstacle := _obstacle(name, definitions, sources, len(context.depth)):
        _refuse(context, name, obstacle)
        return
    if (values := _stitched(context, name, definition, sources)) is None:
        return
    unit, role, about = unit_of(definition), role_of(definition), _description(definition)
    if np.isnan(values).all():
        action = "Check that its curves overlap, and that it has a finite value."
        context.warn(f"{name} is missing at every depth.", code="empty", action=action, controls=(KEY,))
    context.put(name, to_si(values, unit), about)
    listed = _take_role(context, Curve(name, unit, context.depth, values, role, about)) if role else name
    context.offer_tracks(Track(f"{name} (formula)", curves=(CurveStyle(listed),)))
    _warn_if_late(context, name, role)
