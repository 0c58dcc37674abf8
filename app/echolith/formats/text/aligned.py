"""Reads right-aligned decimals, as most logging software writes them, without visiting each number."""

import numpy as np

from echolith.arrays import Floats
from echolith.formats.text.decimals import EXACT_DIGITS

_WIDEST_FIELD = 60


def parse_aligned(rows: list[str]) -> Floats | None:
    """One row of numbers for each line, or None unless all lines end and point their numbers alike."""
    if len(set(map(len, rows))) != 1 or not (text := " ".join(rows) + " ").isascii():
        return None
    flat = np.frombuffer(text.encode(), dtype=np.uint8)
    shape = (len(rows), len(rows[0]) + 1)
    digits = flat - np.uint8(ord("0"))
    is_digit, space, point, minus = digits < 10, flat == ord(" "), flat == ord("."), flat == ord("-")
    last = np.append(~space[:-1] & space[1:], False)
    sound = (
        (is_digit | space | point | minus).all()
        and not (last & ~is_digit).any()
        and not (minus[1:] & ~space[:-1]).any()
        and all((marks.reshape(shape) == marks[: shape[1]]).all() for marks in (last, point))
    )
    ends = np.flatnonzero(last[: shape[1]]) + 1
    if not sound or not len(ends):
        return None
    starts = np.append(0, ends[:-1])
    points = np.flatnonzero(point[: shape[1]])
    field = np.minimum(np.searchsorted(ends, np.arange(shape[1]), side="right"), len(ends) - 1)
    if (np.diff(field[points]) == 0).any() or (ends - starts).max() > _WIDEST_FIELD:
        return None
    decimals = np.zeros(len(ends), dtype=np.intp)
    decimals[field[points]] = ends[field[points]] - points - 1
    if decimals.max() > EXACT_DIGITS:
        return None
    places = ends[field] - 1 - np.arange(shape[1])
    places -= (decimals[field] > 0) & (places > decimals[field])
    powers = np.array([float(10**place) for place in range(_WIDEST_FIELD)])
    values = np.add.reduceat(
        (digits * is_digit).reshape(shape) * powers[np.maximum(places, 0)], starts, axis=1
    )
    if values.max() >= 10**EXACT_DIGITS:
        return None
    values /= powers[decimals]
    row, column = np.divmod(np.flatnonzero(minus), shape[1])
    values[row, field[column]] *= -1
    return values
