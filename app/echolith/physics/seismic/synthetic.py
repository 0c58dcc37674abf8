"""Wavelets and the convolutional synthetic. Times are two-way, in s."""

import numpy as np

from echolith.arrays import Floats
from echolith.physics.conditioning import running_mean

# Reflections are placed on a grid this many times finer than the trace, then filtered down to it.
OVERSAMPLING = 16


def ricker(time: Floats, frequency: float) -> Floats:
    square = (np.pi * frequency * time) ** 2
    return (1 - 2 * square) * np.exp(-square)


def ormsby(time: Floats, corners: tuple[float, float, float, float]) -> Floats:
    """The zero-phase wavelet with a trapezium for its spectrum and a peak of 1. The corners increase."""

    def ramp(low: float, high: float, at: Floats) -> Floats:
        return ((high * np.sinc(high * at)) ** 2 - (low * np.sinc(low * at)) ** 2) / (high - low)

    first, second, third, fourth = corners
    return (ramp(third, fourth, time) - ramp(first, second, time)) / (fourth + third - second - first)


def quadrature(trace: Floats) -> Floats:
    """The trace with its phase advanced by 90°."""
    from scipy.signal import hilbert

    return np.asarray(-hilbert(trace, 4 * len(trace))[: len(trace)].imag)


def rotated(wavelet: Floats, phase: float) -> Floats:
    return np.cos(phase) * wavelet + np.sin(phase) * quadrature(wavelet) if phase else wavelet


def backus(velocity: Floats, density: Floats, window: int) -> tuple[Floats, Floats]:
    """Vertical velocity and density of thin beds, as a wave much longer than `window` samples sees them."""
    compliance = running_mean(1 / (density * velocity**2), window)
    mean = running_mean(np.where(np.isnan(velocity), np.nan, density), window)
    return np.sqrt(1 / (compliance * mean)), mean


def spikes(time: Floats, coefficients: Floats, step: float, count: int) -> Floats:
    """Each reflection shared between the two samples beside its time, on a grid from zero."""
    place = time / step
    used = np.isfinite(coefficients) & (place >= 0) & (place < count - 1)
    share, row = np.modf(place[used])
    rows, sizes = row.astype(np.intp), coefficients[used]
    both = np.bincount(rows, sizes * (1 - share), count) + np.bincount(rows + 1, sizes * share, count)
    return both.astype(np.float64)


def convolved(series: Floats, wavelet: Floats) -> Floats:
    """The wavelet has an odd length, with time zero in its middle."""
    from scipy.signal import fftconvolve

    return np.asarray(fftconvolve(series, wavelet, "same"))


def decimated(fine: Floats) -> Floats:
    """Every `OVERSAMPLING`th sample, after removing the frequencies that would alias."""
    from scipy.signal import resample_poly

    return np.asarray(resample_poly(fine, 1, OVERSAMPLING, window=("kaiser", 8.0)))


def resampled(time: Floats, values: Floats, targets: Floats) -> Floats:
    """A band-limited trace between its samples; NaN beyond its ends."""
    from scipy.interpolate import CubicSpline

    return np.asarray(CubicSpline(time, values, extrapolate=False)(targets))


def correlation_by_shift(
    time: Floats, synthetic: Floats, trace_time: Floats, trace: Floats, shifts: Floats
) -> Floats:
    """Pearson's r with the synthetic made later by each shift. NaN where under half of it meets the trace."""
    found = np.full(len(shifts), np.nan)
    for index, beside in enumerate(resampled(trace_time, trace, time + shifts[:, None])):
        both = np.isfinite(beside)
        if both.sum() >= max(len(time) / 2, 8) and np.ptp(beside[both]) > 0 and np.ptp(synthetic[both]) > 0:
            found[index] = np.corrcoef(synthetic[both], beside[both])[0, 1]
    return found
