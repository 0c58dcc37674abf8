"""Aligns two wells' logs by dynamic time warping, with free ends and room for missing units."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.physics.lithology.features import mean_over

_MOST_CELLS = 700
# In units of one cell's score: for each stretched step, for opening a gap, and for each cell left out in one.
_STRETCH, _GAP_OPEN, _GAP_CELL = 0.15, 2.0, 0.05
# Cells this many spreads apart score nothing.
_NEUTRAL, _DETAIL, _TREND_CELLS = 1.1, 1.5, 25
_TEMPERATURE, _NEAR_CELLS, _SIDE_CELLS = 1.0, 4, 6
_RECENTRED, _FAIR, _GOOD = 0.5, 0.5, 0.8
_IMPOSSIBLE = -1e9


@dataclass(frozen=True, eq=False)
class Logs:
    """`values` is [log, sample], with the same logs in the same units for both wells."""

    depth: Floats
    values: Floats

    def cells(self, step: float) -> tuple[Floats, Floats]:
        """The middles of even cells, and each log's mean in them."""
        logged = self.depth[np.isfinite(self.values).any(axis=0)]
        middles = np.arange(logged[0] + step / 2, max(logged[-1], logged[0] + step), step)
        return middles, np.array(
            [np.interp(middles, self.depth, mean_over(self.depth, log, step)) for log in self.values]
        )


def _similarity(first: Floats, second: Floats) -> Floats:
    """[cell of the first, cell of the second]: above zero where they are alike; zero with no logs."""
    total, count = np.zeros((2, first.shape[1], second.shape[1]), np.float32)
    for one, other in zip(first, second, strict=True):
        if np.isnan(one).all() or np.isnan(other).all():
            continue
        spread = (
            float(np.mean([np.subtract(*np.nanpercentile(log, [90, 10])) for log in (one, other)])) / 2.5
            or 1.0
        )
        # Part of a difference in level is calibration, and part is the rock.
        other = other - _RECENTRED * (np.nanmedian(other) - np.nanmedian(one))
        details = [
            log - mean_over(np.arange(len(log), dtype=float), log, _TREND_CELLS) for log in (one, other)
        ]
        apart = np.abs(np.subtract.outer(one, other)) + _DETAIL * np.abs(np.subtract.outer(*details))
        # Features that both wells share say more than two featureless stretches do.
        shared = _DETAIL * np.minimum.outer(*map(np.abs, details))
        score = np.clip(_NEUTRAL + (shared - apart) / spread, -1.5, 2)
        total += np.nan_to_num(score)
        count += np.isfinite(score)
    return np.asarray(total / np.sqrt(np.maximum(count * len(first), 1)), dtype=np.float64)


def _best_paths(score: Floats) -> Floats:
    """The best total of a path that ends by matching each pair of cells.

    It may start at the top of either well.
    """
    rows, columns = score.shape
    best = np.full((rows + 2, columns + 2), _IMPOSSIBLE)
    matched, ramp = np.empty_like(score), _GAP_CELL * np.arange(columns)
    best[1], best[:, 1] = 0, 0
    skipping = np.full(columns, _IMPOSSIBLE)
    for row, own in enumerate(score):
        above, beside = score[max(row - 1, 0)], np.append(own[0], own[:-1])
        stretched = np.maximum(best[row, 1:-1] + above / 2, best[row + 1, :-2] + beside / 2) - _STRETCH
        matched[row] = own + np.maximum(best[row + 1, 1:-1], stretched)
        skipping = np.maximum(skipping - _GAP_CELL, matched[row] - _GAP_OPEN)
        across = np.maximum.accumulate(np.maximum(matched[row] - _GAP_OPEN, skipping) + ramp) - ramp
        best[row + 2, 2:] = np.maximum(matched[row], across)
    return matched


def _smoothed(well: Logs, width: float) -> Logs:
    return Logs(well.depth, np.array([mean_over(well.depth, log, width) for log in well.values]))


def _edge_match(first: Logs, second: Logs, variances: Floats, top: float, guess: float, step: float) -> float:
    """Moves a pick by up to two cells, to where the logs change most as they do at the top."""
    places = guess + np.linspace(-2, 2, 41) * step
    agreement = np.zeros(len(places))
    for one, other, variance in zip(first.values, second.values, variances, strict=True):
        changes = [
            np.interp(at + step, well.depth, log) - np.interp(at - step, well.depth, log)
            for well, log, at in ((first, one, top), (second, other, places))
        ]
        if np.isfinite(changes[0]):
            agreement += np.nan_to_num(changes[0] * changes[1]) / (variance or 1.0)
    return float(places[agreement.argmax()]) if agreement.max() > 0.25 else guess


def warp(first: Logs, second: Logs, tops: Sequence[float]) -> list[tuple[float, float]]:
    """For each depth in the first well, its depth in the second and a confidence from 0 to 1.

    That is the share of good alignments that pass near the pick, times how well the rock below matches.
    """
    step = max(
        max(np.ptp(well.depth) for well in (first, second)) / _MOST_CELLS,
        float(np.median(np.diff(first.depth))),
    )
    (source, one), (target, other) = first.cells(step), second.cells(step)
    score = _similarity(one, other)
    through = _best_paths(score) + _best_paths(score[::-1, ::-1])[::-1, ::-1] - score
    partners, best = through.argmax(axis=1), through.max()
    # Each row's odds of being matched at all, rather than left out.
    kept = np.exp((through.max(axis=1) - best) / _TEMPERATURE)
    smooth, variances = (
        [_smoothed(well, 2 * step) for well in (first, second)],
        np.nanvar(first.values, axis=1),
    )
    picks = []
    for top in tops:
        row = int(np.searchsorted(source, top))
        if not source[0] - step <= top <= source[-1]:
            picks.append((np.nan, 0.0))
            continue
        end = int(np.searchsorted(source, min((t for t in tops if t > top), default=np.inf)))
        below = np.arange(row, max(min(row + _SIDE_CELLS, end), row + 1))
        odds = np.exp((through[row] - through[row].max()) / _TEMPERATURE)
        near = odds[max(partners[row] - _NEAR_CELLS, 0) : partners[row] + _NEAR_CELLS + 1].sum() / odds.sum()
        fits = np.clip(_FAIR + score[below, partners[below]].mean() / _GOOD, 0, 1) * np.sqrt(
            kept[below].mean()
        )
        guess = target[partners[row]] - (source[row] - top)
        picks.append((_edge_match(smooth[0], smooth[1], variances, top, guess, step), float(near * fits)))
    return picks
