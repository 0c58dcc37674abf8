"""A finding that the user has looked at and lives with, and how it is recognised again."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from echolith.model.report import Finding, Intervals

# m: an interval's ends move by a bed or so when a parameter is nudged.
_SLACK = 1.0
# A finding returns when more than this share of its depths is new.
_MOST_NEW = 0.1
# It also returns when a figure in its cause changes by more than this factor.
_MOST_CHANGE = 2.0
# A figure, but not the digits in a name such as T1.
_FIGURE = re.compile(r"(?<![\w.])\d+(?:,\d{3})*(?:\.\d+)?")


@dataclass(frozen=True)
class Accepted:
    """The finding as it stood. Its message tells apart those of one code, such as two curves' spikes."""

    code: str
    message: str
    intervals: Intervals = ()

    def __post_init__(self) -> None:
        if any(len(interval) != 2 for interval in self.intervals):
            raise ValueError("an accepted finding's interval is not a top and a base")

    @classmethod
    def of(cls, finding: Finding) -> "Accepted":
        return cls(finding.code, finding.message, finding.intervals)

    def covers(self, finding: Finding) -> bool:
        return (
            finding.code == self.code
            and _same_cause(finding.message, self.message)
            and _same_depths(finding.intervals, self.intervals)
        )


def marked(findings: Iterable[Finding], accepted: tuple[Accepted, ...]) -> list[Finding]:
    """The findings, with `accepted` set on those that are."""
    return [
        replace(finding, accepted=True) if any(one.covers(finding) for one in accepted) else finding
        for finding in findings
    ]


def _wording(message: str) -> str:
    """Without its figures, or the plurals that follow from them."""
    return re.sub(r"s\b", "", _FIGURE.sub("#", message))


def _figures(message: str) -> list[float]:
    return [float(figure.replace(",", "")) for figure in _FIGURE.findall(message)]


def _same_cause(now: str, then: str) -> bool:
    pairs = zip(_figures(now), _figures(then), strict=False)
    return _wording(now) == _wording(then) and all(max(pair) <= _MOST_CHANGE * min(pair) for pair in pairs)


def _widened(intervals: Intervals) -> list[tuple[float, float]]:
    spans: list[tuple[float, float]] = []
    for top, base in sorted(intervals):
        if spans and top - _SLACK <= spans[-1][1]:
            spans[-1] = spans[-1][0], max(spans[-1][1], base + _SLACK)
        else:
            spans.append((top - _SLACK, base + _SLACK))
    return spans


def _same_depths(now: Intervals, then: Intervals) -> bool:
    if not now or not then:
        return now == then
    spans = _widened(now)
    seen = _widened(tuple(_widened(then)))
    shared = sum(max(min(base, end) - max(top, start), 0) for top, base in spans for start, end in seen)
    return shared >= (1 - _MOST_NEW) * sum(base - top for top, base in spans)
