"""The samples that a crossplot shows: filtered, corrected for shale, and pooled over wells."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Flags, Floats, Indices, runs_of_value
from echolith.methods.crossplot.pickett import pickett_axes
from echolith.methods.lithology.axes import Axis, axis_of
from echolith.methods.porosity.sonic_and_density import level_in_shale
from echolith.model.horizons import zones_of
from echolith.model.unit_system import UnitSystem
from echolith.model.units import convert, convertible
from echolith.physics.regression import Regression, regress
from echolith.pipeline.result import Result

CLASS, ZONE, DEPTH, WELL = "Class", "Zone", "Depth", "Well"
CORRECTABLE = ("DT_COR", "sonic", "density", "neutron")
# Beyond this share, what is left after removing the shale is mostly noise.
_MOST_SHALE = 0.6


@dataclass(frozen=True)
class Choice:
    """`colour` is one of the four words above, or a curve. `window` is a depth range in metres."""

    x: str
    y: str
    colour: str = CLASS
    zone: str = ""
    window: tuple[float, float] | None = None
    good_hole: bool = False
    shale_corrected: bool = False
    pickett: bool = False


@dataclass(frozen=True, eq=False)
class Cloud:
    """`x` and `y` are places on the plot.

    `shade` is a value, or a place in `groups`; -1 or NaN is neither.
    """

    x: Floats
    y: Floats
    shade: Floats
    groups: dict[str, str]
    shade_label: str
    wells: Indices
    rows: Indices

    @property
    def fit(self) -> Regression | None:
        return regress(self.x[:, None], self.y)


def _without_shale(result: Result, axis: Axis) -> Axis:
    """The reading of the rock that is not shale: (log − Vsh·shale)/(1 − Vsh)."""
    volume = result.si.get("VSH")
    if (
        axis.source not in CORRECTABLE
        or volume is None
        or (shale := level_in_shale(axis.values, volume)) is None
    ):
        return axis
    clean = np.where(volume <= _MOST_SHALE, 1 - volume, np.nan)
    return replace(axis, name=f"{axis.name} less shale", values=(axis.values - volume * shale) / clean)


def axes_of(result: Result, choice: Choice, units: UnitSystem) -> tuple[Axis | None, Axis | None]:
    if choice.pickett:
        return pickett_axes(result, units)
    x, y = (axis_of(result, source, units) for source in (choice.x, choice.y))
    return (
        (x and _without_shale(result, x), y and _without_shale(result, y))
        if choice.shale_corrected
        else (x, y)
    )


def _like(axis: Axis | None, model: Axis | None) -> Floats | None:
    """Another well's values in the first one's unit."""
    if axis is None or model is None or not (axis.unit == model.unit or convertible(axis.unit, model.unit)):
        return None
    return model.placed(
        axis.values if axis.unit == model.unit else convert(axis.values, axis.unit, model.unit)
    )


def _wanted(result: Result, choice: Choice) -> Flags:
    depth = result.well.depth
    zones = zones_of(result.horizons) if choice.zone else ()
    spans = [(zone.top, zone.base) for zone in zones if zone.name == choice.zone]
    wanted = np.full(len(depth), not choice.zone)
    for top, base in spans:
        wanted |= (depth >= top) & (depth < base)
    if choice.window:
        wanted &= (depth >= choice.window[0]) & (depth <= choice.window[1])
    for flag in ("BADHOLE", "SKIP", "CASED") if choice.good_hole else ():
        wanted &= result.si.get(flag, depth * 0) != 1
    return wanted


def _grouped(result: Result, kind: str, groups: dict[str, str]) -> Floats:
    """Adds this well's groups, with their colours where they have them."""
    depth = result.well.depth
    lengths = np.array([len(depth)])
    members = [(result.well.name, "", np.ones(1, dtype=bool))]
    if kind == ZONE:
        lengths = np.ones(len(depth), np.intp)
        members = [(zone.name, "", zone.holds(depth)) for zone in zones_of(result.horizons)]
    elif kind == CLASS and (codes := result.si.get("LITH")) is not None:
        beds, lengths = runs_of_value(codes)
        members = [(rock.name, rock.colour, beds == rock.code) for rock in result.legend]
    elif kind == CLASS:
        members = []
    places = np.full(len(lengths), -1.0)
    for name, colour, inside in members:
        if inside.any():
            groups.setdefault(name, colour)
            places[inside] = list(groups).index(name)
    return places.repeat(lengths)


def cloud_of(
    results: Sequence[Result], models: tuple[Axis, Axis], choice: Choice, units: UnitSystem
) -> Cloud:
    """`models` are the first well's axes."""
    third = None if choice.colour in (CLASS, ZONE, WELL) else axis_of(results[0], choice.colour, units)
    groups: dict[str, str] = {}
    parts = []
    for number, result in enumerate(results):
        x, y = map(_like, axes_of(result, choice, units) if number else models, models)
        if x is None or y is None:
            continue
        if choice.colour in (CLASS, ZONE, WELL):
            shade = _grouped(result, choice.colour, groups)
        elif choice.colour == DEPTH:
            shade = convert(result.well.depth, "m", units.depth)
        else:
            shade = (
                x * np.nan if (own := _like(axis_of(result, choice.colour, units), third)) is None else own
            )
        rows = np.flatnonzero(np.isfinite(x + y) & _wanted(result, choice))
        kept = slice(None) if len(rows) == len(x) else rows
        parts.append((x[kept], y[kept], shade[kept], np.full(len(rows), number), rows))
    across, up, shades, wells, all_rows = (
        parts[0] if len(parts) == 1 else (np.concatenate(column) for column in zip(*parts, strict=True))
    )
    label = (
        f"Depth [{units.depth}]"
        if choice.colour == DEPTH
        else f"{'log ' * third.log}{third.label}"
        if third
        else ""
    )
    return Cloud(across, up, shades, groups, label, wells, all_rows)
