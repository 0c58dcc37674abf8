"""Finds the arrays that a file spreads over columns NAME[1], NAME[2]..., and their timing."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

_ELEMENT = re.compile(r"(.+?)\s*\[(\d{1,6})\]")
# Two such columns are more often two runs of one log.
_FEWEST_ELEMENTS = 3
# As a fraction of the interval: times are rounded when they are written.
_TIME_SLACK = 0.1


def array_groups(names: Mapping[int, str]) -> dict[str, list[int]]:
    """The places of each array's columns, in the order of its samples. `names` are by place."""
    groups: dict[str, list[tuple[int, int]]] = {}
    for place, name in names.items():
        if match := _ELEMENT.fullmatch(name):
            groups.setdefault(match[1], []).append((int(match[2]), place))
    return {
        name: [place for _, place in sorted(group)]
        for name, group in groups.items()
        if len(group) >= _FEWEST_ELEMENTS
    }


def even_timing(times: Sequence[float | None]) -> tuple[float, float] | None:
    """The start and the interval of evenly spaced times. One time on every sample is the interval itself."""
    known = np.array(times, dtype=np.float64)
    start = float(known[0])
    if start > 0 and (known == start).all():
        return 0.0, start
    interval = float(known[-1] - start) / (len(known) - 1)
    misfit = np.abs(known - start - interval * np.arange(len(known))).max()
    return (start, interval) if misfit < _TIME_SLACK * interval else None
