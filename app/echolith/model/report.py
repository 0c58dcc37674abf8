"""What was assumed, repaired or left out while reading a file or running a step."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from echolith.arrays import Flags, Floats, Indices, runs_of

Severity = Literal["info", "warning", "error"]
# Pairs of top and base, as measured depths in metres.
Intervals = tuple[tuple[float, float], ...]

# More intervals than this can't be gone through, so the closest are joined.
_MOST_INTERVALS = 200


@dataclass(frozen=True)
class Setting:
    """A value for the parameter `step.name`, as it would be typed. Without a zone it is the whole well's."""

    key: str
    value: str
    zone: str | None = None


@dataclass(frozen=True)
class Finding:
    """`info` is routine, `warning` a repair or guess worth checking, `error` data that was not used.

    `code`, such as `shale.vanished`, never changes between releases, though the message may. Without
    `intervals` it concerns the whole well. `action` says what the user can do, and `controls` are the
    parameters (`step.name`) that settle it. `remedy` is the settings that would, which only the user applies.
    `accepted` says that the project has it marked as looked at.
    """

    severity: Severity
    message: str
    line: int | None = None
    code: str = ""
    intervals: Intervals = ()
    action: str = ""
    controls: tuple[str, ...] = ()
    remedy: tuple[Setting, ...] = ()
    accepted: bool = field(default=False, compare=False, metadata={"stored": False})

    def __str__(self) -> str:
        return f"{self.severity}: {f'line {self.line}: ' if self.line else ''}{self.message}"


def intervals_of(depth: Floats, flagged: Flags) -> Intervals:
    """From the first to the last depth of each run of flagged samples."""
    starts, stops = runs_of(flagged)
    tops, bases = depth[starts], depth[stops - 1]
    if len(tops) > _MOST_INTERVALS:
        widest = np.argsort(tops[1:] - bases[:-1], kind="stable")[1 - _MOST_INTERVALS :]
        breaks = np.sort(widest)
        tops, bases = tops[np.r_[0, breaks + 1]], bases[np.r_[breaks, -1]]
    return tuple(zip(tops.tolist(), bases.tolist(), strict=True))


def intervals_of_rows(depth: Floats, rows: Indices | Flags) -> Intervals:
    """As `intervals_of`, for rows of a file, whose depths may be in any order, repeated or NaN."""
    ordered = np.unique(depth[np.isfinite(depth)])
    return intervals_of(ordered, np.isin(ordered, depth[rows]))
