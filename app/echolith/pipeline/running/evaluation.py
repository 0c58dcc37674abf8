"""One run of a step, and the record of what it read."""

import logging
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from echolith.arrays import Floats
from echolith.errors import Cancelled, EcholithError
from echolith.model.report import Finding
from echolith.pipeline.context import Context
from echolith.pipeline.outcome import Missing, Outcome
from echolith.pipeline.running.upstream import Kept, Read, Upstream
from echolith.pipeline.running.window import Window
from echolith.pipeline.step import Step

log = logging.getLogger(__name__)
# The finding tells the user. Without a handler, Python would print the traceback as well.
log.addHandler(logging.NullHandler())


@dataclass(eq=False)
class Memo:
    """`span` is the top and base of the window that it ran on, if it did."""

    reads: dict[Read, Any]
    outcome: Outcome
    span: tuple[float, float, int] | None = None
    kept: Kept = field(default_factory=dict)

    def holds(self, upstream: Upstream, window: Window | None) -> bool:
        return self.span == _span(window) and upstream.still_gives(self.reads)


def _span(window: Window | None) -> tuple[float, float, int] | None:
    return None if window is None else (window.top, window.base, window.rows.start)


def _is_empty(values: Floats) -> bool:
    """A few samples nearly always settle it."""
    return all(map(math.isnan, values[:: len(values) // 8 + 1].tolist())) and bool(np.isnan(values).all())


def evaluate(step: Step, upstream: Upstream, zone: str | None, window: Window | None, earlier: Kept) -> Memo:
    """A step that raises gives nothing but a finding, so that the others still run."""
    context = Context(step, upstream, zone, window, earlier)
    try:
        # Missing and unphysical samples become NaN by design.
        with np.errstate(invalid="ignore", divide="ignore"):
            step.run(context, context.parameters(step.parameters))
    except Missing as missing:
        context.outcome.missing = missing.with_traceback(None)
    except Cancelled:
        raise
    except Exception as error:
        log.exception("The step %s failed", step.name)
        context.outcome = Outcome(notes=[_failure(step, error)], failed=True)
    outcome = context.outcome
    outcome.empty = {name for name, values in outcome.curves.items() if _is_empty(values)}
    return Memo(context.reads, outcome, _span(window), context.kept)


def _failure(step: Step, error: Exception) -> Finding:
    action = "Switch the step off or undo the last change, and report this as a fault in Echolith."
    if isinstance(error, MemoryError):
        cause, action = "there is not enough memory", "Close other wells, or resample to a longer step."
    elif isinstance(error, EcholithError):
        cause, action = str(error), "Put that right, or switch the step off."
    else:
        cause = f"{type(error).__name__}: {error}"
    message = f"The step failed and gave nothing: {' '.join(cause.split())}"
    return Finding("error", message, code=f"{step.name}.failed", action=action)
