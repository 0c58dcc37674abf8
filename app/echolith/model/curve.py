"""Logs against depth."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from echolith.arrays import Flags, Floats
from echolith.model.roles import all_roles
from echolith.model.units import convert, convertible, to_si


def extent_text(depth: Floats) -> str:
    """A sampling in a few words, for a repr."""
    return f"{len(depth)} rows from {depth[0]:g} to {depth[-1]:g} m" if len(depth) else "no rows"


@dataclass(frozen=True, eq=False)
class Curve:
    """One number per depth.

    `depth` is in metres and strictly increasing; curves on one sampling share the array. `values` are
    in `unit`, a symbol of the unit table or else the file's own spelling. Missing is NaN.

    `reason` tells the user why the curve has its role, or has none. `spare_for` is a role that it qualified
    for but lost to a better curve. `matrix` is a neutron log's scale: "limestone", "sandstone", "dolomite",
    or "" if the file doesn't state it.
    """

    name: str
    unit: str
    depth: Floats
    values: Floats
    role: str | None = None
    description: str = ""
    run: str = ""
    reason: str = ""
    spare_for: str | None = None
    matrix: str = ""

    def __post_init__(self) -> None:
        self.depth.flags.writeable = self.values.flags.writeable = False

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name} [{self.unit}]: {extent_text(self.depth)}>"

    @cached_property
    def impossible(self) -> Flags:
        """Samples that no such log can read, such as a negative slowness."""
        if self.role is None:
            return np.zeros(len(self.values), dtype=bool)
        role = all_roles()[self.role]
        low, high = role.possible
        if convertible(role.unit, self.unit):
            low, high = convert(low, role.unit, self.unit), convert(high, role.unit, self.unit)
        return (self.values < low) | (self.values > high)

    @property
    def relative(self) -> bool:
        return self.role is not None and all_roles()[self.role].relative

    @cached_property
    def usable(self) -> Floats:
        """The values for computation: impossible ones are missing, and relative logs keep their unit."""
        values = np.where(self.impossible, np.nan, to_si(self.values, "" if self.relative else self.unit))
        values.flags.writeable = False
        return values

    @cached_property
    def extent(self) -> tuple[float, float] | None:
        """Depths of the first and last value, or None if the curve is empty."""
        known = np.isfinite(self.values)
        if not known.any():
            return None
        return float(self.depth[known.argmax()]), float(self.depth[-1 - known[::-1].argmax()])

    def converted(self, unit: str) -> "Curve":
        if unit == self.unit:
            return self
        return replace(self, unit=unit, values=convert(self.values, self.unit, unit))


@dataclass(frozen=True, eq=False)
class ArrayChannel:
    """A row of numbers per depth, such as a waveform. Times are in s and the offset in m, where known."""

    name: str
    unit: str
    depth: Floats
    values: NDArray[np.float32]
    description: str = ""
    sample_interval: float | None = None
    start_time: float = 0.0
    offset: float | None = None

    def __repr__(self) -> str:
        return f"<ArrayChannel {self.name}: {self.values.shape[1]} columns, {extent_text(self.depth)}>"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class ImageCurve(Curve):
    """Waveforms to draw in shades. The rows of `image` span `times`, in `unit`; black is at 1/`gain`."""

    image: NDArray[np.float16]
    times: tuple[float, float]
    gain: float = 1.0


@dataclass(frozen=True, eq=False, kw_only=True)
class SplicedCurve(Curve):
    """A log joined from runs. `parts` pairs the name of each run's curve with the rows that it gave."""

    parts: tuple[tuple[str, Flags], ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class RecordedCurve(Curve):
    """What `log` was before it was edited. It has no role, so that nothing is computed from it."""

    log: Curve


@dataclass(frozen=True, eq=False)
class TextColumn:
    """A word per depth: dates, identifiers, remarks."""

    name: str
    depth: Floats
    values: tuple[str, ...]
    description: str = ""

    def __repr__(self) -> str:
        return f"<TextColumn {self.name}: {extent_text(self.depth)}>"
