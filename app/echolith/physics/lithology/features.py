"""What a learned classifier sees. Every window is in metres, so a model carries to another sampling."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from echolith.arrays import Floats

Features = NDArray[np.float32]

# SI, but for gamma, which is in the log's own unit. `enlargement` is the caliper less the bit size.
LOGS = ("gamma", "density", "neutron", "sonic", "resistivity", "photoelectric", "shear", "enlargement")
_SHARPEST, _BED, _UNIT, _FORMATION = 0.45, 2.5, 12.0, 80.0


class _Running:
    """Means of a log over any depth window, as the area under it: alike at any sampling."""

    def __init__(self, depth: Floats, values: Floats) -> None:
        steps = np.diff(depth)
        step = float(np.median(steps)) if len(steps) else _SHARPEST
        inner = (depth[:-1] + depth[1:]) / 2
        self._depth, self._edges = (
            depth,
            np.concatenate([[depth[0] - step / 2], inner, [depth[-1] + step / 2]]),
        )
        weights = np.minimum(np.diff(self._edges), 3 * step) * np.isfinite(values)
        self._length = np.append(0.0, np.cumsum(weights))
        self._area = np.append(0.0, np.cumsum(np.where(weights > 0, values, 0) * weights))

    def between(self, above: float, below: float) -> Floats:
        area, length = (
            np.interp(self._depth + below, self._edges, total)
            - np.interp(self._depth + above, self._edges, total)
            for total in (self._area, self._length)
        )
        return np.asarray(area / np.where(length > 1e-6, length, np.nan))

    def over(self, window: float) -> Floats:
        return self.between(-window / 2, window / 2)


def mean_over(depth: Floats, values: Floats, window: float) -> Floats:
    return _Running(depth, values).over(window)


def _rank(values: Floats) -> Floats:
    """Each value's place among the well's, from 0 to 1, which no calibration changes."""
    if not (known := np.isfinite(values)).any():
        return values
    shares = np.linspace(0, 1, 41)
    return np.asarray(np.interp(values, np.quantile(values[known], shares), shares))


def _columns(depth: Floats, logs: Mapping[str, Floats]) -> Iterator[Floats]:
    sharp = {}
    for name in LOGS:
        log = logs.get(name, np.full(len(depth), np.nan))
        log = np.log10(np.where(log > 0, log, np.nan)) if name == "resistivity" else log
        sharp[name] = np.where(np.isnan(log), np.nan, mean_over(depth, log, _SHARPEST))
    density, neutron, sonic = sharp["density"], sharp["neutron"], sharp["sonic"]
    density_porosity, sonic_porosity = (2650 - density) / 1650, (sonic - 182e-6) / 438e-6
    sharp["separation"] = neutron - density_porosity
    yield from (sonic_porosity - density_porosity, sonic_porosity - neutron, density / sonic)
    yield from (sharp["shear"] / sonic, sharp.pop("shear"), sharp.pop("enlargement"))
    for name, log in sharp.items():
        running = _Running(depth, log)
        bed, unit, formation = (running.over(window) for window in (_BED, _UNIT, _FORMATION))
        yield from (log, _rank(log), log - bed, bed, log - unit, unit, log - formation)
        if name != "photoelectric":
            yield mean_over(depth, np.abs(log - bed), _UNIT / 2)
        if name in ("gamma", "separation"):
            yield from (running.between(-_BED, 0) - log, running.between(0, _BED) - log)
    known = sharp["gamma"][np.isfinite(sharp["gamma"])]
    low, high = np.percentile(known, [3, 90]) if len(known) else (0, 1)
    yield (sharp["gamma"] - low) / max(high - low, 1e-9)
    # Last, since of two features that separate the classes equally well, a tree takes the first.
    yield depth


def features_of(depth: Floats, logs: Mapping[str, Floats]) -> Features:
    """[row, feature]; NaN where a log is missing."""
    with np.errstate(all="ignore"):
        features = np.array(list(_columns(depth, logs)), dtype=np.float32).T
    return np.where(np.isfinite(features), features, np.float32(np.nan))
