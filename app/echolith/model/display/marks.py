"""What a step draws on the tracks beside its curves, and what the mouse can do to it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from echolith.model.display.figure import Changes

ON_DEPTH_TRACK = "depth"


@dataclass(frozen=True)
class Mark:
    """Depths are in metres. `on` are the roles or curve names whose tracks show it; none means every track.

    A `line` or an `arrow` stands at `top`, a `tie` leads from `top` to `base`, and a `hatch` or a `bar` spans
    them. `moved` gives the changes that put it at another depth, and `removed` those that take it away.
    """

    kind: Literal["line", "arrow", "tie", "hatch", "bar"]
    top: float
    base: float | None = None
    label: str = ""
    on: tuple[str, ...] = ()
    colour: str = "#5e35b1"
    moved: Callable[[float], Changes] | None = field(default=None, compare=False)
    removed: Callable[[], Changes] | None = field(default=None, compare=False)
