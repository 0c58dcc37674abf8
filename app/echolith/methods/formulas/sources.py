"""Finds the curve that a name in an expression stands for, and gives it in its metric unit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from echolith.arrays import Floats
from echolith.methods.formulas.expression import suggestion
from echolith.methods.formulas.table import Definition, derived_units, unit_of
from echolith.model.curve import Curve, ImageCurve
from echolith.model.sampling import holds_codes, on_nearest_rows, resample
from echolith.model.unit_system import UnitSystem
from echolith.model.units import all_units, convert, si_factor
from echolith.model.well import Well
from echolith.pipeline.context import Context
from echolith.pipeline.names import INDEX, displaces_inputs
from echolith.pipeline.recorded import recorded_twins

DEPTH_NAMES = ("depth", INDEX)
# The reason that a formula's curve gives for its role.
BY_FORMULA = "Set by a formula"


def _metric(curve: Curve, depth: Floats) -> Floats:
    values = convert(curve.values, curve.unit, UnitSystem().unit_for_input(curve))
    return resample(
        curve.depth, np.where(curve.impossible, np.nan, values), depth, nearest=holds_codes(curve)
    )


class Sources:
    """`stages` are the well as it was opened, and after each step that edited it."""

    def __init__(self, stages: Sequence[Well], definitions: Mapping[str, Definition]) -> None:
        self._stages, self._well, self._definitions = stages, stages[-1], definitions

    def _find(self, name: str) -> Curve | None:
        """A role stands for the recorded log, whichever formula has taken it since."""
        log = self._well.find(name)
        if log is None or log.reason != BY_FORMULA:
            return log
        holders = (well.by_role(name) for well in reversed(self._stages))
        holder = next((known for known in holders if known and known.reason != BY_FORMULA), None)
        return self._well.curve(holder.name) if holder else None

    def computed(self, name: str) -> str | None:
        """The formula or derived curve that the name stands for. A plain name is as in the curve tree."""
        if name in self._definitions or displaces_inputs(name):
            return name
        if self._find(name):
            return None
        names = (name, name.removesuffix("_2"))
        return next((own for own in names if own in derived_units() or own in self._definitions), None)

    def log(self, name: str) -> Curve | None:
        if found := self._find(name):
            return found
        stem, _, ending = name.rpartition("_")
        log = self.log(stem) if ending in ("IN", "RAW") else None
        if log is None or ending == "IN":
            return log
        twins = recorded_twins(self._stages[0], self._stages[1:], self._well)
        return next((replace(twin, role=log.role) for twin in twins if twin.log is log), log)

    def read(self, context: Context, name: str) -> Floats:
        """Raises LookupError, with the cause."""
        depth, computed = context.depth, self.computed(name)
        if name in DEPTH_NAMES:
            return depth
        if computed and (si := context.computed(computed)) is not None:
            if computed not in self._definitions:
                return si / si_factor(derived_units().get(computed, ""))
            unit = all_units().get(unit_of(self._definitions[computed]))
            return si / si_factor(unit.metric) if unit else si
        if computed in self._definitions:
            raise LookupError(f"the formula {computed} gave nothing")
        if log := self.log(name):
            return _metric(log, depth)
        shown = context.shown(computed or name)
        if shown and not isinstance(shown, ImageCurve):
            if shown.depth is depth or shown.run or shown.role:
                return _metric(shown, depth)
            # Plugs and shots say nothing of the depths between them.
            return on_nearest_rows(shown.depth, _metric(shown, shown.depth), depth)
        if computed:
            raise LookupError(f"no step gave {name} in this well")
        known = [*derived_units(), *self._definitions, *(curve.name for curve in self._well.curves)]
        raise LookupError(f"there is no curve {name}{suggestion(name, known)}")
