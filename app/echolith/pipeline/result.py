"""A well with everything that the steps derived from it."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from echolith.arrays import Floats
from echolith.model.curve import Curve
from echolith.model.display.marks import Mark
from echolith.model.horizons import Horizon, zones_of
from echolith.model.lithology import Lithology, built_in_lithologies
from echolith.model.recipe import Recipe
from echolith.model.sampling import resample
from echolith.model.unit_system import UnitSystem
from echolith.model.well import Well
from echolith.pipeline.step import Outcome

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Result:
    """`source` is the well as read, and `well` as the editing steps left it.

    `derived` curves are in their metric units; `si` has the same values in SI. `outcomes` are by step name,
    then by zone name, with None for the well as a whole.
    """

    source: Well
    well: Well
    recipe: Recipe
    horizons: tuple[Horizon, ...]
    derived: dict[str, Curve]
    si: dict[str, Floats]
    outcomes: dict[str, dict[str | None, Outcome]]

    @cached_property
    def curves(self) -> dict[str, Curve]:
        """Inputs, then derived curves. An input whose name a derived curve takes is NAME_IN."""
        names = {curve.name for curve in self.well.curves}
        curves = {}
        for curve in self.well.curves:
            name = curve.name
            while name.upper() in self.derived or (name != curve.name and name in names):
                name += "_IN"
            curves[name] = curve
        return curves | self.derived

    @cached_property
    def shown(self) -> dict[str, Curve]:
        """The curves that steps made for the tracks alone."""
        return {
            name: curve for by_zone in self.outcomes.values() for name, curve in by_zone[None].shown.items()
        }

    @cached_property
    def marks(self) -> tuple[Mark, ...]:
        return tuple(mark for by_zone in self.outcomes.values() for mark in by_zone[None].marks)

    def find(self, source: str) -> Curve | None:
        """The curve with this role or, failing that, this name."""
        return self.well.by_role(source) or self.curves.get(source) or self.shown.get(source)

    def values(self, source: str) -> Floats | None:
        """A curve for computation, as a step would see it: in SI, on the common sampling."""
        if (curve := self.find(source)) is None or curve.extent is None:
            return None
        return resample(curve.depth, self.si.get(source, curve.usable), self.well.depth)

    def name_of(self, curve: Curve) -> str:
        return next((name for name, known in self.curves.items() if known is curve), curve.name)

    def unit_of(self, curve: Curve, units: UnitSystem) -> str:
        """The unit to show or export a curve in."""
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
