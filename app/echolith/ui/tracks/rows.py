"""Reduces a curve to one span of values per pixel row, keeping every spike and every gap."""

import weakref
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.model.curve import Curve
from echolith.model.sampling import gaps_after, typical_step

# Rows that hold several blocks of this many samples are reduced from the blocks' own extremes.
_BLOCK = 16


@dataclass(frozen=True, eq=False)
class Sampling:
    """A depth column with one row put into each of its gaps, where curves then get a missing value."""

    depth: Floats
    breaks: Indices
    step: float


@dataclass(frozen=True, eq=False)
class Trace:
    sampling: Sampling
    values: Floats

    @cached_property
    def blocks(self) -> tuple[Floats, Floats]:
        starts = np.arange(0, len(self.values), _BLOCK)
        return np.fmin.reduceat(self.values, starts), np.fmax.reduceat(self.values, starts)


_samplings: dict[int, tuple[weakref.ref[Floats], Sampling]] = {}
_traces: weakref.WeakKeyDictionary[Curve, Trace] = weakref.WeakKeyDictionary()


def _sampling_of(depth: Floats) -> Sampling:
    key = id(depth)
    if key not in _samplings:
        breaks = np.flatnonzero(gaps_after(depth)) + 1
        broken = np.insert(depth, breaks, (depth[breaks - 1] + depth[breaks]) / 2)
        watch = weakref.ref(depth, lambda _: _samplings.pop(key, None))
        _samplings[key] = watch, Sampling(broken, breaks, typical_step(depth))
    return _samplings[key][1]


def trace_of(curve: Curve) -> Trace:
    if curve not in _traces:
        sampling = _sampling_of(curve.depth)
        values = np.insert(curve.values, sampling.breaks, np.nan) if len(sampling.breaks) else curve.values
        _traces[curve] = Trace(sampling, values)
    return _traces[curve]


class Rows:
    """Where the edges of the pixel rows fall in one sampling. All its curves share the look-up."""

    def __init__(self, sampling: Sampling, edges: Floats) -> None:
        self._sampling, self._edges = sampling, edges
        # A curve's line, fill and band ask alike, as does the next frame if an edit leaves the curve alone.
        self._spans = weakref.WeakKeyDictionary[Trace, tuple[Floats, Floats]]()
        depth = sampling.depth
        self._starts = starts = np.searchsorted(depth, edges)
        self._filled = np.flatnonzero(starts[1:] > starts[:-1])
        self._offsets = starts[self._filled] - starts[0]
        self._below, self._above = np.minimum(starts, len(depth) - 1), np.maximum(starts - 1, 0)
        spacing = depth[self._below] - depth[self._above]
        self._weight = (edges - depth[self._above]) / np.where(spacing > 0, spacing, np.nan)

    @property
    def visible(self) -> slice:
        """The samples in view, and two beyond each end, since Qt draws a line's end segments differently."""
        return slice(max(int(self._starts[0]) - 2, 0), int(self._starts[-1]) + 2)

    @cached_property
    def _by_blocks(self) -> tuple[Indices, Indices, Flags]:
        """Each row's samples at both ends; the start and end of its whole blocks; and whether it has any."""
        first, past = self._starts[self._filled], self._starts[self._filled + 1]
        reach = np.arange(_BLOCK)[:, None]
        blocks = np.column_stack([-(-first // _BLOCK), (past - 1) // _BLOCK])
        # They stop where the whole blocks begin, since reading memory is what takes the time.
        head_end = np.clip(blocks[:, 0] * _BLOCK - 1, first, past - 1)
        tail_start = np.maximum(blocks[:, 1] * _BLOCK, first)
        ends = np.vstack([np.minimum(first + reach, head_end), np.maximum(past - 1 - reach, tail_start)])
        return ends, np.minimum(blocks.ravel(), blocks[-1, 1]), blocks[:, 0] < blocks[:, 1]

    def extremes(self, trace: Trace) -> tuple[Floats, Floats]:
        """The least and greatest sample in each row; missing where a row has none."""
        low, high = np.full((2, len(self._edges) - 1), np.nan)
        shown = trace.values[self._starts[0] : self._starts[-1]]
        if len(shown) > 8 * _BLOCK * len(self._filled):
            ends, bounds, any_whole = self._by_blocks
            at_ends = trace.values.take(ends)
            for found, extreme, blocks in zip((low, high), (np.fmin, np.fmax), trace.blocks, strict=True):
                inner = extreme.reduceat(blocks[: bounds[-1] + 1], bounds)[::2]
                found[self._filled] = extreme(extreme.reduce(at_ends), np.where(any_whole, inner, np.nan))
        elif len(shown):
            low[self._filled] = np.fmin.reduceat(shown, self._offsets)
            high[self._filled] = np.fmax.reduceat(shown, self._offsets)
        return low, high

    def spans(self, trace: Trace) -> tuple[Floats, Floats]:
        """The least and greatest value that the line through the samples takes in each row."""
        if trace not in self._spans:
            self._spans[trace] = self._find_spans(trace)
        return self._spans[trace]

    def _find_spans(self, trace: Trace) -> tuple[Floats, Floats]:
        values = trace.values
        above = values[self._above]
        crossing = above + self._weight * (values[self._below] - above)
        low, high = self.extremes(trace)
        top, base = crossing[:-1], crossing[1:]
        return np.fmin(low, np.fmin(top, base)), np.fmax(high, np.fmax(top, base))

    @cached_property
    def _nearest(self) -> tuple[Indices, Floats]:
        depth, middles = self._sampling.depth, (self._edges[:-1] + self._edges[1:]) / 2
        below = np.minimum(np.searchsorted(depth, middles), len(depth) - 1)
        above = np.maximum(below - 1, 0)
        rows = np.where(middles - depth[above] < depth[below] - middles, above, below)
        reach = max(self._sampling.step, self._edges[1] - self._edges[0]) / 2
        logged = (middles >= depth[0] - reach) & (middles <= depth[-1] + reach)
        for index in self._sampling.breaks + np.arange(len(self._sampling.breaks)):
            logged &= (middles <= depth[index - 1] + reach) | (middles >= depth[index + 1] - reach)
        return rows, np.where(logged, 0.0, np.nan)

    def nearest(self, values: Floats) -> Floats:
        """The sample nearest the middle of each row, for flags and classes."""
        rows, blank = self._nearest
        return values[rows] + blank


@lru_cache(maxsize=4)
def shared_rows(sampling: Sampling, edges: bytes) -> Rows:
    """The tracks of one frame have the same rows, so they are looked up once."""
    return Rows(sampling, np.frombuffer(edges))
