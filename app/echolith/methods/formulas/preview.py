"""Tries formulas on a result that is already there, without running its steps again."""

from functools import partial

from echolith.methods.formulas.schedule import STEP
from echolith.methods.formulas.table import derived_units
from echolith.model.recipe import Recipe
from echolith.model.well import Well
from echolith.pipeline.context import Context
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.result import Result
from echolith.pipeline.step import Outcome, Step


def _replay_edit(well: Well, context: Context, _: object) -> None:
    context.put_well(well)


def _replay_curves(result: Result, context: Context, _: object) -> None:
    for name in result.si.keys() & derived_units().keys():
        context.put(name, result.si[name])
    for curve in result.shown.values():
        context.show(curve)


def preview(result: Result, recipe: Recipe) -> Outcome:
    """What this recipe's formulas give. The effect of a new role on other steps is not in it."""
    edited = [well for by_zone in result.outcomes.values() if (well := by_zone[None].well)]
    steps = [
        Step(f"edit_{number}", "", "", partial(_replay_edit, well))
        for number, well in enumerate([*edited, result.well])
    ]
    steps.append(Step("derived", "", "", partial(_replay_curves, result), passes=tuple(derived_units())))
    return Pipeline([*steps, STEP]).run(result.source, recipe, result.horizons).outcome(STEP.name)
