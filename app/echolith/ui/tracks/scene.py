"""A layout filled in for one well: the very curves, scales and colours to paint.

Scenes compare equal when they would paint the same, which is how a track knows to keep its picture.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import dropwhile

import numpy as np

from echolith.arrays import Floats, runs_of_value
from echolith.model.curve import Curve, ImageCurve, RecordedCurve
from echolith.model.display.layout import BACKDROP, CurveStyle, Layout
from echolith.model.display.scales import convention_for, conventional_scale
from echolith.model.lithology import Lithology
from echolith.model.roles import match_mnemonic
from echolith.model.unit_system import UnitSystem
from echolith.model.units import convert, convertible
from echolith.pipeline.result import Result

DEPTH_TRACK_WIDTH = 54
NARROWEST_TRACK, _READABLE_TRACK = 44, 76
ZONES = "zones"
# In pixels: room for a name on its side, for most words, and for most names.
_ZONES_NARROWEST, _ZONES_READABLE, _ZONES_WIDEST = 20, 76, 104
_LONGEST_DATUM = 30  # Letters; more is a caveat, which needs a wider depth track.
_CAVEAT_TRACK_WIDTH = 84
_WIDEST_FLAGS = 64  # Pixels; room for a flag's name.
_WIDEST_LITHOLOGY = 120  # Pixels; a pattern says no more when it is wider.
_OVER_IMAGE = "#ff1744"
_WITHOUT_SCALE = ("flag", "lithology")


@dataclass(frozen=True)
class Scale:
    """Left and right values in `unit`. `factor` takes the curve's own values to that unit."""

    left: float
    right: float
    unit: str = ""
    log: bool = False
    factor: float = 1.0

    def across(self, values: Floats) -> Floats:
        """The curve's values as shares of the track's width: 0 at the left edge, 1 at the right."""
        if self.log:
            ratios = np.maximum(values * (self.factor / self.left), 1e-30)
            return np.log(ratios) / math.log(self.right / self.left)
        span = self.right - self.left
        return values * (self.factor / span) - self.left / span

    def share(self, value: float) -> float:
        return float(self.across(np.array([value]))[0])

    def value_at(self, share: float) -> float:
        if self.log:
            return self.left * math.pow(self.right / self.left, share) / self.factor
        return (self.left + share * (self.right - self.left)) / self.factor


@dataclass(frozen=True)
class Plotted:
    curve: Curve
    name: str
    style: CurveStyle
    scale: Scale
    colour: str
    line: str
    draw: str
    wrap: bool
    legend: tuple[Lithology, ...] = ()
    code_colours: tuple[str, ...] = ()
    uncertainty: Curve | None = None
    confidence: Curve | None = None
    stale: bool = False
    unfilled: Curve | None = None

    @property
    def has_scale(self) -> bool:
        return self.draw not in _WITHOUT_SCALE

    @property
    def is_recording(self) -> bool:
        """Whether it shows what an edited log was."""
        return isinstance(self.curve, RecordedCurve)


@dataclass(frozen=True)
class TrackScene:
    """`index` is the track's place in the layout, which also has the tracks this well has no curves for.

    The zone track is in no layout: it comes with the well's horizons.
    """

    index: int
    title: str
    kind: str
    width: float
    plotted: tuple[Plotted, ...]
    depth_unit: str
    axis: str = "MD"

    @property
    def datum(self) -> str:
        """Of a depth track. Its curve's description ends with it: "True vertical depth, below KB"."""
        return self.plotted[0].curve.description.partition(", ")[2] if self.plotted else ""

    @property
    def is_flexible(self) -> bool:
        """Whether it holds curves, and shares the width that the depth and zone tracks leave."""
        return self.kind not in ("depth", ZONES)

    @property
    def heading(self) -> object:
        """What the header shows, which stays the same while only values change."""
        return (
            self.title,
            self.depth_unit,
            [(p.name, p.curve.description, p.style, p.scale, p.colour, p.draw) for p in self.plotted],
        )

    def find(self, source: str) -> Plotted | None:
        return next((plotted for plotted in self.plotted if plotted.style.source == source), None)


def plot_curve(result: Result, style: CurveStyle, units: UnitSystem) -> Plotted | None:
    curve = result.find(style.source)
    if curve is None or curve.extent is None:
        return None
    convention, unit = convention_for(curve), result.unit_of(curve, units)
    log = bool(convention.get("log")) if style.log is None else style.log
    left, right = style.left, style.right
    draw = "image" if isinstance(curve, ImageCurve) else style.draw or convention.get("draw", "line")
    if draw in _WITHOUT_SCALE:
        left, right = 0.0, 1.0
    elif left is None or right is None or left == right or (log and min(left, right) <= 0):
        left, right = conventional_scale(curve, unit, log, result.find)
    elif convertible(style.unit, unit):
        left, right = convert(left, style.unit, unit), convert(right, style.unit, unit)
    elif style.unit:
        # A scale in API units means nothing for another well's counts.
        left, right = conventional_scale(curve, unit, log, result.find)
    colour = convention.get("edited") if result.recordings(curve) else None
    return Plotted(
        curve,
        result.name_of(curve),
        style,
        Scale(left, right, unit, log, convert(1.0, curve.unit, unit)),
        style.colour or colour or convention["colour"],
        style.line or convention.get("line", "solid"),
        draw,
        convention.get("wrap", True) if style.wrap is None else style.wrap,
        result.legend if draw == "lithology" else (),
        () if style.colour else tuple(convention.get("codes", ())),
        result.find(convention["band"]) if "band" in convention else None,
        result.find(convention["faded_by"]) if "faded_by" in convention else None,
        stale=curve in result.stale,
        unfilled=result.find(convention["unfilled_by"]) if "unfilled_by" in convention else None,
    )


def _with_stand_ins(result: Result, styles: tuple[CurveStyle, ...]) -> list[CurveStyle]:
    """Adds each curve of the same kind that was logged where the role's own was not, as in a deeper hole."""
    named, shown = {style.source for style in styles}, []
    for style in styles:
        shown.append(style)
        holder = result.well.by_role(style.source)
        for curve in result.well.curves if holder and holder.extent else ():
            match = None if curve.role or curve.name in named else match_mnemonic(curve.name)
            if holder and match and match[0].name == style.source and _mostly_beyond(curve, holder):
                colour = style.colour or convention_for(holder)["colour"]
                shown.append(replace(style, source=result.source_of(curve), colour=colour))
    return shown


def _mostly_beyond(curve: Curve, other: Curve) -> bool:
    if not curve.extent or not other.extent:
        return False
    (top, base), (other_top, other_base) = curve.extent, other.extent
    return min(base, other_base) - max(top, other_top) < (base - top) / 2


def _with_recordings(result: Result, styles: list[CurveStyle], units: UnitSystem) -> Iterator[Plotted]:
    """Each edited log is drawn over its recording, on one scale if their units allow."""
    named = {style.source for style in styles}
    for style in styles:
        plotted, log = plot_curve(result, style, units), result.find(style.source)
        for raw in result.recordings(log) if log else ():
            grey = replace(style, source=raw.name, colour=BACKDROP, width=1, fill_to="")
            if raw.name in named or (behind := plot_curve(result, grey, units)) is None:
                continue
            if plotted and plotted.scale.unit == behind.scale.unit:
                behind = replace(behind, scale=replace(plotted.scale, factor=behind.scale.factor))
            yield behind
        if plotted:
            yield plotted


def _on_image_scale(plotted: tuple[Plotted, ...]) -> tuple[Plotted, ...]:
    """A time drawn over waveforms must share their scale."""
    image = next((p for p in plotted if p.draw == "image"), None)
    return tuple(
        replace(p, scale=image.scale, colour=p.style.colour or _OVER_IMAGE)
        if image and p is not image and p.curve.unit == image.curve.unit
        else p
        for p in plotted
    )


def build_scene(result: Result, layout: Layout, units: UnitSystem) -> tuple[TrackScene, ...]:
    scenes: list[TrackScene] = []
    for index, track in enumerate(layout.tracks):
        plotted = tuple(_with_recordings(result, _with_stand_ins(result, track.curves), units))
        plotted = _on_image_scale(plotted)
        if (
            any(one.is_recording or one.style.colour != BACKDROP for one in plotted)
            or not track.curves
            or (track.kind == "depth" and not any(s.kind == "depth" for s in scenes))
        ):
            scenes.append(
                TrackScene(index, track.title, track.kind, max(track.width, 0.05), plotted, units.depth)
            )
    if result.horizons and scenes:
        place = next((place for place, scene in enumerate(scenes) if scene.kind == "depth"), 0)
        scenes.insert(place, TrackScene(-1, "Zones", ZONES, 1.0, (), units.depth))
    return tuple(scenes)


def horizon_track(scenes: tuple[TrackScene, ...]) -> TrackScene | None:
    """The track that carries the marks' labels: the first roomy one after a depth track, else the first."""
    after_depth = (
        scene
        for scene in dropwhile(lambda s: s.kind != "depth", scenes)
        if scene.is_flexible and scene.width >= 1
    )
    return next(after_depth, next((scene for scene in scenes if scene.kind != ZONES), None))


def depth_track_width(scene: TrackScene) -> int:
    return _CAVEAT_TRACK_WIDTH if len(scene.datum) > _LONGEST_DATUM else DEPTH_TRACK_WIDTH


def _narrowest(scene: TrackScene, roomy: bool) -> int:
    if scene.kind == "depth":
        return depth_track_width(scene)
    if scene.kind == ZONES:
        return _ZONES_READABLE if roomy else _ZONES_NARROWEST
    return (
        _READABLE_TRACK if roomy and any(plotted.has_scale for plotted in scene.plotted) else NARROWEST_TRACK
    )


def _widest(scene: TrackScene) -> float:
    if not scene.plotted or any(plotted.has_scale for plotted in scene.plotted):
        return math.inf
    return _WIDEST_FLAGS if all(plotted.draw == "flag" for plotted in scene.plotted) else _WIDEST_LITHOLOGY


def least_width(scenes: tuple[TrackScene, ...], *, roomy: bool = False) -> int:
    """`roomy` leaves every scale readable, as a screen that scrolls can afford."""
    return sum(_narrowest(scene, roomy) for scene in scenes)


def track_edges(scenes: tuple[TrackScene, ...], width: int) -> list[int]:
    """The x of each track's left edge, and of the last one's right edge."""
    widths = {scene.index: float(depth_track_width(scene)) for scene in scenes if scene.kind == "depth"}
    for zones in (scene for scene in scenes if scene.kind == ZONES):
        spare = max(width - least_width(scenes, roomy=True), 0)
        wanted = min(_ZONES_READABLE + spare // len(scenes), _ZONES_WIDEST)
        widths[zones.index] = min(wanted, _ZONES_NARROWEST + max(width - least_width(scenes), 0))
    flexible = sorted((scene for scene in scenes if scene.is_flexible), key=lambda s: (_widest(s), s.width))
    roomy = width >= least_width(scenes, roomy=True)
    for done, scene in enumerate(flexible):
        share = scene.width / sum(other.width for other in flexible[done:])
        left, reserved = width - sum(widths.values()), least_width(tuple(flexible[done + 1 :]), roomy=roomy)
        widths[scene.index] = max(
            min(share * left, left - reserved, _widest(scene)), _narrowest(scene, roomy)
        )
    return [round(edge) for edge in np.cumsum([0.0, *(widths[scene.index] for scene in scenes)])]


def classes_shown(result: Result, scenes: tuple[TrackScene, ...]) -> tuple[Lithology, ...]:
    """The classes that need a legend: those of this well, if a track draws them."""
    drawn = any(plotted.draw == "lithology" for scene in scenes for plotted in scene.plotted)
    return classes_present(result) if drawn else ()


def classes_present(result: Result) -> tuple[Lithology, ...]:
    if (codes := result.si.get("LITH")) is None:
        return ()
    present = set(runs_of_value(codes)[0].tolist())
    return tuple(lithology for lithology in result.legend if lithology.code in present)
