"""A forward model of transit times by Fermat's principle, for synthetic wells.

It searches for the quickest path and knows nothing of critical angles, so it can check the corrections.
"""

import numpy as np

from echolith.arrays import Floats

# The farthest along the hole, in m, that a leg through the mud is tried.
_LONGEST_LEG = 0.4


def quickest_times(
    grid: Floats, slowness: Floats, standoff: Floats, mud: float, upper: Floats, lower: Floats
) -> Floats:
    """Least time in s through the mud, along the wall and back, between the depths `upper` and `lower`.

    `grid` is a fine, even sampling of depth, on which the wall has a `slowness` (s/m) and lies `standoff`
    metres from the tool. `lower` and `upper` may have any shapes that broadcast.
    """
    step = grid[1] - grid[0]
    along_wall = (np.cumsum(slowness) - slowness / 2) * step
    to_wall, from_wall = np.full(len(grid), np.inf), np.full(len(grid), np.inf)
    for cells in range(min(int(_LONGEST_LEG / step), len(grid))):
        leg = mud * np.sqrt(standoff**2 + (cells * step) ** 2)
        top, bottom = slice(0, len(grid) - cells), slice(cells, None)
        np.minimum(to_wall[top], (leg - along_wall)[bottom], out=to_wall[top])
        np.minimum(from_wall[bottom], (leg + along_wall)[top], out=from_wall[bottom])
    times: Floats = np.interp(upper, grid, to_wall) + np.interp(lower, grid, from_wall)
    return times
