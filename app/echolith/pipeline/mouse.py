"""The declaration of a mouse tool: what a click or a drag in the tracks does to a step's parameters."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from echolith.model.curve import Curve
from echolith.model.display.figure import Changes
from echolith.pipeline.result import Result


@dataclass(frozen=True)
class Pick:
    """Where the mouse went down and came up, in metres, and the user's answer to the tool's question.

    `curve` is the one nearest the mouse, and `value` where the mouse came up on its scale, in its own unit.
    `parameters` are the step's own.
    """

    result: Result
    parameters: Any
    start: float
    end: float
    curve: Curve | None = None
    value: float = 0.0
    answer: str = ""

    @property
    def interval(self) -> tuple[float, float]:
        return min(self.start, self.end), max(self.start, self.end)


@dataclass(frozen=True)
class MouseTool:
    """`apply` may raise ParameterError to explain why a pick is of no use.

    With a `question`, the user is asked for a word after each pick; `answers` gives those to offer.
    """

    title: str
    hint: str
    gesture: Literal["click", "drag"]
    apply: Callable[[Pick], Changes]
    question: str = ""
    answers: Callable[[Result], Sequence[str]] | None = None
