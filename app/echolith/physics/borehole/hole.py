"""Bit size and hole quality from the caliper. Diameters and depths are in m."""

import numpy as np

from echolith.arrays import Floats
from echolith.physics.along_hole import row_quantile

INCH = 0.0254
# Bit sizes in inches, by what it costs to assume one: the rarer the size, the better it must fit.
_BITS_BY_COST = {
    0.0: (6, 7.875, 8.5, 12.25, 17.5, 26, 36),
    0.15: (4.75, 6.125, 6.5, 6.75, 8.75, 9.875, 11, 14.75, 16),
    0.3: (3, 3.665, 3.875, 4.41, 5.2, 5.625, 7.5, 9.5, 10.625, 11.625, 13.5, 15.5, 20, 22, 24),
}
_SHORTEST_BLOCK, _MOST_BLOCKS = 5.0, 200
# The next bit must pass through the casing, so it is at most this share of the last.
_NEXT_BIT = 0.86
# Costs are in blocks: a washed-out block costs 1, and one in gauge 0.
_NEW_SECTION_COST, _UNDERGAUGE_COST, _STATED_BONUS = 8.0, 1.0, 0.3
# A caliper that doesn't move at all is more often closed or stuck than in a perfect hole.
_STUCK_WEIGHT = 0.2
_MUD_CAKE, _WASHED_OUT, _ROUGH = 0.012, 0.030, 0.020


def bad_hole(caliper: Floats, bit_size: Floats, cavern: float, mud_cake: float) -> Floats:
    """1 where the hole is over or under the bit size by more than its tolerance, else 0."""
    excess = caliper - bit_size
    return np.where(np.isnan(excess), np.nan, (excess > cavern) | (excess < -mud_cake))


def _block_costs(blocks: Floats, sizes: Floats, rarity: Floats) -> Floats:
    """How badly each size fits each block. Rock can wash out by any amount, but hardly closes in."""
    low, high = row_quantile(blocks, 0.25)[:, None], row_quantile(blocks, 0.75)[:, None]
    excess = low - sizes
    over = np.clip(np.maximum(np.abs(excess) / _WASHED_OUT, (high - low) / _ROUGH), 0, 1)
    under = np.clip((-excess - _MUD_CAKE) / _MUD_CAKE, 0, _UNDERGAUGE_COST)
    # Of two sizes that are both washed out, the nearer is the likelier.
    costs = over + under + 0.1 * np.minimum(np.abs(excess) / low, 1) + rarity
    weighted: Floats = np.where(high == low, _STUCK_WEIGHT, 1.0) * costs
    return weighted


def _cheapest_sizes(costs: Floats, sizes: Floats) -> Floats:
    """The size for each block, never growing with depth, of least total cost (Viterbi's algorithm)."""
    change = np.where(sizes[:, None] <= _NEXT_BIT * sizes, _NEW_SECTION_COST, np.inf)
    np.fill_diagonal(change, 0)
    total, came_from = costs[0], []
    for cost in costs[1:]:
        options = total + change
        came_from.append(options.argmin(axis=1))
        total = options.min(axis=1) + cost
    path = [int(total.argmin())]
    for earlier in reversed(came_from):
        path.append(earlier[path[-1]])
    return sizes[path[::-1]]


def hole_sections(depth: Floats, caliper: Floats, stated: float | None = None) -> list[tuple[float, float]]:
    """(top, bit size) of each section of the hole, from a caliper without missing samples.

    A `stated` size is kept wherever the caliper doesn't speak for a clearly different one.
    """
    bits = {size * INCH: cost for cost, sizes in _BITS_BY_COST.items() for size in sizes}
    if stated:
        bits = {size: cost for size, cost in bits.items() if min(size / stated, stated / size) <= _NEXT_BIT}
        bits[stated] = -_STATED_BONUS
    sizes, rarity = np.array(list(bits.items())).T
    count = int(np.clip((depth[-1] - depth[0]) / _SHORTEST_BLOCK, 1, min(_MOST_BLOCKS, len(depth))))
    rows = len(depth) // count
    costs = _block_costs(caliper[: count * rows].reshape(count, rows), sizes, rarity)
    chosen = _cheapest_sizes(costs, sizes)
    sections = [(float(depth[0]), float(chosen[0]))]
    for block in np.flatnonzero(np.diff(chosen)):
        wide = caliper[block * rows : (block + 2) * rows] > chosen[block : block + 2].mean()
        top = min(int(block * rows + wide.sum()), len(depth) - 1)
        sections.append((float(depth[top]), float(chosen[block + 1])))
    return sections
