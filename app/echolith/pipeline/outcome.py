"""What a step declares that it gives, and what a run of it gave."""

from dataclasses import dataclass, field
from typing import Any, Protocol

from echolith.arrays import Floats
from echolith.model.curve import Curve
from echolith.model.display.layout import Track
from echolith.model.display.marks import Mark
from echolith.model.lithology import Lithology
from echolith.model.report import Finding
from echolith.model.well import Well
from echolith.pipeline.parameters import Spec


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


class Declared(Protocol):
    """A `Step` without its code, for the parts of the engine that the code itself uses."""

    @property
    def name(self) -> str: ...
    @property
    def parameters(self) -> type: ...
    @property
    def enabled(self) -> bool | None: ...
    @property
    def inputs(self) -> tuple[str, ...]: ...
    @property
    def outputs(self) -> tuple[Output, ...]: ...
    @property
    def passes(self) -> tuple[str, ...]: ...
    @property
    def specs(self) -> dict[str, Spec]: ...


@dataclass(frozen=True)
class Estimate:
    """The value that a step chose for a parameter left on auto (as it would receive it), and from what."""

    value: Any
    reason: str


@dataclass(eq=False)
class Outcome:
    """One run of a step with one set of parameters.

    Its curves start at `first_row` of the well; the `empty` ones have no value at all.
    """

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
    failed: bool = False
    first_row: int = 0
    empty: set[str] = field(default_factory=set)
    levels: dict[str, tuple[str, ...]] = field(default_factory=dict)
