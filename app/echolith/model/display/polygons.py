"""Which points lie inside a drawn outline."""

from collections.abc import Sequence

import numpy as np

from echolith.arrays import Flags, Floats


def inside_polygon(x: Floats, y: Floats, corners: Sequence[tuple[float, float]]) -> Flags:
    """By the even-odd rule. Missing points are outside."""
    inside = np.zeros(len(x), dtype=bool)
    if len(corners) < 3:
        return inside
    (left, bottom), (right, top) = np.min(corners, axis=0), np.max(corners, axis=0)
    rows = np.flatnonzero((x >= left) & (x <= right) & (y >= bottom) & (y <= top))
    x, y, odd = x[rows], y[rows], np.zeros(len(rows), dtype=bool)
    for (x0, y0), (x1, y1) in zip(corners, [*corners[1:], corners[0]], strict=True):
        if y0 != y1:
            odd ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    inside[rows] = odd
    return inside
