"""Averaging and interpolating transit times, in a time that doesn't grow with the window."""

import numpy as np

from echolith.arrays import Floats, replaced
from echolith.physics.along_hole import Sampling


def running_mean(sampling: Sampling, values: Floats, length: float, least: float = 0.0) -> Floats:
    """The mean of what is present in a centred window, whose ends count in part.

    It is missing where no more than the share `least` of the window is present.
    """
    width = min(max(length / sampling.step, 1.0), 2.0 * len(values) + 1)
    reach, part = int((width - 1) / 2), (width - 1) / 2 % 1
    count, margin = len(values), np.zeros(reach + 1)

    def summed(log: Floats) -> Floats:
        padded = np.concatenate([margin, log, margin])
        total = np.cumsum(padded)
        inner = total[2 * reach + 1 : -1] - total[:count]
        sums: Floats = inner + part * (padded[:count] + padded[-count:])
        return sums

    if not count:
        return values
    present = np.isfinite(values)
    weight = summed(present.astype(float))
    weight[weight <= least * width + 1e-9] = np.nan
    return summed(replaced(values, ~present, 0.0)) / weight


def read_cubic(sampling: Sampling, values: Floats, offset: Floats | float) -> Floats:
    """As `Sampling.read`, but on the cubic through four samples, which keeps a bed's edge sharp."""
    place = sampling.read(np.arange(len(values), dtype=float), offset)
    row = np.nan_to_num(place).astype(np.intp)
    part = place - row
    bend = np.zeros(len(values) + 1)
    bend[1:-2] = np.where(sampling.gaps[1:] | sampling.gaps[:-1], 0.0, np.nan_to_num(np.diff(values, 2)))
    bow = part * (1 - part) / 6 * ((2 - part) * bend[row] + (1 + part) * bend[row + 1])
    curved: Floats = sampling.read(values, offset) - bow
    return curved


def noise_of(values: Floats) -> float:
    """The standard deviation of what changes from sample to sample, with beds and caverns left out."""
    rough = np.abs(np.diff(values, 3))
    rough = rough[np.isfinite(rough)]
    # A third difference has 20 times the variance, and the median of its size is 0.6745 deviations.
    return float(np.median(rough) / 0.6745 / np.sqrt(20)) if len(rough) else 0.0
