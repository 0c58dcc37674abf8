"""Each well of the panel: its tracks, and how its depths map to the panel's."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from echolith.arrays import Floats
from echolith.formats.saved.layout_file import find_layout
from echolith.methods.borehole.survey import WellPath, continued
from echolith.model.display.layout import Layout
from echolith.model.horizons import Horizon
from echolith.model.project import Correlation
from echolith.model.unit_system import UnitSystem
from echolith.pipeline.result import Result
from echolith.ui.tracks.scene import TrackScene, build_scene

# Where a well runs level or upward, its samples are kept this far apart, since depths must increase.
_LEAST_STEP = 1e-6


@dataclass(frozen=True, eq=False)
class Column:
    """`axis` is the depth that the scenes are on, for each of the well's samples.

    The panel's is that less `shift`.
    """

    key: str
    result: Result
    scenes: tuple[TrackScene, ...]
    axis: Floats
    horizons: tuple[Horizon, ...] = ()
    shift: float = 0.0
    remark: str = ""

    def place(self, measured: float) -> float:
        return (
            float(
                continued(
                    np.array(measured), self.result.well.depth[:: self._stride], self.axis[:: self._stride]
                )
            )
            - self.shift
        )

    def measured(self, place: float) -> float:
        return float(
            continued(
                np.array(place + self.shift),
                self.axis[:: self._stride],
                self.result.well.depth[:: self._stride],
            )
        )

    @property
    def _stride(self) -> int:
        return len(self.axis) if self.axis is self.result.well.depth else len(self.axis) // 2000 + 1

    @property
    def limits(self) -> tuple[float, float]:
        return float(self.axis[0]) - self.shift, float(self.axis[-1]) - self.shift


@cache
def _usual_layout() -> Layout:
    return find_layout("Correlation")


def column_of(key: str, result: Result, choice: Correlation, units: UnitSystem) -> Column:
    scenes, path = build_scene(result, choice.layout or _usual_layout(), units), result.product(WellPath)
    if choice.horizon or choice.axis == "MD" or path is None:
        return Column(key, result, scenes, result.well.depth)
    moved: dict[int, Floats] = {}

    def subsea(depth: Floats) -> Floats:
        if id(depth) not in moved:
            ramp = np.arange(len(depth)) * _LEAST_STEP
            moved[id(depth)] = (
                np.maximum.accumulate(path.vertical_depth(depth) - (path.elevation or 0) - ramp) + ramp
            )
        return moved[id(depth)]

    scenes = tuple(
        replace(
            s,
            axis="TVDSS",
            plotted=tuple(replace(p, curve=replace(p.curve, depth=subsea(p.curve.depth))) for p in s.plotted),
        )
        for s in scenes
    )
    doubts = ["no elevation"] * (path.elevation is None) + ["no survey"] * path.assumed
    return Column(key, result, scenes, subsea(result.well.depth), remark=", ".join(doubts))


def hung(column: Column, horizons: tuple[Horizon, ...], name: str, usual: float) -> Column:
    """A well that lacks the horizon hangs at its `usual` depth in the others, and says so."""
    if not name:
        return replace(column, horizons=horizons)
    if datum := next((horizon for horizon in horizons if horizon.name == name), None):
        return replace(column, horizons=horizons, shift=datum.depth)
    return replace(column, horizons=horizons, shift=usual, remark=f"not hung: no {name}")


def limits_of(columns: list[Column]) -> tuple[float, float]:
    return min(column.limits[0] for column in columns), max(column.limits[1] for column in columns)
