"""A histogram as a figure."""

from collections.abc import Mapping

import numpy as np

from echolith.arrays import Floats
from echolith.model.display.figure import Figure, FigureAxis, Series
from echolith.model.display.scales import round_limits

_BINS = 60


def histogram(title: str, label: str, groups: Mapping[str, Floats], *, log: bool = False) -> Figure:
    """Groups of finite values on shared bins, each as a share of its own samples."""
    low, high = round_limits(np.concatenate([np.empty(0), *groups.values()]), log)
    edges = (np.geomspace if log else np.linspace)(low, high, _BINS + 1)
    series = tuple(
        Series(edges, np.histogram(values, edges)[0] * (100 / max(len(values), 1)), name, "bars")
        for name, values in groups.items()
    )
    return Figure(title, FigureAxis(label, (low, high), log=log), FigureAxis("Samples [%]"), series)
