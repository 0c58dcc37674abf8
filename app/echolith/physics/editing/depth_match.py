"""Depth matching by correlation. Logs are on one even sampling, and lengths are counted in samples."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.physics.conditioning import running_mean

_FEWEST_SAMPLES = 30
_LEAST_CORRELATION = 0.6
# A few beds match by chance, so a short overlap must correlate better (Fisher's z).
_FISHER_Z, _BEDS_IN_TREND = 4.5, 10
# A match must leave at most this share of the misfit that its rival leaves.
_DECISIVE = 0.75


@dataclass(frozen=True)
class Match:
    """Moving the log down by `lag` samples raises its correlation from `unmoved` to `correlation`."""

    lag: float
    correlation: float
    unmoved: float
    convincing: bool


def _detail(values: Floats, trend: int) -> Floats:
    """What marks a depth is the beds, not the trend; and one spike must not outvote them."""
    detail = values - running_mean(values, trend)
    known = np.abs(detail[np.isfinite(detail)])
    limit = float(np.percentile(known, 98)) if len(known) else 0.0
    return (
        np.clip(detail, -limit, limit)
        if limit > 1e-9 * np.nanmax(np.abs(values), initial=0)
        else np.full(len(values), np.nan)
    )


def correlations(reference: Floats, moving: Floats, reach: int) -> Floats:
    """Pearson's r over the samples that both have, with `moving` put from -reach to +reach samples deeper."""
    size = 1 << (len(reference) + reach + 1).bit_length()
    a, b = (
        np.fft.rfft([np.isfinite(v), np.nan_to_num(v), np.nan_to_num(v) ** 2], size)
        for v in (reference, moving)
    )
    sums = np.fft.irfft(a[[0, 1, 0, 2, 0, 1]] * b[[0, 0, 1, 0, 2, 1]].conj(), size)
    count, x, y, xx, yy, xy = sums[:, np.arange(-reach, reach + 1)]
    with np.errstate(invalid="ignore", divide="ignore"):
        r = (count * xy - x * y) / np.sqrt((count * xx - x * x) * (count * yy - y * y))
    return np.where((count >= max(_FEWEST_SAMPLES, count.max() / 2)) & np.isfinite(r), r, np.nan)


def best_match(
    pairs: Sequence[tuple[Floats, Floats]], reach: int, trend: int, *, signed: bool = True
) -> Match | None:
    """The lag at which (reference, moving) pairs agree best together. None if they share too few samples.

    Logs of different kinds may mirror each other, and are compared without `signed`.
    """
    each = [correlations(_detail(a, trend), _detail(b, trend), reach) for a, b in pairs]
    each = [r for r in each if np.isfinite(r).any()]
    if not each:
        return None
    table = np.nan_to_num(each if signed else [r * np.sign(r[np.nanargmax(np.abs(r))]) for r in each])
    # A log that doesn't repeat, such as a noisy caliper, gets little say.
    score = np.average(table, axis=0, weights=np.maximum(table.max(axis=1), 1e-3) ** 4)
    best = int(score.argmax())
    if best in (0, len(score) - 1):
        return Match(best - reach, float(score[best]), float(score[reach]), False)
    before, peak, after = score[best - 1 : best + 2]
    peaks = np.flatnonzero((score[1:-1] > score[:-2]) & (score[1:-1] >= score[2:])) + 1
    rival = score[[row for row in (*peaks, reach) if row != best]].max(initial=-1.0)
    lag = best - reach + (before - after) / (2 * min(before - 2 * peak + after, -1e-12))
    beds = max(np.isfinite(a + b).sum() for a, b in pairs) * _BEDS_IN_TREND / max(trend, 1)
    least = max(_LEAST_CORRELATION, np.tanh(_FISHER_Z / np.sqrt(max(beds, 1e-3))))
    convincing = peak >= least and 1 - peak <= _DECISIVE * (1 - rival)
    return Match(float(lag), float(peak), float(score[reach]), bool(convincing))


def stretched(depth: Floats, starts: Floats, ends: Floats) -> Floats:
    """Each tie's start goes to its end. Between ties the log is stretched evenly, and beyond them moved."""
    return depth + np.interp(depth, starts, ends - starts) if len(starts) else depth
