"""The declaration of a step, and what a run of it gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from echolith.arrays import Floats
from echolith.model.curve import Curve
from echolith.model.display.layout import Track
from echolith.model.display.marks import Mark
from echolith.model.lithology import Lithology
from echolith.model.report import Finding
from echolith.model.well import Well
from echolith.pipeline.mouse import MouseTool
from echolith.pipeline.parameters import Spec, Switch, specs_of

if TYPE_CHECKING:
    from echolith.pipeline.context import Context


class Missing(Exception):
    """A step can't run on this well. The message completes "Needs ...".

    `ask` names the parameters (`step.name`) that the user could give to let it run.
    """

    def __init__(self, what: str, ask: tuple[str, ...] = ()) -> None:
        super().__init__(what)
        self.ask = ask


@dataclass(frozen=True)
class Output:
    """A derived curve. `unit` is its metric unit. `discrete` curves hold flags or codes."""

    name: str
    unit: str
    description: str
    discrete: bool = False


@dataclass(frozen=True)
class NoParameters:
    pass


@dataclass(frozen=True, eq=False)
class Step:
    """`run(context, parameters)` reads logs and earlier results from the context and puts its own there.

    `inputs` are the roles and derived curves that it may read. `enabled` is None for a step that is always
    on, else whether it starts switched on. `group` is its section in the panel, where its mouse
    `tools` and the titles in `reports` become buttons.
    """

    name: str
    title: str
    group: str
    run: Callable[["Context", Any], None]
    parameters: type = NoParameters
    inputs: tuple[str, ...] = ()
    outputs: tuple[Output, ...] = ()
    equation: str = ""
    assumptions: str = ""
    enabled: bool | None = True
    tools: tuple[MouseTool, ...] = ()
    reports: tuple[str, ...] = ()

    @property
    def specs(self) -> dict[str, Spec]:
        """Every parameter by name, with the step's own switch."""
        if self.enabled is None:
            return specs_of(self.parameters)
        switch = Switch(label=self.title, default=self.enabled, help="Switch the step off for comparison.")
        return {"enabled": switch, **specs_of(self.parameters)}


@dataclass(frozen=True)
class Estimate:
    """The value that a step chose for a parameter left on auto (as it would receive it), and from what."""

    value: Any
    reason: str


@dataclass(eq=False)
class Outcome:
    """One run of a step with one set of parameters."""

    curves: dict[str, Floats] = field(default_factory=dict)
    descriptions: dict[str, str] = field(default_factory=dict)
    shown: dict[str, Curve] = field(default_factory=dict)
    marks: list[Mark] = field(default_factory=list)
    tracks: tuple[Track, ...] = ()
    hidden: bool = False
    well: Well | None = None
    product: Any = None
    legend: tuple[Lithology, ...] = ()
    notes: list[Finding] = field(default_factory=list)
    estimates: dict[str, Estimate] = field(default_factory=dict)
    unused: set[str] = field(default_factory=set)
    missing: Missing | None = None
    switched_off: bool = False
