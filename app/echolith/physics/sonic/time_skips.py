"""Cycle skips in transit times, from their jumps alone: no spacing, caliper or mud velocity is needed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Flags, Floats, Indices, runs_of
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.jumps import (
    Jumps,
    receiver_lag,
    sharp_jumps,
    slopes_of,
    smoothed_jumps,
    without_ledges,
    without_receiver_echoes,
)
from echolith.physics.sonic.time_agreement import Agreement, agreement_of, without_harmful
from echolith.physics.sonic.whole_periods import LEVELS, is_clear, periods_late, signal_period

# A jump is abrupt, as a bed is not, if it is this many times its doubt.
_ABRUPT = 4.0
# The least evidence for a period: that of one clear skip.
_LEAST_EVIDENCE = 1.0
# Rock can mimic smoothed edges, and a thin bed a skip in one time alone, so those take more.
_SEVERAL_SKIPS = 3.0
# In a hole with this many ledges some jumps escape their echo, so it takes strong evidence.
_MANY_LEDGES = 6
_STRONG_EVIDENCE = 5.0
# In samples: the standard deviations of smoothing that are tried.
_WIDTHS = (0.5, 0.75, 1.1, 1.5, 2.0, 2.8, 4.0)
# In m: an edge smoothed by more than this is as gradual as a bed's.
_WIDEST = 0.32
# In m: the longest skip that is undone with no period to confirm it.
_LONGEST_ODD_SKIP = 10.0
# In samples: the longest burst of noise that triggers a receiver early.
_LONGEST_EARLY = 3
# With no period, it takes this many smoothed skips to rule out odd beds.
_FEWEST_PAIRS = 3
# The share of a smoothed edge that must have no echo.
_UNECHOED = 0.7
# The two edges of a smoothed skip differ by less than this share of their sum.
_UNEQUAL = 0.2
# In periods: caverns part the times this much even in a quiet well, and must not outvote clear jumps.
_CAVERN_MISFIT = 0.4
# In m: over less than this, a cavern's wall can part them by a whole period.
_CAVERN_LENGTH = 3.0


@dataclass(frozen=True, eq=False)
class TimeSkips:
    """The time in s that skips `added` to each sample of each transit time, and the signal's `period`.

    `smoothed` says that their edges were. `doubtful` are the samples beside clear jumps that are left.
    """

    added: tuple[Floats, ...]
    period: float | None
    smoothed: bool
    doubtful: Flags


def find_time_skips(
    sampling: Sampling, times: Sequence[Floats], least: float, wall: Floats | None = None
) -> TimeSkips:
    """`times` are T1, or T1 and T2. No skip is shorter than `least` seconds.

    One time alone can't tell a square cavern from a skip. `wall`, the rough time across the mud, then does.
    """
    doubtful = np.zeros(len(sampling.depth), dtype=bool)
    if len(sampling.depth) < 5:
        return TimeSkips(tuple(np.zeros(len(time)) for time in times), None, False, doubtful)
    slopes = [slopes_of(sampling, time) for time in times]
    if len(slopes) == 1:
        trials = {0.0: [_jumps_of_one(sampling, slopes[0], least / 2, wall)]}
    else:
        trials = _jumps_of_two(sampling, slopes[0], slopes[1], least / 2)
    width, period, most = 0.0, None, 0.0
    for tried, jumps in trials.items():
        found, evidence = signal_period(jumps, least)
        if evidence > max(most, _SEVERAL_SKIPS if tried or len(times) == 1 else _LEAST_EVIDENCE):
            width, period, most = tried, found, evidence
    jumps, recorded = trials[width], np.array(times)
    added = np.zeros(recorded.shape)
    if period is not None:
        added = _whole_skips(sampling, recorded, jumps, period, width > 0)
    for slope, own, late in zip(slopes, jumps, added, strict=True):
        left = own.only(is_clear(own, least) & (late[own.rows] == late[own.rows + 1]))
        if width:
            late[:] = _smoothed(late, own, width)
        elif len(slopes) == 2:
            left = _undo_odd_skips(sampling, slope, left, late)
        doubtful[left.rows] = doubtful[left.rows + 1] = True
    agreement = agreement_of(recorded, added) if len(times) == 2 else None
    # Many sharp jumps of one period are better evidence than the other time, which a cavern also upsets.
    if agreement and (width or most < _STRONG_EVIDENCE):
        kept = without_harmful(agreement, recorded, added, suspect=width > 0 and most < _STRONG_EVIDENCE)
        doubtful |= (kept != added).any(axis=0)
        added = kept
    smoothed = width > 0
    if agreement and (smoothed or period is None):
        patches = [_paired_edges(sampling, recorded, added, agreement, trials[w], w) for w in trials if w]
        patch, count = min(
            patches,
            key=lambda each: np.sum(agreement.misfit(*(recorded - added - each[0])) ** 2),
            default=(added, 0),
        )
        if count >= (1 if smoothed else _FEWEST_PAIRS):
            added, smoothed = added + patch, True
    return TimeSkips(tuple(added), period, smoothed, doubtful)


def _paired_edges(
    sampling: Sampling, times: Floats, added: Floats, agreement: Agreement, jumps: list[Jumps], width: float
) -> tuple[Floats, int]:
    """Smoothed skips that the other time confirms, where nothing is `added` yet, and their number."""
    patch, count = np.zeros(times.shape), 0
    for channel in (1, 0):
        own = jumps[channel].only(jumps[channel].unexplained > _UNECHOED * np.abs(jumps[channel].sizes))
        into, out = own.sizes[:-1], -own.sizes[1:]
        paired = (np.abs(into - out) < _UNEQUAL * (into + out)) & (
            np.diff(own.rows) * sampling.step < _LONGEST_ODD_SKIP
        )
        for first in np.flatnonzero(paired):
            margin = int(np.ceil(2.5 * width))
            rows = np.arange(
                max(own.rows[first] - margin, 0), min(own.rows[first + 1] + margin + 2, times.shape[1])
            )
            if added[:, rows].any() or patch[:, rows].any():
                continue
            late = np.zeros((2, len(rows)))
            late[channel] = _edge(rows, own.places[first], width) - _edge(rows, own.places[first + 1], width)
            late *= (into[first] + out[first]) / 2
            if agreement.confirms(times[:, rows], late):
                patch[:, rows] = late
                count += 1
    return patch, count


def _edge(rows: Indices, place: float, width: float) -> Floats:
    from scipy.special import ndtr

    return np.asarray(ndtr((rows - place) / width))


def _whole_skips(
    sampling: Sampling, times: Floats, jumps: list[Jumps], period: float, smoothed: bool
) -> Floats:
    """From the jumps, and then again with each time held against the other, which shows a missed edge."""

    def late(channel: int, misfits: Floats | None = None) -> Floats:
        slopes = slopes_of(sampling, times[channel])
        return period * periods_late(sampling, slopes, jumps[channel], period, smoothed, misfits)

    added = np.array([late(channel) for channel in range(len(times))])
    if len(times) == 2 and (agreement := agreement_of(times, added)):
        agreement = replace(agreement, scatter=max(agreement.scatter, _CAVERN_MISFIT * period))
        near, far = times[:, :, None]
        first = added.copy()
        added[1] = late(1, agreement.costs(sampling, near - added[0, :, None], far - LEVELS * period))
        added[0] = late(0, agreement.costs(sampling, near - LEVELS * period, far - added[1, :, None]))
        for old, new in zip(first, added, strict=True):
            for start, end in zip(*runs_of(new < old), strict=True):
                if not smoothed and (end - start) * sampling.step < _CAVERN_LENGTH:
                    new[start:end] = old[start:end]
    return added


def _jumps_of_one(sampling: Sampling, slopes: Floats, least: float, wall: Floats | None) -> Jumps:
    jumps = sharp_jumps(slopes, least)
    if wall is None:
        return jumps
    ledges = sharp_jumps(slopes_of(sampling, wall), least)
    return without_ledges(sampling, jumps, ledges)


def _jumps_of_two(sampling: Sampling, near: Floats, far: Floats, least: float) -> dict[float, list[Jumps]]:
    """The jumps of each time, for each width that their edges may have."""
    lag, fired_together = receiver_lag(sampling, near, far)
    sides = (near, far, -lag), (far, near, lag)
    sharp = [without_receiver_echoes(sharp_jumps(own, least), other, shift) for own, other, shift in sides]
    trials = {0.0: _apart_from_ledges(sampling, sharp, 2 * least)}
    # Times that were moved apart have other echoes, and their beds would pass for smoothed skips.
    for width in _WIDTHS if fired_together else ():
        if width * sampling.step <= _WIDEST:
            trials[width] = [smoothed_jumps(*side, width, 2 * least) for side in sides]
    return trials


def _apart_from_ledges(sampling: Sampling, jumps: list[Jumps], least: float) -> list[Jumps]:
    """A ledge in the hole makes both receivers jump in turn, and the transmitter somewhere near."""
    ledges, apart = [], jumps
    for own in jumps:
        heights = np.abs(own.sizes)
        ledges.append(own.only((own.unexplained < 0.4 * heights) & (heights > _ABRUPT * own.doubts)))
        apart = [without_ledges(sampling, each, ledges[-1]) for each in apart]
    period, evidence = signal_period(apart, least)
    if period is None or evidence < _STRONG_EVIDENCE:
        ragged = sum(len(each.rows) for each in ledges) >= _MANY_LEDGES
        return [each.explained_by(each.sizes) for each in apart] if ragged else apart
    # If they are whole periods, they are skips that lie a base apart by chance.
    counts = np.abs(np.concatenate([each.sizes for each in ledges])) / period
    whole = np.abs(counts - np.maximum(np.round(counts), 1)) < 0.15
    return jumps if np.count_nonzero(~whole) <= max(len(whole) / 3, 1) else apart


def _smoothed(late: Floats, jumps: Jumps, width: float) -> Floats:
    """Gives each edge the shape and place that it has in the log."""
    smooth, reach = late.copy(), int(np.ceil(2.5 * width))
    used = jumps.only(late[jumps.rows] != late[jumps.rows + 1])
    for row, place in zip(used.rows, used.places, strict=True):
        rows = np.arange(max(row + 1 - reach, 0), min(row + 1 + reach, len(late)))
        smooth[rows] += (late[row + 1] - late[row]) * (_edge(rows, place, width) - (rows > row))
    return smooth


def _undo_odd_skips(sampling: Sampling, slopes: Floats, jumps: Jumps, late: Floats) -> Jumps:
    """Adds to `late` the jumps that the next one undoes, though they fit no period. Returns the others."""
    left = np.ones(len(jumps.rows), dtype=bool)
    for first in range(len(left) - 1):
        (start, end), (into, out) = jumps.rows[first : first + 2], jumps.sizes[first : first + 2]
        longest = sampling.rows_in(_LONGEST_ODD_SKIP) if into > 0 else _LONGEST_EARLY
        undone = abs(into + out) < 2 * np.hypot(*jumps.doubts[first : first + 2]) + 0.1 * abs(into)
        if left[first] and undone and end - start <= longest and np.isfinite(slopes[start:end]).all():
            late[start + 1 : end + 1] += (into - out) / 2
            left[first : first + 2] = False
    return jumps.only(left)
