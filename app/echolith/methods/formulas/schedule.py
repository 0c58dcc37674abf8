"""Runs each formula as early among the steps as its curves allow."""

from collections.abc import Collection, Iterator
from functools import cache, partial

from echolith.methods.formulas.compute import compute, editing_steps
from echolith.methods.formulas.sources import DEPTH_NAMES, Sources
from echolith.methods.formulas.table import (
    Definition,
    FormulaParameters,
    curves_used,
    definitions_of,
    role_of,
    unit_of,
)
from echolith.pipeline.catalogue import all_steps, parse_value
from echolith.pipeline.running.upstream import Upstream
from echolith.pipeline.step import Output, Step

_EDITS = "edits.rows"
_REBUILDING_STEP = "sonic_edits"


@cache
def _last_givers() -> dict[str, str]:
    """A formula waits for the last step that may improve a curve."""
    return {output.name: step.name for step in all_steps() for output in step.outputs}


def _still_to_rebuild(upstream: Upstream, done: Collection[str]) -> list[str]:
    """The logs that an edit rebuilds, which happens only once the sonic is corrected."""
    if _REBUILDING_STEP in done:
        return []
    edits = parse_value(_EDITS, upstream.settings.recipe.values.get(_EDITS, []))
    return [edit.curve for edit in edits if edit.action == "rebuild"]


def _as_step(name: str, definition: Definition) -> Step:
    """One with a role joins the logs, and is listed among them."""
    outputs = () if role_of(definition) else (Output(name, unit_of(definition), ""),)
    return Step(
        f"{STEP.name}:{name}",
        name,
        STEP.group,
        partial(compute, name),
        FormulaParameters,
        outputs=outputs,
        passes=(name,),
        by_zone=False,
        part_of=STEP.name,
    )


def due(upstream: Upstream, done: Collection[str], last: bool) -> Iterator[Step]:
    settings = upstream.settings
    if not settings.recipe.zones and not settings.changed_keys(FormulaParameters):
        return
    zones = (None, *sorted(settings.zones_overriding(FormulaParameters)))
    definitions = definitions_of({zone: settings.parameters(FormulaParameters, zone) for zone in zones})
    if not definitions or not (last or editing_steps()[-1] in done):
        return
    sources = Sources(upstream.stages, definitions)
    unfinished = [sources.log(name) for name in _still_to_rebuild(upstream, done)]

    def is_known(name: str) -> bool:
        if (computed := sources.computed(name)) in definitions:
            return f"{STEP.name}:{computed}" in done
        if last or name in DEPTH_NAMES:
            return True
        if computed:
            return _last_givers().get(computed) in done
        return sources.log(name) not in (None, *unfinished)

    waiting = {
        name: curves_used(own) for name, own in definitions.items() if f"{STEP.name}:{name}" not in done
    }

    def is_ready(name: str) -> bool:
        """One that replaces a derived curve follows the steps that give it."""
        in_turn = last or name not in _last_givers() or _last_givers()[name] in done
        return in_turn and all(map(is_known, waiting[name]))

    while ready := list(filter(is_ready, waiting)):
        for name in ready:
            del waiting[name]
            yield _as_step(name, definitions[name])
    # What still waits at the end hangs on a circle, and says so.
    for name in waiting if last else ():
        yield _as_step(name, definitions[name])


STEP = Step(
    "formulas",
    "Formulas",
    "Formulas",
    lambda context, parameters: None,
    FormulaParameters,
    equation="Each curve is its expression, with curves in their metric units",
    assumptions="Where a curve that it uses is missing, so is the formula.",
    enabled=None,
    local=True,
    parts_due=due,
)
