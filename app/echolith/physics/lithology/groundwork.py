"""The part of classifying that doesn't depend on what the gamma index reads, only on where it exists.

That is half of the work, and it stands while a shale line is moved.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.physics.lithology.evidence import Logs, Singles, gather_evidence, with_gamma_index
from echolith.physics.lithology.fit import Fit, fit_rocks, shape_of
from echolith.physics.lithology.pooling import BedWindows
from echolith.physics.lithology.rocks import LINEAR_LOGS, RockTable
from echolith.physics.lithology.surroundings import hardness

# Rows fitted at once: few enough to stay in cache.
_BLOCK = 16_384
# Rows further apart than this many usual steps have a gap between them.
_GAP = 2.5
# Evidence is pooled over many samples, so a log sampled more finely than this, in m, is thinned first.
_FINEST = 0.21


class Groundwork:
    """Only the rows in `kept` are classified. `columns` says which of those stands for each row."""

    def __init__(self, logs: Logs, table: RockTable, window: float) -> None:
        steps = np.diff(logs.depth)
        step = float(np.median(steps[:: len(steps) // 500 + 1])) if len(steps) else 1.0
        gaps, logged = steps > _GAP * step, _logged(logs)
        breaks = gaps | (logged[1:] != logged[:-1])
        self.kept, self.columns = _thinned(len(logged), breaks, max(int(min(_FINEST, window / 7) / step), 1))
        self.logged: Flags = logged[self.kept]
        self._logs, self._table = logs.part(self.kept), table
        apart = gaps[self.kept[:-1]] | ~self.logged[1:] | ~self.logged[:-1]
        self.windows = BedWindows(self._logs.depth, apart, window) if len(steps) and window > 0 else None
        self._blocks = []
        for start in range(0, len(self.kept), _BLOCK):
            rows = slice(start, start + _BLOCK)
            evidence = gather_evidence(self._logs, rows, table)
            self._blocks.append((rows, evidence, shape_of(evidence, table)))

    @cached_property
    def hardness(self) -> Singles:
        return hardness(self._logs)

    def logs_with(self, gamma_index: Floats | None) -> Logs:
        """The kept rows, given the gamma index of all rows."""
        return (
            self._logs
            if gamma_index is None
            else replace(self._logs, gamma_index=gamma_index.take(self.kept))
        )

    def fits(self, logs: Logs) -> Iterator[tuple[slice, Fit]]:
        """`logs` are from `logs_with`."""
        for rows, evidence, shape in self._blocks:
            if logs.gamma_index is not None:
                evidence = with_gamma_index(evidence, logs.gamma_index[rows], self._table)
            yield rows, fit_rocks(evidence, self._table, shape)


def _logged(logs: Logs) -> Flags:
    logged = np.zeros(len(logs.depth), bool)
    for name in LINEAR_LOGS:
        if (log := getattr(logs, name, None)) is not None:
            logged |= np.isfinite(log)
    return logged


def _thinned(count: int, breaks: Flags, stride: int) -> tuple[Indices, Indices]:
    """The rows on both sides of every break are kept, so that none takes its class from across one."""
    taken = np.zeros(count, bool)
    taken[::stride] = True
    taken[1:] |= breaks
    taken[:-1] |= breaks
    return np.flatnonzero(taken), np.cumsum(taken) - 1
