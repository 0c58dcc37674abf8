"""A well with everything that the steps derived from it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

from echolith.arrays import Floats
from echolith.model.curve import Curve, ImageCurve, RecordedCurve, TextColumn
from echolith.model.display.marks import Mark
from echolith.model.horizons import Horizon, zones_of
from echolith.model.lithology import Lithology, built_in_lithologies
from echolith.model.recipe import Recipe
from echolith.model.sampling import resample
from echolith.model.unit_system import UnitSystem
from echolith.model.well import Well
from echolith.pipeline.names import Names, displaces_inputs
from echolith.pipeline.outcome import Outcome
from echolith.pipeline.recorded import recorded_twins

T = TypeVar("T")
# Ends the source of an input whose name one of our curves is declared with.
_INPUT = " (input)"


@dataclass(frozen=True, eq=False)
class _Columns:
    """Everything by the name that the user sees, which no two share."""

    inputs: dict[str, Curve]
    texts: dict[str, TextColumn]
    recorded: dict[str, RecordedCurve]
    derived: dict[str, Curve]
    shown: dict[str, Curve]


@dataclass(frozen=True, eq=False)
class Result:
    """`source` is the well as read, and `well` as the editing steps left it.

    `derived` curves are in their metric units; `si` has the same values in SI. `outcomes` are by step name,
    then by zone name, with None for the well as a whole. `passed` are the curves in `Step.passes`.

    `derived`, `si` and `shown` go by the names that the steps declare, and so does `find`. `curves`, `texts`
    and `listed` go by the names in the curve tree and in exports, which differ where two would clash.
    """

    source: Well
    well: Well
    recipe: Recipe
    horizons: tuple[Horizon, ...]
    derived: dict[str, Curve]
    si: dict[str, Floats]
    outcomes: dict[str, dict[str | None, Outcome]]
    passed: dict[str, Floats] = field(default_factory=dict)
    # Only in a preview: the curves that are carried over from before the change.
    stale: frozenset[Curve] = frozenset()

    @cached_property
    def _columns(self) -> _Columns:
        well = self.well
        declared = [*self.derived, *(["LITH_NAME"] if "LITH" in self.derived else [])]
        names = Names([*(c.name for c in well.curves), *(text.name for text in well.texts)], declared)
        inputs = {names.for_input(curve.name): curve for curve in well.curves}
        texts = {names.for_input(text.name): text for text in well.texts}
        derived = {names.for_derived(name): curve for name, curve in self.derived.items()}
        stages = (stage for by_zone in self.outcomes.values() if (stage := by_zone[None].well))
        log_names = {log: name for name, log in inputs.items()}
        recorded = {}
        for twin in recorded_twins(self.source, stages, well):
            name = names.for_added(f"{log_names[twin.log]}_RAW")
            recorded[name] = twin if name == twin.name else replace(twin, name=name)
        shown = {names.for_added(name): c for name, c in self.shown.items() if name not in self.derived}
        return _Columns(inputs, texts, recorded, derived, shown)

    @cached_property
    def curves(self) -> dict[str, Curve]:
        """What an export holds unless told otherwise: inputs, their recordings, then derived curves."""
        columns = self._columns
        # Such as the TVD of a well without a survey, unless the file has its own.
        assumed = {name: curve for name, curve in columns.shown.items() if displaces_inputs(name)}
        return {**columns.inputs, **columns.recorded, **columns.derived, **assumed}

    @cached_property
    def listed(self) -> dict[str, Curve]:
        """What the curve tree shows: `curves`, then those made for the tracks."""
        return self.curves | self._columns.shown

    @property
    def texts(self) -> dict[str, TextColumn]:
        return self._columns.texts

    @cached_property
    def exportable(self) -> dict[str, Curve | TextColumn]:
        """Whatever can be asked for by name. Waveforms don't fit in a column."""
        curves = {name: c for name, c in self.listed.items() if not isinstance(c, ImageCurve)}
        return {**curves, **self.texts}

    def recordings(self, log: Curve) -> list[RecordedCurve]:
        """A log as recorded, if it has been edited: one curve, or one for each unit that its runs had."""
        return [curve for curve in self._columns.recorded.values() if curve.log is log]

    @cached_property
    def shown(self) -> dict[str, Curve]:
        """The curves that steps made for the tracks."""
        return {
            name: curve for by_zone in self.outcomes.values() for name, curve in by_zone[None].shown.items()
        }

    @cached_property
    def marks(self) -> tuple[Mark, ...]:
        return tuple(mark for by_zone in self.outcomes.values() for mark in by_zone[None].marks)

    def find(self, source: str) -> Curve | None:
        """The curve with this role, else the one that a step gives this name, else the one so listed."""
        found = self.well.by_role(source) or self.derived.get(source) or self.shown.get(source)
        return found or self.listed.get(source) or self._columns.inputs.get(source.removesuffix(_INPUT))

    def source_of(self, curve: Curve) -> str:
        """What a layout or a report calls a listed curve, so that `find` gives it in any well."""
        name = self.name_of(curve)
        sources = (curve.role, curve.name, name, name + _INPUT)
        return next((source for source in sources if source and self.find(source) is curve), name)

    def values(self, source: str) -> Floats | None:
        """A curve for computation, as a step would see it: in SI, on the common sampling."""
        if (curve := self.find(source)) is None or curve.extent is None:
            return None
        values = self.si.get(source)
        return resample(curve.depth, curve.usable if values is None else values, self.well.depth)

    def name_of(self, curve: Curve) -> str:
        return next((name for name, known in self.listed.items() if known is curve), curve.name)

    def unit_of(self, curve: Curve, units: UnitSystem) -> str:
        """The unit to show or export a curve in."""
        if isinstance(curve, RecordedCurve):
            return units.unit_for_input(replace(curve, role=curve.log.role))
        derived = self.derived.get(curve.name) is curve or (
            curve.role is None and self.shown.get(curve.name) is curve
        )
        return units.unit_for(curve.unit) if derived else units.unit_for_input(curve)

    def outcome(self, step: str, zone: str | None = None) -> Outcome:
        return self.outcomes[step].get(zone, self.outcomes[step][None])

    def __repr__(self) -> str:
        return (
            f"<Result {self.well.name!r}: {len(self.well.curves)} logs, {len(self.derived)} derived curves>"
        )

    def zone_at(self, depth: float) -> str | None:
        return next((zone.name for zone in zones_of(self.horizons) if zone.top <= depth < zone.base), None)

    def product(self, kind: type[T], zone: str | None = None) -> T | None:
        products = (self.outcome(step, zone).product for step in reversed(self.outcomes))
        return next((product for product in products if isinstance(product, kind)), None)

    @cached_property
    def legend(self) -> tuple[Lithology, ...]:
        """The classes that the codes of LITH stand for."""
        legends = [outcome.legend for by_zone in self.outcomes.values() for outcome in by_zone.values()]
        return next((legend for legend in reversed(legends) if legend), built_in_lithologies())
