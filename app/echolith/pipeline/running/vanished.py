"""Warns where a setting has cost the user a curve."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from echolith.model.report import Finding
from echolith.pipeline.outcome import Outcome
from echolith.pipeline.running.evaluation import Memo
from echolith.pipeline.running.run import Run, StepRun
from echolith.pipeline.running.window import rows_between
from echolith.pipeline.running.zones import extent_of
from echolith.pipeline.step import Step

# The finding, with the step and the zone that it belongs to.
Placed = tuple[str, str | None, Finding]


def _with_values(run: Run, steps: Sequence[Step]) -> list[str]:
    names = dict.fromkeys(output.name for step in steps for output in step.outputs)
    curves = run.upstream.curves
    return [name for name in names if name in curves and not np.isnan(curves[name]).all()]


def _settings_behind(run: Run) -> dict[str, set[str]]:
    """For each step, the user's settings that reach it, directly or through what it read."""
    behind: dict[str, set[str]] = {}
    origins: dict[object, set[str]] = {}
    for name, done in run.steps.items():
        keys = behind[name] = set()
        for kind, key, _ in done.memos[None].reads:
            if kind == "parameters":
                keys |= run.upstream.settings.changed_keys(key)
            elif origins:
                keys.update(origins.get((kind, key), ()))
        if not keys and not origins:
            continue
        for curve in done.whole.curves:
            origins["curve", curve] = keys
        if done.whole.product is not None:
            origins["product", type(done.whole.product)] = keys
        for role in _roles_edited(done):
            origins["log", role] = keys | origins.get(("log", role), set())
    return behind


def _roles_edited(done: StepRun) -> set[str]:
    if done.whole.well is None:
        return set()
    return {curve.role for curve in set(done.before.curves) ^ set(done.whole.well.curves) if curve.role}


def _roles_emptied(done: StepRun) -> set[str]:
    edited = done.whole.well
    left = {role: edited.by_role(role) for role in _roles_edited(done)} if edited else {}
    return {role for role, curve in left.items() if curve is None or curve.extent is None}


def _falls_short(memo: Memo, emptied: set[str]) -> bool:
    lacks_log = any(("log", role, None) in memo.reads for role in emptied)
    return bool(memo.outcome.missing or memo.outcome.empty or lacks_log)


def _given(outcome: Outcome) -> set[str]:
    return set(outcome.curves) - outcome.empty


def _warning(step: str, lost: Iterable[str], keys: set[str], outcome: Outcome, cause: str = "") -> Finding:
    controls = tuple(sorted(keys))
    need = f": this step needs {outcome.missing}" if outcome.missing else ""
    return Finding(
        "warning",
        f"There is no {', '.join(lost)} {cause or 'with ' + ' and '.join(controls) + ' as set'}{need}.",
        code=f"{step}.vanished",
        action="Change the setting, or put it back to its default.",
        controls=controls,
    )


def lost_in_well(run: Run, steps: Sequence[Step], with_defaults: Callable[[], Run]) -> Iterator[Placed]:
    """The well is run with its defaults only if a step that a setting reaches has fallen short."""
    behind = _settings_behind(run)
    emptied = {role for done in run.steps.values() for role in _roles_emptied(done)}
    short = {name: done.whole for name, done in run.steps.items() if _falls_short(done.memos[None], emptied)}
    suspects = [name for name in short if behind[name] and any(step.name == name for step in steps)]
    if not suspects:
        return
    usual, given = with_defaults(), _with_values(run, steps)
    lost = [name for name in _with_values(usual, steps) if name not in given]
    blamed: set[str] = set()
    for name in suspects:
        own = [curve for curve in lost if curve in _given(usual.steps[name].whole) - _given(short[name])]
        if own and not behind[name] & blamed:
            # The first warning names what was lost downstream, too.
            yield name, None, _warning(name, own if blamed else lost, behind[name], short[name])
            blamed |= behind[name]


def switched_on_in_vain(run: Run, steps: Sequence[Step]) -> Iterator[Placed]:
    """A step that asks for a parameter has its own warning."""
    for step in steps:
        for zone, memo in run.steps[step.name].memos.items() if step.enabled is False else ():
            outcome = memo.outcome
            asked_here = zone is None or run.steps[step.name].whole.switched_off
            if asked_here and outcome.missing and not outcome.missing.ask and step.outputs:
                names = [step.outputs[0].name]
                cause = f"although {step.name} is switched on"
                yield step.name, zone, _warning(step.name, names, {f"{step.name}.enabled"}, outcome, cause)


def _zone_keys(run: Run, zone: str, memo: Memo) -> set[str]:
    """The zone's settings that the step read; if there are none, the cause lies in an earlier step."""
    settings = run.upstream.settings
    own = (settings.changed_keys(key, zone) for kind, key, _ in memo.reads if kind == "parameters")
    return set().union(*own) or set(settings.recipe.zones[zone])


def lost_in_zones(run: Run, steps: Sequence[Step]) -> Iterator[Placed]:
    """Curves that the whole well's run gives in a zone, and the zone's own run doesn't."""
    for step in steps if run.upstream.settings.recipe.zones else ():
        name, done = step.name, run.steps[step.name]
        depth = done.before.depth
        for zone, outcome in done.zones.items():
            if outcome.switched_off or outcome.failed or not extent_of(run.parts[zone], depth):
                continue
            rows = [rows_between(depth, part.top, part.base) for part in run.parts[zone]]
            lost = [
                curve
                for curve, values in done.whole.curves.items()
                if curve not in (*_given(outcome), *step.passes)
                and any(not np.isnan(values[own]).all() for own in rows)
                and all(np.isnan(done.curves[curve][own]).all() for own in rows)
            ]
            if lost:
                yield name, zone, _warning(name, lost, _zone_keys(run, zone, done.memos[zone]), outcome)
