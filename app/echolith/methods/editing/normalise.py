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


def _own_samples(context: Context, name: str, zone: str) -> Floats:
    curve = next(curve for curve in context.well.curves if curve.name == name)
    return curve.values[_in_zone(context, curve, zone) & np.isfinite(curve.usable)]


def _reference_samples(context: Context, name: str, zone: str) -> tuple[Floats, str]:
    """Those of the reference well if there is one, else of this well's zone, and their unit."""
    curve = next(curve for curve in context.well.curves if curve.name == name)
    if (table := context.attachment("reference")) is None:
        return _own_samples(context, name, zone), curve.unit
    log = next((field for field in table.fields if field.role == (curve.role or curve.name)), None)
    if log is None:
        return np.empty(0), curve.unit
    zones = table.field("zone")
    if zone and (zones is None or zone not in zones.texts):
        raise Missing(f"a zone {zone} in the reference well", ask=("normalise.reference_zone",))
    values = log.values[np.array(zones.texts) == zone] if zone and zones else log.values
    return values[np.isfinite(values)], log.unit


@dataclass(frozen=True, eq=False)
class _Measured:
    samples: Floats
    unit: str
    levels: tuple[float, float] | None


def _measure(context: Context, name: str, zone: str, method: str, reference: bool) -> _Measured:
    samples, unit = (
        _reference_samples(context, name, zone) if reference else (_own_samples(context, name, zone), "")
    )
    return _Measured(samples, unit, levels_of(samples, method) if len(samples) else None)


def run(context: Context, parameters: NormaliseParameters) -> None:
    other_well = context.attachment("reference") is not None
    typed = None if parameters.low is None or parameters.high is None else (parameters.low, parameters.high)
    if not (other_well or typed or (parameters.zone and parameters.reference_zone)):
        context.note("Choose Process > Normalise to a well, or name two zones.", code="no_reference")
        return
    well, logs, changed = context.local_well, {}, []
    for curve in list(filter(None, map(well.find, parameters.curves)))[: 1 if typed else None]:
        before = context.overall(_measure, curve.name, parameters.zone, parameters.method, False)
        wanted = _Measured(np.empty(0), curve.unit, typed)
        if not typed:
            zone = parameters.reference_zone or parameters.zone
            wanted = context.overall(_measure, curve.name, zone, parameters.method, True)
        fit = rescaling(before.levels, wanted.levels) if before.levels and wanted.levels else None
        if fit is None:
            context.note(
                f"{curve.name} is left alone: it or its reference is absent or flat.", code="left_alone"
            )
            continue
        own = np.where(curve.impossible, np.nan, curve.values)
        # Within one well only the zone changes, or the reference would change with it.
        rescaled = _in_zone(context, curve, parameters.zone) | other_well | bool(typed)
        changed.append(replace(curve, unit=wanted.unit, values=np.where(rescaled, fit(own), own)))
        if context.window is None:
            logs[curve.name] = before.samples, fit(before.samples), wanted.samples
        context.note(f"{curve.name} {fit}.", code="rescaled")
    context.publish(Normalised(logs))
    context.put_well(well.with_curves(changed))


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
    local=True,
)
