"""Smoothed skips and noise triggers to add to a real or a made-up sonic."""

import numpy as np

FINE = 0.05


def smoothed(depth, shape):
    """`shape(fine_depth)` as a logging unit records it, averaged over about 0.7 m."""
    fine, window = np.arange(depth[0], depth[-1] + FINE, FINE), np.hanning(15)
    return np.interp(depth, fine, np.convolve(np.pad(shape(fine), 7, "edge"), window / window.sum(), "valid"))


def planted(depth, seed):
    """The error in s/m: a fault of 0.5 to 2.7 m every 42 m or so, one in five a noise trigger."""
    random = np.random.default_rng(seed)

    def faults(fine):
        error = np.zeros(len(fine))
        for top in random.uniform(depth[0], depth[-1], int(np.ptp(depth) / 42)):
            rows = (fine > top) & (fine < top + random.uniform(0.5, 2.7))
            skip = random.uniform(80, 130) * np.repeat(random.choice([1, 1, 1.5, 2], 20), 4)[: rows.sum()]
            error[rows] = -random.uniform(55, 150) if random.random() < 0.2 else skip
        return error * 1e-6

    return smoothed(depth, faults)
