"""The coherent arrivals in a scan, and which wave each one is."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.physics.along_hole import row_quantile, windows_at
from echolith.physics.waveforms.semblance import Scan
from echolith.physics.waveforms.traces import Traces

_KEPT = 8
# An arrival is read once it is coherent and has risen, ahead of the slower guided waves behind it.
_NEARLY_BEST, _RISEN = 0.9, 0.5
# Weaker than this beside the loudest arrival, a peak is the filter's ringing.
_FAINTEST = 1e-6
_SHEAR_RATIOS, _ONSET = (1.35, 3.0), 2.0
# The growth of the stack's energy at an arrival whose lack of coherence is not the noise's doing.
WELL_ABOVE_NOISE = 200.0
# In energy, beside its shear wave. Anything weaker is the filter's precursor.
_WEAKEST_P = 5e-4
_NEIGHBOURS, _STEADY, _STRAYED = 3, 0.04, 0.08


@dataclass(frozen=True, eq=False)
class Arrivals:
    """[depth, peak], fastest first; NaN past the last. `onset` is how many times the energy grows at it."""

    slowness: Floats
    delay: Floats
    coherence: Floats
    onset: Floats
    energy: Floats


def arrivals_in(scan: Scan, window: float, offset: float) -> Arrivals:
    """`offset` is that of the middle of the array."""
    reach = max(round(0.75 * window / (scan.time[1] - scan.time[0])), 1)
    loud = scan.energy > _FAINTEST * scan.energy.max(axis=(0, 1))
    coherence = scan.coherence * (loud & (scan.time > 0)[:, None])
    best = coherence.max(axis=1).T
    peaks = np.where((best[:, 1:-1] > best[:, :-2]) & (best[:, 1:-1] >= best[:, 2:]), best[:, 1:-1], 0)
    rows = np.sort(np.argsort(-peaks, axis=1)[:, :_KEPT], axis=1) + 1
    depth = np.arange(len(best))[:, None]
    height = peaks[depth, rows - 1]
    # A guided wave can be the more coherent, so the ridge is followed back to faster slownesses too.
    around = np.clip(rows[..., None] + np.arange(-3, 2), 1, len(scan.slowness) - 2)
    ridge, times = coherence[around, :, depth[..., None]], np.arange(len(scan.time))
    coherent = ridge.max(axis=2) >= _NEARLY_BEST * height[..., None]
    start, energy = coherent.argmax(axis=2)[..., None], scan.energy[rows, :, depth]
    front = energy * (coherent & (times <= start + 2 * reach))
    time = (front >= _RISEN * front.max(axis=2, keepdims=True)).argmax(axis=2)
    across = np.take_along_axis(ridge, time[..., None, None], axis=3)[..., 0]
    rows = np.take_along_axis(around, across.argmax(axis=2)[..., None], axis=2)[..., 0]
    faster, own, slower = (scan.coherence[rows + n, time, depth].astype(np.float64) for n in (-1, 0, 1))
    beyond = np.clip((faster - slower) / np.minimum(2 * (faster - 2 * own + slower), -1e-9), -1, 1)
    before, after = (scan.energy[rows, at, depth] for at in (np.maximum(time - 3 * reach, 0), time))
    slowness = scan.slowness[rows] * (scan.slowness[1] / scan.slowness[0]) ** beyond
    reached = (scan.time[time] + slowness * offset) / window
    onset = after / (before + 1e-20)
    blank = np.where((height > 0) & ~_overshadowed(reached, slowness, height, onset, after), 0.0, np.nan)
    found = slowness, scan.time[time], height, onset, after
    return Arrivals(*(values + blank for values in found))


def _overshadowed(time: Floats, slowness: Floats, coherence: Traces, onset: Floats, energy: Floats) -> Flags:
    """Side lobes, aliases and the filter's precursors: a better peak has nearly their time, in windows."""
    apart = np.abs(time[:, :, None] - time[:, None, :])
    margin = np.interp(apart, (0, 0.75, 1.5, 2.5), (0, 0, 0.08, 0.2), right=np.inf)
    # In noise, a P wave is less coherent than its louder shear wave, and must outlive it.
    shear = (apart > 1.5) & (slowness[:, None, :] > _SHEAR_RATIOS[0] * slowness[:, :, None])
    shear &= energy[:, :, None] > _WEAKEST_P * energy[:, None, :]
    margin[shear & (onset < WELL_ABOVE_NOISE)[..., None]] = 0.5
    return np.asarray((coherence[:, None, :] > coherence[:, :, None] + margin).any(axis=2))


def least_coherence(receivers: int | Indices, share: float) -> float | Floats:
    """This share of the way from the semblance of noise to that of a perfect arrival."""
    return share + (1 - share) / receivers


def _first(allowed: Flags) -> Indices:
    return np.where(allowed.any(axis=1), allowed.argmax(axis=1), -1)


def chosen(values: Floats, peaks: Indices) -> Floats:
    """The value at each depth's peak; -1 is none."""
    return np.where(peaks >= 0, values[np.arange(len(peaks)), peaks], np.nan)


def nearest_peak(arrivals: Arrivals, slowness: Floats, allowed: Flags, within: float) -> Indices:
    apart = np.abs(np.log(arrivals.slowness / slowness[:, None]))
    near = allowed & (apart <= within)
    return np.where(near.any(axis=1), np.where(near, apart, np.inf).argmin(axis=1), -1)


def compressional_candidates(arrivals: Arrivals, mud: float) -> Flags:
    return (arrivals.slowness < mud) & (arrivals.onset > _ONSET)


def shear_candidates(arrivals: Arrivals, compressional: Floats, mud: float) -> Flags:
    """A head wave must be faster than the mud, and start: the P wave's dying tail is no shear wave."""
    ratio = arrivals.slowness / compressional[:, None]
    usual = (ratio > _SHEAR_RATIOS[0]) & (ratio < _SHEAR_RATIOS[1])
    return usual & (arrivals.slowness < 0.96 * mud) & (arrivals.onset > _ONSET)


def stoneley_candidates(arrivals: Arrivals, mud: float) -> Flags:
    """The loudest arrival that is about as slow as the mud, or slower."""
    energy = np.where(arrivals.slowness > 0.97 * mud, arrivals.energy, 0)
    return np.asarray((energy > 0) & (energy >= 0.3 * energy.max(axis=1, keepdims=True)))


def pick(arrivals: Arrivals, candidates: Flags, least: float | Floats, *, continuity: bool) -> Indices:
    """The fastest candidate that is coherent enough.

    With `continuity`, a pick that strays from steady neighbours moves to a peak that agrees with them.
    Nothing is averaged, and where the neighbours disagree among themselves nothing changes.
    """
    peaks = _first(candidates & (arrivals.coherence >= least))
    if not continuity or len(peaks) <= 2 * _NEIGHBOURS:
        return peaks
    own = np.log(chosen(arrivals.slowness, peaks))
    others = np.delete(windows_at(own, np.arange(len(own)), _NEIGHBOURS), _NEIGHBOURS, axis=1)
    usual = row_quantile(others, 0.5)
    steady = (np.abs(others - usual[:, None]) < _STEADY).sum(axis=1) > _NEIGHBOURS
    agreeing = nearest_peak(
        arrivals, np.exp(usual), candidates & (arrivals.coherence >= 0.7 * least), 1.5 * _STEADY
    )
    return np.where(steady & ~(np.abs(own - usual) < _STRAYED) & (agreeing >= 0), agreeing, peaks)
