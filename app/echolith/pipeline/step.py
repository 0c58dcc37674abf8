"""The declaration of a step."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from echolith.pipeline.context import Context
from echolith.pipeline.mouse import MouseTool
from echolith.pipeline.outcome import Estimate, Missing, Outcome, Output
from echolith.pipeline.parameters import Spec, Switch, specs_of
from echolith.pipeline.running.upstream import Upstream

__all__ = ["Estimate", "Missing", "NoParameters", "Outcome", "Output", "Step"]


@dataclass(frozen=True)
class NoParameters:
    pass


@dataclass(frozen=True, eq=False)
class Step:
    """`run(context, parameters)` reads logs and earlier results from the context and puts its own there.

    `inputs` are the roles and derived curves that it may read. `enabled` is None for a step that is always
    on, else whether it starts switched on. `group` decides its section in the panel, where its mouse
    `tools` and the titles in `reports` become buttons. `passes` are curves for later steps alone.

    A step that is not `by_zone` runs for the whole well only. A zone's run of a `local` one sees just the
    zone and a margin, and asks `context.overall` for whatever depends on the whole well.

    A step whose curves the recipe names runs in parts, between the others. After each step,
    `parts_due(upstream, names of the steps done, whether that was the last)` gives those that can run now.
    Each is `part_of` it, and their outcomes become its own.
    """

    name: str
    title: str
    group: str
    run: Callable[[Context, Any], None]
    parameters: type = NoParameters
    inputs: tuple[str, ...] = ()
    outputs: tuple[Output, ...] = ()
    equation: str = ""
    assumptions: str = ""
    enabled: bool | None = True
    tools: tuple[MouseTool, ...] = ()
    reports: tuple[str, ...] = ()
    passes: tuple[str, ...] = ()
    by_zone: bool = True
    local: bool = False
    parts_due: Callable[[Upstream, Collection[str], bool], Iterable["Step"]] | None = None
    part_of: str = ""

    @cached_property
    def specs(self) -> dict[str, Spec]:
        """Every parameter by name, with the step's own switch."""
        specs = specs_of(self.parameters)
        if self.enabled is not None:
            switch = Switch(
                label=self.title, default=self.enabled, help="Switch the step off for comparison."
            )
            specs = {"enabled": switch, **specs}
        return specs if self.by_zone else {name: replace(spec, by_zone=False) for name, spec in specs.items()}
