"""Lines through an interval of a log."""

import numpy as np

from echolith.arrays import Flags, Floats


def line_through(depth: Floats, values: Floats, rows: Flags, points: Floats) -> Floats | None:
    """The values at `rows` on straight lines from the reading above, through `points`, to the reading below.

    `points` are rows of depth and value. None if that leaves fewer than two to join.
    """
    first, last = np.flatnonzero(rows)[[0, -1]]
    known = np.flatnonzero(np.isfinite(values))
    ends = np.concatenate([known[known < first][-1:], known[known > last][:1]])
    knots = np.vstack([np.column_stack([depth[ends], values[ends]]), points])
    if len(knots) < 2:
        return None
    knots = knots[np.argsort(knots[:, 0], kind="stable")]
    line: Floats = np.interp(depth[rows], knots[:, 0], knots[:, 1])
    return line
