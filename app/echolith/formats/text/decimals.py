"""Reads unaligned decimals as whole numbers, which NumPy parses much faster, and then scales them."""

import numpy as np

from echolith.arrays import Floats

# Below this a whole number is exact, so one division gives the correctly rounded value.
EXACT_DIGITS = 15
_POWERS = np.array([float(10**place) for place in range(EXACT_DIGITS + 1)])


def parse_decimals(rows: list[str]) -> Floats | None:
    """One row of numbers for each line, or None unless all are plain decimals between spaces."""
    text = "\n".join(rows) + "\n"
    if not text.isascii():
        return None
    flat = np.frombuffer(text.encode(), dtype=np.uint8)
    points = np.flatnonzero(flat == ord("."))
    if flat.max() > ord("9") or (flat[points - 1] < ord("0")).any():
        return None
    try:
        whole = np.loadtxt(text.replace(".", "").split("\n"), dtype=np.int64, comments=None, ndmin=2)
    except ValueError:
        return None
    blank = flat <= ord(" ")
    ends = np.flatnonzero(blank[1:] > blank[:-1])
    if len(ends) != whole.size or max(int(whole.max()), -int(whole.min())) >= 10**EXACT_DIGITS:
        return None
    one_each = len(points) == len(ends) and (points <= ends).all() and (points[1:] > ends[:-1]).all()
    pointed = np.arange(len(ends)) if one_each else np.searchsorted(ends, points)
    decimals = np.zeros(len(ends), dtype=np.intp)
    decimals[pointed] = ends[pointed] - points
    if (np.diff(pointed) == 0).any() or decimals.max() > EXACT_DIGITS:
        return None
    values: Floats = whole / _POWERS[decimals].reshape(whole.shape)
    return values
