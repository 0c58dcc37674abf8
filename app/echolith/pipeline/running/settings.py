"""A recipe as the steps receive it: parsed, with each zone's overrides kept apart."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from echolith.errors import ParameterError
from echolith.model.recipe import Recipe
from echolith.pipeline.outcome import Declared
from echolith.pipeline.parameters import Spec

ENABLED = "enabled"


def parse_as(spec: Spec, key: str, raw: Any) -> Any:
    try:
        return spec.parse(raw)
    except ValueError as cause:
        raise ParameterError(f"{key}: {cause} (allowed: {spec.allowed()})") from None


@cache
def _defaults(kind: type) -> Any:
    """The same object in every run, which the graph then needn't compare field by field."""
    return kind()


class Settings:
    """`recipe`, the one in force, lacks what is `set_aside`: by key, zones that may not override it."""

    def __init__(self, steps: Sequence[Declared], recipe: Recipe, zones: set[str]) -> None:
        self._steps = {step.name: step for step in steps}
        self.set_aside: dict[str, list[str]] = {}
        self.recipe = self._in_scope(recipe)
        # Only what the recipe sets, by zone; None is the whole well.
        self._enabled: dict[str, dict[str | None, bool]] = {}
        self._parameters: dict[type, dict[str | None, Any]] = {}
        self._keys: dict[tuple[type, str | None], set[str]] = {}
        self._apply(self.recipe.values, None)
        for zone, values in self.recipe.zones.items():
            if zone in zones:
                self._apply(values, zone)

    def _spec(self, key: str) -> Spec | None:
        step, _, name = key.partition(".")
        return self._steps[step].specs.get(name) if step in self._steps else None

    def _in_scope(self, recipe: Recipe) -> Recipe:
        zones = {}
        for zone, values in recipe.zones.items():
            barred = [key for key in values if (spec := self._spec(key)) and not spec.by_zone]
            for key in barred:
                self.set_aside.setdefault(key, []).append(zone)
            if kept := {key: raw for key, raw in values.items() if key not in barred}:
                zones[zone] = kept
        return Recipe(recipe.values, zones) if self.set_aside else recipe

    def _apply(self, values: Mapping[str, Any], zone: str | None) -> None:
        for key, raw in values.items():
            if (spec := self._spec(key)) is None:
                continue
            step, _, name = key.partition(".")
            value, kind = parse_as(spec, key, raw), self._steps[step].parameters
            if name == ENABLED:
                self._enabled.setdefault(step, {})[zone] = value
            elif value != getattr(before := self.parameters(kind, zone), name):
                self._parameters.setdefault(kind, {})[zone] = replace(before, **{name: value})
                self._keys.setdefault((kind, zone), set()).add(key)

    def parameters(self, kind: type, zone: str | None) -> Any:
        """A step that is not in this pipeline has its defaults."""
        by_zone = self._parameters.get(kind, {})
        return by_zone.get(zone) or by_zone.get(None) or _defaults(kind)

    def changed_keys(self, kind: type, zone: str | None = None) -> set[str]:
        """The well's parameters that differ from their defaults, or a zone's that differ from the well's."""
        return self._keys.get((kind, zone), set())

    def zones_overriding(self, kind: type) -> set[str]:
        return {zone for zone in self._parameters.get(kind, ()) if zone is not None}

    def is_enabled(self, step: str, zone: str | None = None) -> bool:
        by_zone = self._enabled.get(step, {})
        return by_zone.get(zone, by_zone.get(None, self._steps[step].enabled is not False))

    def zones_switching(self, step: str) -> set[str]:
        """The zones in which the step is switched the other way."""
        return {
            zone
            for zone, on in self._enabled.get(step, {}).items()
            if zone is not None and on != self.is_enabled(step)
        }

    def switches(self) -> Recipe:
        """The well's recipe with every parameter at its default, but the same steps switched on."""
        return Recipe({key: raw for key, raw in self.recipe.values.items() if key.endswith(f".{ENABLED}")})
