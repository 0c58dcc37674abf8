"""Lithology from velocity alone, once it is calibrated for an area."""

import csv
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from echolith.arrays import Floats
from echolith.bundled import RESOURCES
from echolith.pipeline.parameters import quantity, text

_LEBA_CLASSES = {
    "claystone": "shale",
    "clay shale": "shale",
    "marly limestone": "marl",
    "rock salt": "halite",
}
_BEYOND_ENDS = 0.12


@dataclass(frozen=True)
class VelocityRange:
    rock: str = text("Class", "", "A built-in class, or any name.")
    low: float = quantity("From", 0, "m/s", (0, 10000), "The least velocity.")
    high: float = quantity("To", 10000, "m/s", (0, 10000), "The greatest.")


def ranges_around(beds: Iterable[tuple[float, str]]) -> tuple[VelocityRange, ...]:
    """From beds' velocities and classes. Two classes meet half-way between their nearest beds."""
    groups = [(name, [v for v, _ in own]) for name, own in groupby(sorted(beds), key=lambda bed: bed[1])]
    meetings = [(slower[-1] + faster[0]) / 2 for (_, slower), (_, faster) in pairwise(groups)]
    edges = [groups[0][1][0] * (1 - _BEYOND_ENDS), *meetings, groups[-1][1][-1] * (1 + _BEYOND_ENDS)]
    return tuple(
        VelocityRange(name, round(low), round(high))
        for (name, _), (low, high) in zip(groups, pairwise(edges), strict=True)
    )


def leba_ranges() -> tuple[VelocityRange, ...]:
    with (RESOURCES / "examples" / "leba_horizons.csv").open(encoding="utf-8", newline="") as table:
        return ranges_around(
            (float(row["velocity [m/s]"]), _LEBA_CLASSES.get(row["rock"], row["rock"]))
            for row in csv.DictReader(table)
        )


def range_of(velocity: Floats, ranges: Sequence[VelocityRange]) -> tuple[Floats, Floats]:
    """Each sample's place in `ranges`, or -1, and a confidence: 1 at its middle, half at its ends."""
    found, confidence = np.where(np.isnan(velocity), np.nan, -1.0), velocity * 0
    for index, own in reversed(list(enumerate(ranges))):
        inside = (velocity >= own.low) & (velocity < own.high)
        found[inside] = index
        confidence[inside] = 1 - np.abs(velocity[inside] - (own.low + own.high) / 2) / (own.high - own.low)
    return found, confidence
