"""The cells of the zone grid as text: what each shows, and what typing or pasting does to the recipe."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from echolith.errors import ParameterError
from echolith.model.recipe import Recipe
from echolith.model.unit_system import UnitSystem
from echolith.model.units import si_factor
from echolith.pipeline.catalogue import all_specs, parse_value, spec_of
from echolith.pipeline.parameters import AUTO, Choice, Quantity, Switch
from echolith.pipeline.result import Result
from echolith.ui.text import with_unit

# A zone (None for the whole well) and a parameter's key.
Cell = tuple[str | None, str]
WHOLE_WELL = "Whole well"


def offered_keys() -> list[str]:
    """What can differ by zone and fits in a cell. Conditioning needs its logs chosen, so it is left out."""
    return [
        key
        for key, spec in all_specs().items()
        if spec.by_zone and isinstance(spec, Quantity | Choice | Switch) and not key.startswith("condition.")
    ]


@dataclass(frozen=True)
class Cells:
    """`result` gives the estimates, and may lag behind `recipe`."""

    recipe: Recipe
    result: Result
    units: UnitSystem

    def unit(self, key: str) -> str:
        spec = spec_of(key)
        if not isinstance(spec, Quantity):
            return ""
        log = self.result.well.by_role(spec.on_log) if spec.on_log else None
        return log.unit if log else self.units.unit_for(spec.unit)

    def is_own(self, cell: Cell) -> bool:
        zone, key = cell
        return key in (self.recipe.values if zone is None else self.recipe.zones.get(zone, {}))

    def text(self, cell: Cell) -> str:
        zone, key = cell
        spec = spec_of(key)
        raw = self.recipe.in_zone(zone).get(key, spec.default)
        value = parse_value(key, raw)
        if not isinstance(spec, Quantity):
            return str(value).lower() if isinstance(value, bool) else str(value)
        if raw in spec.presets:
            return str(raw)
        if value is None and not self.is_own(cell):
            step, _, name = key.partition(".")
            estimate = self.result.outcome(step, zone).estimates.get(name)
            value = estimate.value if estimate else None
        if value is None or isinstance(value, str):
            return value or AUTO
        return f"{value / (1.0 if spec.on_log else si_factor(self.unit(key))):.5g}"

    def edited(self, texts: Mapping[Cell, str]) -> tuple[Recipe, dict[Cell, str]]:
        """The recipe with every good entry, and the cause for each bad one. An empty cell inherits."""
        recipe, errors = self.recipe, {}
        for (zone, key), text in texts.items():
            spec, entry = spec_of(key), text.strip()
            if entry and isinstance(spec, Quantity) and not spec.on_log:
                entry = with_unit(entry, self.unit(key))
            try:
                if entry:
                    parse_value(key, entry)
                recipe = recipe.with_value(key, entry or None, zone)
            except ParameterError as error:
                errors[zone, key] = str(error).replace(key, spec.label, 1)
        return recipe, errors


def zones_named(texts: Sequence[str], zones: Sequence[str | None]) -> list[str | None]:
    """The zone of each text, in any case of letters; empty if none of them is a zone's name."""
    exact = {zone or WHOLE_WELL: zone for zone in zones}
    known = {name.casefold(): zone for name, zone in exact.items()}
    names = [text.strip() for text in texts]
    unknown = [name for name in names if name.casefold() not in known]
    if len(unknown) == len(names):
        return []
    if unknown:
        hint = "; if that row holds headings, leave it out" * (unknown == names[:1])
        raise ParameterError(f"this well has no zone '{unknown[0]}'{hint}")
    return [exact.get(name, known[name.casefold()]) for name in names]


def as_clipboard(rows: Sequence[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, dialect="excel-tab", lineterminator="\n").writerows(rows)
    return text.getvalue()


def from_clipboard(text: str) -> list[list[str]]:
    """A spreadsheet gives an empty cell of a single column as an empty line."""
    try:
        return [row or [""] for row in csv.reader(text.splitlines(), dialect="excel-tab")]
    except csv.Error as error:
        raise ParameterError(f"the clipboard does not hold a table: {error}") from error
