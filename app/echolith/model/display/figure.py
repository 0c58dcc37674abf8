"""A plot of results, described without drawing it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from echolith.arrays import Floats

# Recipe values by `step.name`. None puts a parameter back to its default.
Changes = Mapping[str, Any]


@dataclass(frozen=True)
class FigureAxis:
    """Without `limits` the axis fits the data. A depth or time axis is `reversed`, to run downward."""

    label: str
    limits: tuple[float, float] | None = None
    reversed: bool = False
    log: bool = False


@dataclass(frozen=True, eq=False)
class Series:
    """`bars` has one more x than y: the bins' edges. A series with a name is in the legend."""

    x: Floats
    y: Floats
    name: str = ""
    draw: Literal["line", "dashed", "points", "bars"] = "line"
    colour: str = ""


@dataclass(frozen=True, eq=False)
class Fill:
    """Solid shapes, parted by missing values."""

    x: Floats
    y: Floats
    colour: str


@dataclass(frozen=True)
class Lane:
    """A strip of the x axis with a scale of its own, which `scale` puts in words."""

    title: str
    left: float
    right: float
    scale: str = ""


@dataclass(frozen=True)
class Level:
    """A line across the lanes, named in the last of them."""

    name: str
    y: float


@dataclass(frozen=True, eq=False)
class Picture:
    """`values[row, column]`, from 0 to 1, spread evenly over these ranges."""

    values: Floats
    x: tuple[float, float]
    y: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Handle:
    """A point that can be dragged. `moved` gives the changes that put it at an x and y."""

    x: float
    y: float
    moved: Callable[[float, float], Changes]
    label: str = ""


@dataclass(frozen=True, eq=False)
class Figure:
    """`double_clicked` gives the changes that a double click at an x and y makes. `share` is of the width.

    `spans` are ranges of y that are shaded.
    """

    title: str
    x: FigureAxis
    y: FigureAxis
    series: tuple[Series, ...] = ()
    picture: Picture | None = None
    handles: tuple[Handle, ...] = ()
    double_clicked: Callable[[float, float], Changes] | None = None
    equal_scales: bool = False
    share: float = 1.0
    fills: tuple[Fill, ...] = ()
    lanes: tuple[Lane, ...] = ()
    levels: tuple[Level, ...] = ()
    spans: tuple[tuple[float, float], ...] = ()

    def __repr__(self) -> str:
        return f"<Figure {self.title!r}: {len(self.series)} series>"
