"""Brings a log to the levels of a reference well, a reference zone or typed values."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.editing.levels import NUCLEAR
from echolith.methods.editing.runs import GROUP
from echolith.model.curve import Curve
from echolith.model.horizons import zones_of
from echolith.physics.editing.normalising import MEAN_AND_SPREAD, TWO_POINT, levels_of, rescaling
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import choice, curves, quantity, text
from echolith.pipeline.step import Missing, Step

_LEVELS = (-1e7, 1e7)


@dataclass(frozen=True)
class NormaliseParameters:
    curves: tuple[str, ...] = curves("Logs", NUCLEAR, "The logs to normalise.")
    method: str = choice(
        "Method", (TWO_POINT, MEAN_AND_SPREAD), "Two-point uses the 5th and 95th percentiles."
    )
    zone: str = text("Measure in zone", "", "Where this well's levels are read. Empty: everywhere.")
    reference_zone: str = text(
        "Reference zone", "", "A zone of the reference well; without one, of this well. Empty: the same zone."
    )
    low: float | None = quantity(
        "Low target", None, "", _LEVELS, "Instead of a reference: the first log's low level.", advanced=True
    )
    high: float | None = quantity("High target", None, "", _LEVELS, "And its high level.", advanced=True)


@dataclass(frozen=True, eq=False)
class Normalised:
    """For each log, its samples before and after, and the reference's."""

    logs: dict[str, tuple[Floats, Floats, Floats]]


def _in_zone(context: Context, curve: Curve, name: str) -> Flags:
    if not name:
        return np.ones(len(curve.depth), dtype=bool)
    for zone in zones_of(context.horizons):
        if zone.name == name:
            return zone.holds(curve.depth)
    raise Missing(f"a horizon named {name}", ask=("normalise.zone",))


def _reference(
    context: Context, curve: Curve, own: Floats, parameters: NormaliseParameters
) -> tuple[Floats, str]:
    """The reference's samples, and their unit."""
    if (table := context.attachment("reference")) is None:
        return own[_in_zone(context, curve, parameters.reference_zone)], curve.unit
    log = next((field for field in table.fields if field.role == (curve.role or curve.name)), None)
    if log is None:
        return np.empty(0), curve.unit
    zone, zones = parameters.reference_zone or parameters.zone, table.field("zone")
    if zone and (zones is None or zone not in zones.texts):
        raise Missing(f"a zone {zone} in the reference well", ask=("normalise.reference_zone",))
    return log.values[np.array(zones.texts) == zone] if zone and zones else log.values, log.unit


def run(context: Context, parameters: NormaliseParameters) -> None:
    other_well = context.attachment("reference") is not None
    typed = None if parameters.low is None or parameters.high is None else (parameters.low, parameters.high)
    if not (other_well or typed or (parameters.zone and parameters.reference_zone)):
        context.note("Choose Process > Normalise to a well, or name two zones.")
        return
    logs, changed = {}, []
    for curve in list(filter(None, map(context.well.find, parameters.curves)))[: 1 if typed else None]:
        own, inside = (
            np.where(curve.impossible, np.nan, curve.values),
            _in_zone(context, curve, parameters.zone),
        )
        wanted, unit = (np.empty(0), curve.unit) if typed else _reference(context, curve, own, parameters)
        before, wanted = own[inside & np.isfinite(own)], wanted[np.isfinite(wanted)]
        target = typed or (levels_of(wanted, parameters.method) if len(wanted) else None)
        fit = rescaling(levels_of(before, parameters.method), target) if target and len(before) else None
        if fit is None:
            context.note(f"{curve.name} is left alone: it or its reference is absent or flat.")
            continue
        # Within one well only the zone changes, or the reference would change with it.
        changed.append(
            replace(curve, unit=unit, values=np.where(inside | other_well | bool(typed), fit(own), own))
        )
        logs[curve.name] = before, fit(before), wanted
        context.note(f"{curve.name} {fit}.")
    context.publish(Normalised(logs))
    context.put_well(context.well.with_curves(changed))


STEP = Step(
    "normalise",
    "Normalise to a reference",
    GROUP,
    run,
    NormaliseParameters,
    equation="Log = gain*log + offset, which gives it the reference's two percentiles, or its mean "
    "and spread",
    assumptions="The interval and its reference hold the same rocks in the same shares.",
    reports=("Normalisation",),
)
