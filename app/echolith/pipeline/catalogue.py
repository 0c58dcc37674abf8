"""All steps in the order they run, and the checking of recipes against them."""

import difflib
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from echolith.errors import ParameterError
from echolith.model.recipe import Recipe
from echolith.pipeline.parameters import ByCurve, Spec, specs_of
from echolith.pipeline.registry import method_module, methods_list
from echolith.pipeline.running.settings import parse_as
from echolith.pipeline.step import Step

ORDER: tuple[str, ...] = methods_list("STEPS")


@cache
def all_steps() -> tuple[Step, ...]:
    return tuple(method_module(name).STEP for name in ORDER)


@cache
def all_specs() -> dict[str, Spec]:
    return {f"{step.name}.{name}": spec for step in all_steps() for name, spec in step.specs.items()}


def spec_of(key: str) -> Spec:
    if key in all_specs():
        return all_specs()[key]
    close = difflib.get_close_matches(key, all_specs(), n=1)
    raise ParameterError(f"there is no parameter {key}" + (f"; did you mean {close[0]}?" if close else ""))


def parse_value(key: str, raw: Any) -> Any:
    return parse_as(spec_of(key), key, raw)


def parameters_of(step: Step, values: Mapping[str, Any]) -> Any:
    keys = {name: f"{step.name}.{name}" for name in specs_of(step.parameters)}
    return step.parameters(**{name: parse_value(k, values[k]) for name, k in keys.items() if k in values})


def is_enabled(step: Step, values: Mapping[str, Any]) -> bool:
    key = f"{step.name}.enabled"
    return step.enabled is None or bool(parse_value(key, values.get(key, step.enabled)))


def check_recipe(recipe: Recipe) -> None:
    """Raises ParameterError for the first unknown parameter or bad value."""
    for values in (recipe.values, *recipe.zones.values()):
        for key, raw in values.items():
            parse_value(key, raw)


def with_assignments(recipe: Recipe, assignments: Iterable[str]) -> Recipe:
    """The recipe with each `STEP.NAME=VALUE` applied."""
    for assignment in assignments:
        key, equals, text = (part.strip() for part in assignment.partition("="))
        if not equals:
            raise ParameterError(f"'{assignment}' is not of the form STEP.NAME=VALUE")
        value: Any = text
        parts = key.split(".", 2)
        if len(parts) == 3 and isinstance(all_specs().get(table := ".".join(parts[:2])), ByCurve):
            key, value = table, {**recipe.values.get(table, {}), parts[2]: text}
        parse_value(key, value)
        recipe = recipe.with_value(key, value)
    return recipe


def copied_to(target: Recipe, source: Recipe) -> Recipe:
    """The source's choices, but what belongs to the target alone: its shoe, shifts, paint and the like."""

    def merged(own: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Any]:
        kept = {key: value for key, value in own.items() if spec_of(key).of_one_well}
        return kept | {key: value for key, value in other.items() if not spec_of(key).of_one_well}

    zones = {
        name: merged(target.zones.get(name, {}), source.zones.get(name, {}))
        for name in {**target.zones, **source.zones}
    }
    return Recipe(
        merged(target.values, source.values), {name: values for name, values in zones.items() if values}
    )
