"""Finds the bed boundary that a pick was aimed at."""

import numpy as np

from echolith.model.curve import Curve
from echolith.model.sampling import typical_step


def strongest_contrast(curve: Curve, depth: float, reach: float, *, log: bool = False) -> float:
    """The depth within `reach` where the curve changes most from the bed above to the bed below.

    Beds are compared by their medians, so a spike is no boundary. With nothing to go by, the pick stays.
    """
    step = typical_step(curve.depth)
    span = int(np.clip(reach / 2 / step, 3, 40))
    first, last = np.searchsorted(curve.depth, [depth - reach - span * step, depth + reach + span * step])
    depths, values = curve.depth[first:last], curve.usable[first:last]
    if len(values) < 2 * span:
        return depth
    if log:
        values = np.log(np.where(values > 0, values, np.nan))
    beds = np.lib.stride_tricks.sliding_window_view(values, span)
    medians, means = np.median(beds, axis=1), np.mean(beds, axis=1)
    # Medians alone are level across a sharp boundary; the means find its middle.
    contrast = np.minimum(np.abs(medians[span:] - medians[:-span]), np.abs(means[span:] - means[:-span]))
    if not (contrast > 0).any():
        return depth
    row = int(np.nanargmax(contrast)) + span
    return float(depths[row - 1] + depths[row]) / 2
