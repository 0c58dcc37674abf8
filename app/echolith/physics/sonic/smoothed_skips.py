"""Skips and noise triggers in a compensated log, which has smoothed their edges. All values are in SI.

A bed shows on the other logs too, and a fault of the sonic doesn't.
"""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats, runs_of
from echolith.physics.along_hole import Sampling
from echolith.physics.log_prediction import DEVIATION_PER_MEDIAN, HOST_LENGTH, predict_log, running_level
from echolith.physics.sonic.bed_evidence import OtherLogs, Verdict, judge

# s/m: no rock is faster. Dolomite reads 143 µs/m.
FASTEST_ROCK = 125e-6
# s/m: a head wave is never slower than the mud, and light oil-based mud reads about this.
SLOWEST_ROCK = 750e-6
# m: the prediction's scatter is measured over this length.
_SCATTER_LENGTH = 40.0
# Robust deviations from the prediction that make a suspect.
_SUSPECT_SCATTERS = 4.0
# Soft rock varies by this share of its slowness with little sign on the other logs.
_LEAST_SHARE = 0.18
# A fault reaches as far as the misfit is over this share of the least height, and over one deviation.
_EDGE_SHARE = 0.35
# m: how far a logging unit's smoothing spreads an edge.
_SMOOTHING = 0.35
# The sonic must itself leave the host rock by this share of the misfit, or another log is the one at fault.
_OWN_SHARE = 0.5


@dataclass(frozen=True, eq=False)
class Expectation:
    """The slowness that the other logs lead one to expect, and its robust deviation."""

    slowness: Floats
    scatter: Floats


@dataclass(frozen=True, eq=False)
class Suspects:
    """Samples that stand out, by what they proved to be. `undecided` ones have no log to vouch for them."""

    faults: Flags
    beds: Flags
    undecided: Flags


def impossible(slowness: Floats) -> Flags:
    return (slowness < FASTEST_ROCK) | (slowness > SLOWEST_ROCK)


def expect(sampling: Sampling, slowness: Floats, others: OtherLogs) -> Expectation:
    target = np.log(np.where(slowness > 0, slowness, np.nan))
    expected = np.exp(predict_log(sampling, target, others.predictors()))
    scatter = DEVIATION_PER_MEDIAN * running_level(sampling, np.abs(slowness - expected), _SCATTER_LENGTH)
    return Expectation(expected, scatter)


def _extent(sampling: Sampling, misfit: Floats, start: int, end: int, edge: float) -> slice:
    """The run less any low shoulder, which is rock that was predicted badly, and with its fading edges."""
    core = np.flatnonzero(misfit[start:end] > 0.3 * misfit[start:end].max())
    spread = max(sampling.rows_in(_SMOOTHING), 1)
    start, end = max(start, start + core[0] - spread), min(end, start + core[-1] + 1 + spread)
    if sampling.step < _SMOOTHING:
        start -= start > 0 and misfit[start] - misfit[start - 1] > edge and misfit[start - 1] > edge / 3
        end += end < len(misfit) and misfit[end - 1] - misfit[end] > edge and misfit[end] > edge / 3
    return slice(int(start), int(end))


def find_suspects(
    sampling: Sampling,
    slowness: Floats,
    expected: Expectation,
    others: OtherLogs,
    height: float,
    length: float,
) -> Suspects:
    """Judges each excursion of at least `height` from the expected slowness that is at most `length` long."""
    found = {verdict: np.zeros(len(slowness), dtype=bool) for verdict in Verdict}
    excursion = slowness - running_level(sampling, slowness, HOST_LENGTH)
    least = np.maximum(_SUSPECT_SCATTERS * expected.scatter, _LEAST_SHARE * expected.slowness).clip(height)
    edge = np.maximum(_EDGE_SHARE * height, expected.scatter)
    beyond = impossible(slowness)
    for sign in (1, -1):
        misfit = sign * (slowness - expected.slowness)
        stands_out = (misfit > least) & (sign * excursion > _OWN_SHARE * misfit)
        seeds = np.pad(np.cumsum(stands_out | (beyond & (misfit > height))), (1, 0))
        starts, ends = runs_of((misfit > edge) | (beyond & (misfit > 0)))
        seeded = seeds[ends] > seeds[starts]
        for start, end in zip(starts[seeded], ends[seeded], strict=True):
            rows = _extent(sampling, misfit, start, end, edge[start])
            if np.ptp(sampling.depth[rows]) > length:
                continue
            peak = sign * misfit[rows].max()
            verdict = Verdict.FAULT if beyond[rows].any() else judge(sampling, slowness, rows, peak, others)
            found[verdict][rows] = True
    return Suspects(found[Verdict.FAULT], found[Verdict.BED], found[Verdict.UNDECIDED])


def mended(sampling: Sampling, slowness: Floats, expected: Floats, faults: Flags) -> Floats:
    """At each fault, the expected slowness, tied to the sound samples on both sides."""
    sound = ~faults & np.isfinite(slowness + expected) & ~impossible(slowness)
    if not sound.any():
        return expected[faults]
    tie = np.interp(sampling.depth[faults], sampling.depth[sound], (slowness / expected)[sound])
    return np.clip(expected[faults] * tie, FASTEST_ROCK, SLOWEST_ROCK)
