"""Pools evidence over a bed's thickness, without reaching across a break in the logs."""

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.physics.lithology.evidence import Singles


class BedWindows:
    """For each row a centred window of this length, which stops at the `breaks` between rows."""

    def __init__(self, depth: Floats, breaks: Flags, length: float) -> None:
        # On this scale neighbouring runs are more than a window apart.
        position = depth + np.concatenate([[0], np.cumsum(breaks)]) * length
        reach, middle = length / 2 + 1e-6, len(depth) // 2
        # Most windows reach as far as the middle one does, and slicing is far quicker than gathering.
        self._up = middle - int(position.searchsorted(position[middle] - reach))
        self._down = int(position.searchsorted(position[middle] + reach, "right")) - middle
        usual = _reaches(position, self._up, reach) & _reaches(-position[::-1], self._down - 1, reach)[::-1]
        self._odd = np.flatnonzero(~usual)
        self._odd_first = position.searchsorted(position[self._odd] - reach)
        self._odd_last = position.searchsorted(position[self._odd] + reach, "right") - 1
        self._counts = np.full(len(depth), self._up + self._down, np.float32)
        self._counts[self._odd] = self._odd_last + 1 - self._odd_first

    def means(self, values: Singles) -> Singles:
        """`values` has a column for each row of the well."""
        sums, first, last = _running_sums(values, self._up, self._down), self._odd_first, self._odd_last
        if len(self._odd):
            before_last = np.add.reduceat(values, np.column_stack([first, last]).ravel(), axis=1)[:, ::2]
            sums[:, self._odd] = before_last * (last > first) + values[:, last]
        sums /= self._counts
        return sums


def _reaches(position: Floats, rows: int, reach: float) -> Flags:
    """Where exactly this many earlier rows lie within reach. It is false in the first rows."""
    exact, limit = np.zeros(len(position), bool), position[rows + 1 :] - reach
    exact[rows + 1 :] = (position[1 : len(limit) + 1] >= limit) & (position[: len(limit)] < limit)
    return exact


def _running_sums(values: Singles, up: int, down: int) -> Singles:
    """From `up` before each column to just short of `down` after it. Near a row's ends they are wrong."""
    sums, doubled, length = np.zeros(values.shape, np.float32), values.ravel(), up + down
    inner, done, span = sums.reshape(-1)[up : sums.size - down + 1], 0, 1
    # A window is put together from sums of 1, 2, 4... samples, as its length is from binary digits.
    while True:
        if length & span:
            inner += doubled[done : done + len(inner)]
            done += span
        if done == length:
            return sums
        doubled, span = doubled[:-span] + doubled[span:], 2 * span
