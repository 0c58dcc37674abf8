"""Seeded three-element logs from the ray-path model, with skips planted in them. Everything is in SI."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.ray_path import quickest_times

LENGTH = 200.0
CELL = 0.01


@dataclass
class Logged:
    sampling: Sampling
    times: np.ndarray
    near: float
    base: float
    period: float
    wall: np.ndarray
    random: np.random.Generator


def logged(seed, step=None, ledges=False):
    """Beds down to 0.1 m, caverns and a wandering tool. With `ledges`, the caverns have square walls."""
    random = np.random.default_rng(seed)
    grid = np.arange(-5, LENGTH + 5, CELL)
    tops = np.cumsum(0.1 + random.exponential(random.choice([1.5, 5]), 400)) - 5
    slowness = random.uniform(160e-6, 400e-6, 401)[np.searchsorted(tops, grid)]
    standoff = 0.07 + 0.025 * np.sin(grid / random.uniform(1, 8))
    for middle in random.uniform(0, LENGTH, 12):
        away = (grid - middle) / random.uniform(0.3, 2)
        standoff += random.uniform(0.02, 0.12) * (np.abs(away) < 1 if ledges else np.exp(-(away**2)))
    near, base, side = random.uniform(0.5, 2.4), random.uniform(0.3, 0.6), random.choice([1, -1])
    step = step or random.choice([0.05, 0.1, 0.1524, 0.2])
    depth = np.arange(0, LENGTH, step)
    transmitter, receivers = depth - side * (near + base / 2), depth + side * base / 2 * np.array([[-1], [1]])
    ends = np.minimum(transmitter, receivers), np.maximum(transmitter, receivers)
    times = quickest_times(grid, slowness, standoff, 1 / 1500, *ends)
    times += random.normal(0, random.uniform(0.2e-6, 0.8e-6), times.shape)
    sampling = Sampling(depth, step, np.zeros(len(depth) - 1, dtype=bool))
    wall = np.interp(depth, grid, standoff) / 1500
    return Logged(sampling, times, near, base, random.uniform(30e-6, 90e-6), wall, random)


def planted(log, count=10, longest=4.0, smoothing=0.0):
    """The time added to T1 and to T2: most skips are in T2, and some in T1 or in both at once."""
    periods, depth = np.zeros(log.times.shape), log.sampling.depth
    for top in log.random.uniform(2, LENGTH - longest - 2, count):
        rows = (depth >= top) & (depth <= top + log.random.uniform(0.2, longest))
        for channel in ((1,), (1,), (0,), (0, 1))[log.random.integers(4)]:
            periods[channel, rows] = log.random.integers(1, 4)
    if smoothing:
        periods = gaussian_filter1d(periods, smoothing / log.sampling.step)
    return periods * log.period
