"""Proposes where one well's horizons lie in another."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.errors import EcholithError
from echolith.methods.borehole.open_hole import without_cased
from echolith.model.display.scales import convention_for
from echolith.physics.field.warping import Logs, warp
from echolith.pipeline.result import Result

USUAL_CURVES = ("gamma", "DT_COR", "density", "neutron", "resistivity")
CONFIDENT = 0.6
_FEWEST_SAMPLES = 20


@dataclass(frozen=True)
class Suggestion:
    name: str
    depth: float
    confidence: float


def _in_open_hole(result: Result, source: str) -> Floats | None:
    log, cased = result.values(source), result.si.get("CASED")
    return None if log is None else without_cased(log, cased)


def suggest(source: Result, target: Result, curves: Sequence[str] = USUAL_CURVES) -> list[Suggestion]:
    """One for each horizon that lies within the source's logs."""
    pairs = []
    for name in curves:
        one, other = (_in_open_hole(result, name) for result in (source, target))
        if (
            one is None
            or other is None
            or min(np.isfinite(log).sum() for log in (one, other)) < _FEWEST_SAMPLES
        ):
            continue
        first, second = source.find(name), target.find(name)
        assert first
        assert second
        if convention_for(first).get("log"):
            one, other = (np.log10(np.maximum(log, 1e-3)) for log in (one, other))
        elif first.relative and first.unit != second.unit:
            one, other = ((log - np.nanmean(log)) / (np.nanstd(log) or 1) for log in (one, other))
        pairs.append((one, other))
    if not pairs:
        raise EcholithError(f"{source.well.name} and {target.well.name} share none of those curves")
    logs = (
        Logs(result.well.depth, np.array(own))
        for result, own in zip((source, target), zip(*pairs, strict=True), strict=True)
    )
    picks = warp(next(logs), next(logs), [horizon.depth for horizon in source.horizons])
    return [
        Suggestion(horizon.name, round(depth, 2), confidence)
        for horizon, (depth, confidence) in zip(source.horizons, picks, strict=True)
        if np.isfinite(depth)
    ]
