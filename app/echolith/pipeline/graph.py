"""Runs the steps over a well, repeating only what lies downstream of a change."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from echolith.arrays import Floats
from echolith.model.curve import Curve
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.model.report import Finding
from echolith.model.units import from_si
from echolith.model.well import Well
from echolith.pipeline.catalogue import all_steps
from echolith.pipeline.outcome import Outcome, Output
from echolith.pipeline.registry import methods_list
from echolith.pipeline.result import Result
from echolith.pipeline.running.run import Run, StepRun
from echolith.pipeline.running.settings import Settings
from echolith.pipeline.running.upstream import Upstream, Watcher
from echolith.pipeline.running.vanished import Placed, lost_in_well, lost_in_zones, switched_on_in_vain
from echolith.pipeline.running.zones import kept_within, parts_by_name, spans_between
from echolith.pipeline.step import Step

Outcomes = dict[str, dict[str | None, Outcome]]


@dataclass(frozen=True)
class _Begun:
    recipe: Recipe
    run: Run
    steps_to_come: Iterator[Step]

    def is_of(self, well: Well, recipe: Recipe | None, horizons: tuple[Horizon, ...]) -> bool:
        upstream = self.run.upstream
        return upstream.opened is well and self.recipe is recipe and upstream.horizons == horizons


class Pipeline:
    """Remembers its last run, so keep one for each well. One thread at a time may use it."""

    def __init__(self, steps: Sequence[Step] | None = None) -> None:
        # Is called after each step, and may raise Cancelled.
        self.between_steps: Callable[[], None] = lambda: None
        self._steps = all_steps() if steps is None else steps
        self._last: dict[str, StepRun] = {}
        self._last_with_defaults: dict[str, StepRun] = {}
        self._previewed: _Begun | None = None
        self._curves: dict[str, tuple[Floats, Curve]] = {}

    def run(
        self,
        well: Well,
        recipe: Recipe | None = None,
        horizons: tuple[Horizon, ...] = (),
        watcher: Watcher | None = None,
    ) -> Result:
        """A step runs once more for each zone in which something it reads differs."""

        def finish(begun: _Begun, kept: dict[str, StepRun]) -> Run:
            for step in begun.steps_to_come:
                self._take(begun.run, step, kept)
            for name in kept.keys() - begun.run.steps.keys():
                del kept[name]
            return begun.run

        def with_defaults() -> Run:
            earlier = [dict(self._last_with_defaults), self._last]
            begun = self._begin(well, settings.switches(), horizons, watcher, earlier)
            return finish(begun, self._last_with_defaults)

        begun, self._previewed = self._previewed, None
        if begun and begun.is_of(well, recipe, horizons):
            begun.run.upstream.watcher = watcher
        else:
            earlier = [dict(self._last), self._last_with_defaults]
            begun = self._begin(well, recipe or Recipe(), horizons, watcher, earlier)
        run = finish(begun, self._last)
        upstream, settings = run.upstream, run.upstream.settings
        findings = [
            *_set_aside(settings),
            *lost_in_well(run, self._steps, with_defaults),
            *lost_in_zones(run, self._steps),
            *switched_on_in_vain(run, self._steps),
        ]
        outcomes = _with_findings(_outcomes(run), findings)
        outputs = _outputs(run.taken, outcomes)
        _gather_parts(run.taken, outcomes)
        si = {name: values for name, values in upstream.curves.items() if name in outputs}
        derived = {
            name: self._curve(outputs[name], upstream.well.depth, values) for name, values in si.items()
        }
        passed = {name: values for name, values in upstream.curves.items() if name not in outputs}
        return Result(well, upstream.well, settings.recipe, horizons, derived, si, outcomes, passed)

    def preview(
        self, earlier: Result, recipe: Recipe, horizons: tuple[Horizon, ...], watcher: Watcher | None = None
    ) -> Result | None:
        """Runs only to the first milestone by which a curve differs from `earlier`. It is for display alone.

        Later curves are carried over as `stale`. None if there is no such milestone. `run` goes on from it.
        """
        milestones = methods_list("MILESTONES")
        self._previewed = None
        runs = [dict(self._last), self._last_with_defaults]
        begun = self._begin(earlier.source, recipe, horizons, watcher, runs)
        run = begun.run
        for step in begun.steps_to_come:
            self._take(run, step, self._last)
            if step.name in milestones and _differs(run, earlier):
                self._previewed = begun
                return (
                    self._laid_over(run, earlier) if run.upstream.well.depth is earlier.well.depth else None
                )
        return None

    def _begin(
        self,
        well: Well,
        recipe: Recipe,
        horizons: tuple[Horizon, ...],
        watcher: Watcher | None,
        earlier: list[dict[str, StepRun]],
    ) -> _Begun:
        parts = parts_by_name(horizons)
        settings = Settings(self._steps, recipe, set(parts))
        run = Run(Upstream(well, horizons, settings, watcher), parts, earlier)
        return _Begun(recipe, run, _in_order(self._steps, run))

    def _take(self, run: Run, step: Step, kept: dict[str, StepRun]) -> None:
        run.take(step)
        # Kept at once, so that a cancelled run's work is not lost.
        kept[step.name] = run.steps[step.name]
        self.between_steps()

    def _laid_over(self, run: Run, earlier: Result) -> Result:
        upstream = run.upstream
        outcomes = {name: by_zone for name, by_zone in _outcomes(run).items() if name in earlier.outcomes}
        outputs = _outputs([step for step in run.taken if not step.part_of], outcomes)
        si = {name: values for name, values in upstream.curves.items() if name in outputs}
        fresh = {name: self._curve(outputs[name], upstream.well.depth, values) for name, values in si.items()}
        later = (by_zone[None] for name, by_zone in earlier.outcomes.items() if name not in outcomes)
        stale = [curve for outcome in later for curve in outcome.shown.values()]
        stale += [curve for name, curve in earlier.derived.items() if name not in fresh]
        return replace(
            earlier,
            well=upstream.well,
            recipe=upstream.settings.recipe,
            horizons=upstream.horizons,
            derived=earlier.derived | fresh,
            si=earlier.si | si,
            outcomes=earlier.outcomes | outcomes,
            stale=frozenset(stale),
        )

    def _curve(self, output: Output, depth: Floats, values: Floats) -> Curve:
        known = self._curves.get(output.name)
        if (
            known is None
            or known[0] is not values
            or known[1].depth is not depth
            or known[1].unit != output.unit
            or known[1].description != output.description
        ):
            shown = values if from_si(1.0, output.unit) == 1 else from_si(values, output.unit)
            known = values, Curve(output.name, output.unit, depth, shown, description=output.description)
            self._curves[output.name] = known
        return known[1]


def _differs(run: Run, earlier: Result) -> bool:
    curves = run.upstream.curves
    return any(curves[name] is not values for name, values in earlier.si.items() if name in curves)


def _in_order(steps: Sequence[Step], run: Run) -> Iterator[Step]:
    """Each must be taken before the next is asked for."""
    schedules = [step.parts_due for step in steps if step.parts_due]
    for step in steps:
        yield step
        for parts_due in schedules:
            yield from parts_due(run.upstream, run.steps, step is steps[-1])


def _gather_parts(steps: Sequence[Step], outcomes: Outcomes) -> None:
    for step in steps:
        if step.part_of:
            part, whole = outcomes.pop(step.name)[None], outcomes[step.part_of][None]
            notes = [replace(note, code=note.code.replace(step.name, step.part_of)) for note in part.notes]
            outcomes[step.part_of][None] = replace(
                whole,
                curves=whole.curves | part.curves,
                notes=whole.notes + notes,
                tracks=whole.tracks + part.tracks,
                failed=whole.failed or part.failed,
            )


def _outputs(steps: Sequence[Step], outcomes: Outcomes) -> dict[str, Output]:
    outputs = {}
    for step in steps:
        described = outcomes[step.name][None].descriptions
        for output in step.outputs:
            own = described.get(output.name)
            outputs[output.name] = replace(output, description=own) if own else output
    return outputs


def _outcomes(run: Run) -> Outcomes:
    """Each run keeps the findings of the depths where its results stand."""
    outcomes: Outcomes = {}
    for name, done in run.steps.items():
        by_zone = outcomes[name] = {None: done.whole}
        if zones := done.zones:
            taken = (part for zone in zones for part in run.parts[zone])
            by_zone[None] = kept_within(done.whole, spans_between(taken))
        for zone, outcome in zones.items():
            by_zone[zone] = kept_within(outcome, [(part.top, part.base) for part in run.parts[zone]])
    return outcomes


def _with_findings(outcomes: Outcomes, findings: Iterable[Placed]) -> Outcomes:
    """Outcomes are copied, since a later run may take over the originals."""
    for step, zone, finding in findings:
        outcome = outcomes[step][zone]
        outcomes[step][zone] = replace(outcome, notes=[*outcome.notes, finding])
    return outcomes


def _set_aside(settings: Settings) -> Iterator[Placed]:
    for key, zones in settings.set_aside.items():
        step = key.partition(".")[0]
        message = f"{key} holds for the whole well, so its value in {', '.join(zones)} is set aside."
        action = "Set it for the whole well, or take it out of the zone."
        finding = Finding("warning", message, code=f"{step}.set_aside", action=action, controls=(key,))
        yield step, None, finding
