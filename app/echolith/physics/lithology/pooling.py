"""Pools evidence over a bed's thickness, without reaching across a break in the logs."""

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.physics.lithology.evidence import Singles


class BedWindows:
    """For each row a centred window of this length, which stops at the `breaks` between rows."""

    def __init__(self, depth: Floats, breaks: Flags, length: float) -> None:
        # On this scale neighbouring runs are more than a window apart.
        position = depth + np.concatenate([[0], np.cumsum(breaks)]) * length
        reach, index = length / 2 + 1e-6, np.arange(len(depth))
        first = np.ceil(np.interp(position - reach, position, index)).astype(np.intp)
        past = np.interp(position + reach, position, index).astype(np.intp) + 1
        self._counts = (past - first).astype(np.float32)
        # Most windows reach as far as the middle one does, and slicing is far quicker than gathering.
        middle = len(depth) // 2
        self._up, self._down = int(middle - first[middle]), int(past[middle] - middle)
        self._odd = np.flatnonzero((first != index - self._up) | (past != index + self._down))
        self._odd_first, self._odd_last = first[self._odd], past[self._odd] - 1

    def means(self, values: Singles) -> Singles:
        """`values` has a column for each row of the well."""
        sums, first, last = _running_sums(values, self._up, self._down), self._odd_first, self._odd_last
        if len(self._odd):
            before_last = np.add.reduceat(values, np.column_stack([first, last]).ravel(), axis=1)[:, ::2]
            sums[:, self._odd] = before_last * (last > first) + values[:, last]
        sums /= self._counts
        return sums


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
