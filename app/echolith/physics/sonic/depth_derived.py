"""Depth-derived compensation: the hole's effect on ΔT from T1 and T2 alone (Schlumberger, 1989).

The receivers give R = (T2 − T1)/b. Two firings heard at one place give X for the same rock. A cavern moves
R and X oppositely, so (R − X)/2 is its effect. Nothing here depends on the mud that the user gives.
"""

from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Floats
from echolith.physics.along_hole import Sampling, row_quantile, thinned_windows_at
from echolith.physics.sonic.alignment import Alignment
from echolith.physics.sonic.resampling import noise_of, read_cubic, running_mean

# In s/m. The refraction offsets are a few centimetres, so water can stand for any mud in them.
_WATER = 1 / 1500
# In m: no hole in which a sonic log can be read leaves more mud than this on the two legs.
_WIDEST_GAP = 0.5
# In m: the two refraction offsets together, in a hole of ordinary size.
_USUAL_OFFSETS = 0.06
# In m: the hole's effect averages to nothing over this length. What is steady is the tool drifting sideways.
_DRIFT = 12.0
# In m: how closely R and X can be lined up, besides a tenth of the depth step.
_MISALIGNED = 0.012
# In s/m: digitised times can be smoother than they are accurate.
_LEAST_NOISE = 0.3e-6


@dataclass(frozen=True, eq=False)
class CavernSignal:
    """The hole as the tool itself saw it. Slownesses are in s/m.

    `effect` is what the hole added to R, and `variance` what noise and sharp beds leave uncertain in it.
    `compensated` is R less that. `shift` is the depth of the rock that it sampled, below the recorded depth,
    and `rock` is the same slowness moved there.
    """

    effect: Floats
    variance: Floats
    compensated: Floats
    shift: Floats
    rock: Floats
    noise: float

    def taken_off(self, interval: Floats) -> Floats:
        """ΔT less the hole's effect. It stays as it was where the transmitter mode is missing."""
        return interval - np.nan_to_num(self.effect)

    def part(self, rows: slice) -> "CavernSignal":
        logs = ("effect", "variance", "compensated", "shift", "rock")
        return replace(self, **{name: getattr(self, name)[rows] for name in logs})


def _transmitter_mode(
    sampling: Sampling, near: Floats, far: Floats, side: int, lag: Floats | float, base: float
) -> Floats:
    return (read_cubic(sampling, far, side * lag) - read_cubic(sampling, near, side * (lag + base))) / base


def _offsets(
    sampling: Sampling,
    near: Floats,
    far: Floats,
    side: int,
    lag: float,
    base: float,
    spacing: float | None = None,
) -> Floats:
    """The refraction offset at each depth, from the time that T1 spends outside the rock.

    Without the near `spacing`, that is taken as the lag plus the two offsets.
    """
    rock = ((far - near) / base + _transmitter_mode(sampling, near, far, side, lag, base)) / 2
    rock = np.clip(rock, 0, 0.85 * _WATER)
    spanned = sampling.read(running_mean(sampling, rock, lag), -side * (lag + base) / 2)
    across = np.sqrt(_WATER**2 - spanned**2)
    if spacing is None:
        gap = (near - lag * spanned) * across / _WATER**2
    else:
        gap = (near - spacing * spanned) / across
    gap = np.clip(gap, 0, _WIDEST_GAP)
    # T1 crosses the mud here twice: at its receiver, and later at its transmitter. A cavern here widens both.
    gap = np.fmin(sampling.read(gap, side * base / 2), sampling.read(gap, side * (lag + base / 2)))
    offsets = running_mean(sampling, gap / 2 * rock / np.sqrt(_WATER**2 - rock**2), base)
    return np.nan_to_num(np.minimum(offsets, lag / 2), nan=_typical(offsets))


def _typical(values: Floats) -> float:
    values = values[np.isfinite(values)]
    return float(np.median(values)) if len(values) else 0.0


def near_spacing(sampling: Sampling, near: Floats, far: Floats, found: Alignment) -> float:
    """The lag, and the two refraction offsets by which it falls short."""
    return found.lag + 2 * _typical(_offsets(sampling, near, far, found.side, found.lag, found.base))


def cavern_signal(
    sampling: Sampling, near: Floats, far: Floats, side: int, spacing: float, base: float
) -> CavernSignal:
    """`near` and `far` are T1 and T2 in s at the middle of the base, and `spacing` is the near one in m."""
    offsets = _offsets(sampling, near, far, side, max(spacing - _USUAL_OFFSETS, spacing / 2), base, spacing)
    receivers = (far - near) / base
    effect = (receivers - _transmitter_mode(sampling, near, far, side, spacing - 2 * offsets, base)) / 2
    noise = max(noise_of(receivers) / np.sqrt(2), _LEAST_NOISE)
    effect -= _drift(sampling, effect, noise)
    slope = np.nan_to_num(sampling.read(receivers, base / 4) - sampling.read(receivers, -base / 4)) * 2 / base
    blurred = running_mean(sampling, (slope * (_MISALIGNED + sampling.step / 10)) ** 2, base).clip(0)
    # At a sharp bed in a smooth hole, R and X differ only because they don't line up exactly.
    power = running_mean(sampling, effect**2, base).clip(0) + noise**2
    effect *= np.clip(1 - (blurred / power) ** 2, 0, 1)
    compensated = receivers - np.nan_to_num(effect)
    rock = sampling.read_near(compensated, side * offsets)
    return CavernSignal(effect, noise**2 + blurred, compensated, -side * offsets, rock, noise)


def _drift(sampling: Sampling, effect: Floats, noise: float) -> Floats:
    """The running median, where it stands out from the noise. A tool that moves sideways changes only X."""
    rows = np.arange(0, len(effect), max(sampling.rows_in(_DRIFT / 30), 1))
    reach = min(max(sampling.rows_in(_DRIFT / 2), 1), len(effect))
    windows = thinned_windows_at(effect, rows, reach)
    low, median, high = (row_quantile(windows, fraction) for fraction in (0.4, 0.5, 0.6))
    # Among caverns the median is unsteady, and is no sign of drift.
    medians = np.nan_to_num(median**3 / (median**2 + noise**2 + (high - low) ** 2))
    return running_mean(sampling, np.interp(sampling.depth, sampling.depth[rows], medians), _DRIFT / 3)


def is_compensated(signal: CavernSignal, interval: Floats) -> bool:
    """Whether a recorded ΔT keeps to the compensated slowness, and not to R, where caverns part the two."""
    caverned = (signal.effect**2 > 16 * signal.variance) & np.isfinite(interval)
    if np.count_nonzero(caverned) < 10:
        return False
    kept = (interval - signal.compensated)[caverned] / signal.effect[caverned]
    return bool(np.median(np.abs(kept)) < 0.5)
