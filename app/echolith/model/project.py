"""Everything the user works on. It is immutable, so undo is a step back to an earlier value."""

import reprlib
import uuid
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from echolith.model.accepted import Accepted
from echolith.model.display.layout import Layout
from echolith.model.horizons import Horizon, in_depth_order
from echolith.model.recipe import Recipe
from echolith.model.well import Well


@dataclass(frozen=True)
class WellState:
    """A well with the user's interpretation of it. `key` identifies it through every edit.

    `format_version` is that of the project file that it was read from, if any. `accepted` has the findings
    that the user has looked at.
    """

    well: Well
    recipe: Recipe = field(default_factory=Recipe)
    horizons: tuple[Horizon, ...] = ()
    key: str = field(default_factory=lambda: uuid.uuid4().hex)
    format_version: int | None = field(default=None, compare=False, metadata={"stored": False})
    accepted: tuple[Accepted, ...] = ()

    def __repr__(self) -> str:
        settings = sum(map(len, (self.recipe.values, *self.recipe.zones.values())))
        counts = f"{len(self.well.curves)} curves, {len(self.horizons)} horizons, {settings} settings"
        return f"<WellState {self.well.name!r}: {counts}>"

    def with_horizon(self, old: Horizon | None, new: Horizon | None) -> "WellState":
        """A copy with a horizon added, changed or removed. A zone's parameters follow its top's name."""
        horizons = list(self.horizons)
        if old is not None:
            horizons.remove(old)
        zones = dict(self.recipe.zones)
        if old is not None and old.name in zones:
            kept = any(horizon.name == old.name for horizon in horizons)
            overrides = zones[old.name] if kept else zones.pop(old.name)
            if new is not None:
                zones[new.name] = {**overrides, **zones.get(new.name, {})}
        ordered = in_depth_order([*horizons, new] if new else horizons)
        return replace(self, horizons=ordered, recipe=Recipe(self.recipe.values, zones))


@dataclass(frozen=True)
class Correlation:
    """The wells are hung on `horizon` if there is one, else on `axis`. They stand in the project's order."""

    axis: Literal["MD", "TVDSS"] = "MD"
    horizon: str = ""
    layout: Layout | None = None
    hidden: tuple[str, ...] = ()


@dataclass(frozen=True)
class Project:
    """`layout` is the one on show, and `layouts` those the user put aside. `units` names a unit system."""

    wells: tuple[WellState, ...] = ()
    layout: Layout = field(default_factory=Layout)
    layouts: tuple[Layout, ...] = ()
    units: str = "source"
    correlation: Correlation = Correlation()

    def __repr__(self) -> str:
        return f"<Project of {len(self.wells)} wells: {reprlib.repr([s.well.name for s in self.wells])}>"

    def well(self, key: str | None) -> WellState | None:
        return self._by_key.get(key)

    @cached_property
    def _by_key(self) -> dict[str | None, WellState]:
        return {state.key: state for state in self.wells}

    def with_well(self, state: WellState) -> "Project":
        """A copy with that well's state replaced, or the well added."""
        states = {known.key: known for known in self.wells} | {state.key: state}
        return replace(self, wells=tuple(states.values()))

    def with_well_moved(self, key: str, target: str) -> "Project":
        """A copy with one well in another's place in the order."""
        wells, keys = list(self.wells), [state.key for state in self.wells]
        wells.insert(keys.index(target), wells.pop(keys.index(key)))
        return replace(self, wells=tuple(wells))

    def without_well(self, key: str) -> "Project":
        return replace(self, wells=tuple(state for state in self.wells if state.key != key))
