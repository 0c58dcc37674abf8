"""Filtering of sonic waveforms, and their first breaks. Time runs along the last axis."""

import numpy as np
from numpy.typing import NDArray

from echolith.arrays import Floats

Traces = NDArray[np.float32]

# An arrival exceeds the noise this many times, and this share of the trace's peak.
_ABOVE_NOISE, _OF_PEAK = 6.0, 0.004
_QUIET_SAMPLES = 12


def centred(traces: Traces) -> Traces:
    """Without the recorder's offset, and with zeros for missing samples."""
    mean = np.einsum("...s->...", traces, dtype=np.result_type(traces, np.float32))[..., None]
    if np.isfinite(mean).all():
        return np.asarray(traces - mean / traces.shape[-1])
    known = np.isfinite(traces)
    filled = np.where(known, traces, np.float32(0))
    offset = filled.sum(axis=-1, keepdims=True) / np.maximum(known.sum(axis=-1, keepdims=True), 1)
    return np.asarray((filled - offset.astype(np.float32)) * known)


def band_gains(frequency: Floats, low: float, high: float) -> Floats:
    """1 from `low` to `high`, falling smoothly to 0 at half the one and 1.3 times the other."""
    rise = np.clip(2 * frequency / low - 1, 0, 1) if low else np.ones(len(frequency))
    fall = np.clip((1.3 - frequency / high) / 0.3, 0, 1)
    return np.asarray((np.sin(np.pi / 2 * rise) * np.sin(np.pi / 2 * fall)) ** 2)


def band_passed(traces: Traces, interval: float, low: float, high: float) -> Traces:
    """Zero-phase, so arrivals keep their times."""
    from scipy import fft

    length = fft.next_fast_len(round(1.25 * traces.shape[-1]), real=True)
    gains = band_gains(fft.rfftfreq(length, interval), low, high).astype(np.float32)
    return np.asarray(fft.irfft(fft.rfft(centred(traces), length) * gains, length)[..., : traces.shape[-1]])


def first_arrival_band(traces: Traces, interval: float) -> tuple[float, float]:
    """The middle and the top of the first arrival's spectrum. A loud Stoneley wave would mask them."""
    breaks, index = first_breaks(traces), np.arange(traces.shape[-1])
    since = (index - breaks[:, None]) / max(len(index) / 10, 24)
    window = np.where(np.abs(since - 0.4) < 0.6, np.cos(np.pi * (since - 0.4) / 1.2) ** 2, 0)
    power = np.abs(np.fft.rfft(centred(traces) * (window if window.any() else 1.0))) ** 2
    power = (power / np.maximum(power.sum(axis=1, keepdims=True), 1e-300)).sum(axis=0)
    # White noise would stretch the band to the Nyquist frequency.
    total = np.cumsum(np.maximum(power - 1.2 * np.percentile(power, 25), 0))
    rows = np.searchsorted(total, np.array([0.5, 0.99]) * total[-1])
    middle, top = np.maximum(rows, 2) / (traces.shape[-1] * interval)
    return float(middle), float(top)


def first_breaks(traces: Traces, earliest: int = 0) -> Floats:
    """The sample, with its fraction, at which each row leaves the noise; NaN if it never does.

    A threshold finds the first arrival. Akaike's criterion then splits what leads up to it in two.
    """
    data = centred(traces)[:, earliest:].astype(np.float64)
    count, index = data.shape[1], np.arange(data.shape[1])
    if count < 3 * _QUIET_SAMPLES:
        return np.full(len(data), np.nan)
    data -= np.median(data[:, : 2 * _QUIET_SAMPLES], axis=1, keepdims=True)
    peak, energy = np.abs(data).max(axis=1, keepdims=True), np.cumsum(data**2, axis=1)
    noise = np.sqrt(energy / (index + 1))[:, np.maximum(index - _QUIET_SAMPLES, _QUIET_SAMPLES)]
    loud = np.abs(data) > (limit := np.maximum(_ABOVE_NOISE * noise, _OF_PEAK * peak))
    # A lone spike is not an arrival.
    loud[:, :-1] &= loud[:, 1:]
    end = np.minimum(loud.argmax(axis=1) + 2, count - 1)[:, None]
    floor, later = (np.take_along_axis(limit, end, axis=1) / 3) ** 2 + 1e-300, np.maximum(end - index, 1)
    after = np.maximum(np.take_along_axis(energy, end, axis=1) - energy, 0) / later
    cost = (index + 1) * np.log(energy / (index + 1) + floor) + later * np.log(after + floor)
    split = np.where((index >= _QUIET_SAMPLES // 2) & (index < end - 1), cost, np.inf).argmin(axis=1)
    # The line through the first two samples of signal meets zero between the samples.
    first, second = (data[np.arange(len(data)), np.minimum(split + n, count - 1)] for n in (1, 2))
    back = np.clip(first / np.where(second == first, np.inf, second - first), 0, 1)
    return np.where(loud.any(axis=1), earliest + split + 1 - back, np.nan)


def correlated_lag(near: Traces, far: Traces, middle: Floats, lag: Floats, window: float) -> Floats:
    """How many samples later `far` best matches a window of `near`, within a sixth of a window of `lag`.

    Each row has its own window's `middle` and first guess, in samples.
    """
    half, reach = max(round(0.75 * window), 2), max(round(window / 6), 1) + 1
    taper, rows = np.hanning(2 * half + 1), np.arange(len(near))[:, None]
    own = np.nan_to_num(middle).round().astype(np.intp)[:, None] + np.arange(-half, half + 1)
    lags = np.nan_to_num(lag).round().astype(np.intp)[:, None] + np.arange(-reach, reach + 1)
    template = near[rows, np.clip(own, 0, near.shape[1] - 1)] * taper
    moved = far[rows[..., None], np.clip(own[:, None] + lags[..., None], 0, far.shape[1] - 1)]
    match = np.einsum("dls,ds->dl", moved, template) / np.sqrt(moved**2 @ taper + 1e-30)
    best = match[:, 1:-1].argmax(axis=1)[:, None] + 1
    early, top, late = (match[rows, best + n][:, 0] for n in (-1, 0, 1))
    beyond = np.clip((early - late) / np.minimum(2 * (early - 2 * top + late), -1e-30), -1, 1)
    return np.asarray(lags[rows, best][:, 0] + beyond + 0 * lag)
