"""The record of how a result was made: each method, and each parameter in force."""

import json
from typing import Any

from echolith.model.embedded import EmbeddedFile
from echolith.model.export import Setting
from echolith.model.unit_system import UnitSystem
from echolith.model.units import si_factor
from echolith.pipeline.catalogue import all_specs, all_steps, parse_value
from echolith.pipeline.parameters import Curves, Lengths, Quantity
from echolith.pipeline.result import Result
from echolith.pipeline.rows import Rows, as_recipe
from echolith.pipeline.step import Outcome, Step


def value_in_force(result: Result, key: str, zone: str | None = None) -> tuple[Any, str]:
    """A parameter's value as the step used it (SI), and its origin: "set", "default" or a reason."""
    step, _, name = key.partition(".")
    if estimate := result.outcome(step, zone).estimates.get(name):
        return estimate.value, estimate.reason
    values = result.recipe.in_zone(zone)
    if isinstance(values.get(key), EmbeddedFile):
        return str(values[key]), "set"
    return parse_value(key, values.get(key, all_specs()[key].default)), "set" if key in values else "default"


def setting_of(result: Result, key: str, zone: str | None, units: UnitSystem) -> Setting | None:
    """A parameter in force, for the record. None if it has no value or played no part."""
    spec, (value, origin) = all_specs()[key], value_in_force(result, key, zone)
    unit = ""
    step, _, name = key.partition(".")
    if (
        value is None
        or value in ((), "")
        or (origin == "default" and name in result.outcome(step, zone).unused)
    ):
        return None
    if isinstance(spec, Quantity) and not isinstance(value, str):
        log = result.well.by_role(spec.on_log) if spec.on_log else None
        unit = log.unit if log else units.unit_for(spec.unit)
        text = f"{value / (1.0 if log else si_factor(unit)):.6g}"
    elif isinstance(spec, Curves):
        text = ",".join(spec.parse(value))
    elif isinstance(spec, Lengths):
        text = ", ".join(f"{length:g}" for length in value)
    elif isinstance(value, tuple):
        text = json.dumps(as_recipe(value) if isinstance(spec, Rows) else dict(value), ensure_ascii=False)
    else:
        text = str(value).lower() if isinstance(value, bool) else str(value)
    return Setting(key, text, unit, origin, zone or "")


def _acted(outcome: Outcome) -> bool:
    return bool(outcome.curves) or outcome.well is not None or outcome.product is not None


def steps_applied(result: Result) -> list[Step]:
    return [step for step in all_steps() if any(map(_acted, result.outcomes[step.name].values()))]


def settings_of(result: Result, units: UnitSystem) -> tuple[Setting, ...]:
    """Every parameter of the steps that acted, whatever else the user set, and what differs in a zone."""
    applied = {step.name for step in steps_applied(result)}
    keys: list[tuple[str, str | None]] = [
        (key, None)
        for key in all_specs()
        if key in result.recipe.values or (key.partition(".")[0] in applied and not key.endswith(".enabled"))
    ]
    zones = {horizon.name for horizon in result.horizons}
    keys += [(key, zone) for zone, values in result.recipe.zones.items() if zone in zones for key in values]
    keys += [
        (f"{step}.{name}", zone)
        for step, by_zone in result.outcomes.items()
        for zone, outcome in by_zone.items()
        for name, estimate in outcome.estimates.items()
        if estimate != by_zone[None].estimates.get(name)
    ]
    return tuple(
        setting for key, zone in dict.fromkeys(keys) if (setting := setting_of(result, key, zone, units))
    )
