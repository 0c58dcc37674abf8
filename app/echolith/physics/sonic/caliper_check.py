"""Judges a caliper by the cavern signal of the sonic tool that it is to correct."""

from enum import Enum

import numpy as np

from echolith.arrays import Flags, Floats, zero_if_missing
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.depth_derived import CavernSignal
from echolith.physics.sonic.resampling import noise_of, running_mean

# In m: the two corrections are compared over this length, about one flank of a cavern.
_WINDOW = 1.5
# The share of a cavern's effect by which the two may differ, as both take the legs as straight.
_TOLERANCE = 0.07
# The caliper loses its say between these multiples of the variance that is expected of the difference.
_DOUBTED, _REJECTED = 2.0, 4.0
# A caliper that fails in more than this share of the caverns is not trusted in the rest.
_MOST_FAILING = 0.5
# In s/m: a smaller effect is no cavern.
_CAVERN = 4e-6
# In m: a caliper this close to its largest reading has its arms fully open.
_FULLY_OPEN = 0.001


class Fault(Enum):
    SATURATED = "it is at the end of its range in the caverns"
    NOISY = "it is noisy"
    RIDING = "it shows caverns that the times don't, as when the tool rides the wall"
    FLAT = "it misses caverns that the times show"
    GROWN = "the times show larger caverns: they grew between the runs, or the mud is slower"
    SHRUNK = "the times show smaller caverns: they grew between the runs, or the mud is faster"
    UNRELATED = "its caverns are not where the times show them, as when it is off depth"


def distrust(sampling: Sampling, signal: CavernSignal, predicted: Floats) -> Floats:
    """From 0 where the caliper's `predicted` effect matches the signal, to 1 where it plainly doesn't."""
    expected = signal.variance + (_TOLERANCE * signal.effect) ** 2
    excess = running_mean(sampling, (predicted - signal.effect) ** 2 / expected, _WINDOW)
    return zero_if_missing(np.clip((excess - _DOUBTED) / (_REJECTED - _DOUBTED), 0, 1))


def failing_share(signal: CavernSignal, predicted: Floats, distrusted: Floats) -> float:
    """Of the samples at which either sees a cavern."""
    least = max(_CAVERN, 4 * signal.noise)
    caverned = np.maximum(np.abs(predicted), np.abs(signal.effect)) > least
    return float(distrusted[caverned].mean()) if caverned.any() else 0.0


def is_useless(share: float) -> bool:
    return share > _MOST_FAILING


def diagnose(signal: CavernSignal, predicted: Floats, caliper: Floats, rows: Flags) -> Fault:
    """The likeliest reason why the caliper fails at these rows."""
    rows = rows & np.isfinite(predicted + signal.effect)
    seen, told = signal.effect[rows], predicted[rows]
    seen_size, told_size = float(np.linalg.norm(seen)), float(np.linalg.norm(told))
    fully_open = caliper > np.nanmax(caliper) - _FULLY_OPEN
    if fully_open[rows].sum() > 0.15 * rows.sum() and fully_open.mean() < 0.5:
        return Fault.SATURATED
    if noise_of(predicted[:: len(predicted) // 100_000 + 1]) > 2 * signal.noise:
        return Fault.NOISY
    if told_size <= 0.3 * seen_size:
        return Fault.FLAT
    if seen_size <= 0.3 * told_size:
        return Fault.RIDING
    if seen @ told < 0.6 * seen_size * told_size:
        return Fault.UNRELATED
    return Fault.GROWN if seen_size > told_size else Fault.SHRUNK


def shows_in(sampling: Sampling, recorded: Floats, predicted: Floats, base: float) -> bool:
    """Without the times: whether ΔT holds over half of the predicted effect, so that removing it helps."""
    seen, told = (sampling.read(log, base) - log for log in (recorded, predicted))
    caverned = (np.abs(told) > 2 * _CAVERN) & np.isfinite(seen)
    return not caverned.any() or bool(np.median(seen[caverned] / told[caverned]) > 0.5)
