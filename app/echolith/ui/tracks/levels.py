"""Parameters that are a level of a curve, such as the shale line or a cut-off, as lines on its track."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from weakref import WeakKeyDictionary

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from echolith.methods.lithology.shale import SteppedLines
from echolith.model.horizons import zones_of
from echolith.model.units import si_factor
from echolith.pipeline.catalogue import all_specs
from echolith.pipeline.parameters import Quantity
from echolith.pipeline.provenance import value_in_force
from echolith.pipeline.result import Result
from echolith.ui.theme import Theme, log_font
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.tracks.paint.lettering import LabelRoom, draw_whole
from echolith.ui.tracks.scene import Plotted, TrackScene

_TAG_HEIGHT = 12


@dataclass(frozen=True)
class Level:
    """One stretch of a line. `zone` is set where a zone has a value of its own."""

    key: str
    label: str
    plotted: Plotted
    value: float
    zone: str | None
    top: float
    base: float

    def x(self, width: float) -> float:
        return round(min(max(self.plotted.scale.share(self.value), 0), 1) * (width - 3)) + 1

    def setting_at(self, share: float) -> float:
        """The recipe's value that puts the line at this share of the track's width."""
        value, spec = self.plotted.scale.value_at(share), all_specs()[self.key]
        if isinstance(spec, Quantity) and not spec.on_log:
            value *= si_factor(self.plotted.curve.unit) / si_factor(spec.unit)
            value = min(max(value, spec.low), spec.high)
        return float(f"{value:.4g}")


def _in_steps(level: Level, result: Result) -> list[Level]:
    step, _, name = level.key.partition(".")
    lines = result.outcome(step, level.zone).product
    if not isinstance(lines, SteppedLines) or name not in lines.levels:
        return [level]
    tops, bases = (level.top, *lines.depths), (*lines.depths, level.base)
    parts = (
        replace(level, value=value, top=max(top, level.top), base=min(base, level.base))
        for value, top, base in zip(lines.levels[name], tops, bases, strict=True)
    )
    return [part for part in parts if part.base > part.top]


def _carriers(scene: TrackScene, result: Result, key: str, spec: Quantity) -> list[Plotted]:
    """The curves of this track that the parameter is a level of."""
    if spec.on_log:
        return [plotted for plotted in scene.plotted if plotted.curve.role == spec.on_log][-1:]
    step, _, name = key.partition(".")
    sources = {
        source for run in result.outcomes.get(step, {}).values() for source in run.levels.get(name, ())
    }
    curves = [result.find(source) for source in sources]
    return [plotted for plotted in scene.plotted if plotted.curve in curves]


def _lies_on(level: Level, result: Result) -> bool:
    """A zone with a line of its own may have it on another curve."""
    step, _, name = level.key.partition(".")
    sources = result.outcome(step, level.zone).levels.get(name)
    return level.zone is None or not sources or level.plotted.curve in map(result.find, sources)


_possible: WeakKeyDictionary[Result, list[tuple[str, Quantity]]] = WeakKeyDictionary()


@cache
def _quantities() -> tuple[tuple[str, Quantity], ...]:
    return tuple((key, spec) for key, spec in all_specs().items() if isinstance(spec, Quantity))


def _possible_levels(result: Result) -> list[tuple[str, Quantity]]:
    """There are none before the steps have run."""
    if result not in _possible:
        named = {
            f"{step}.{name}"
            for step, runs in result.outcomes.items()
            for run in runs.values()
            for name in run.levels
        }
        specs = _quantities() if result.outcomes else ()
        _possible[result] = [(key, spec) for key, spec in specs if spec.on_log or key in named]
    return _possible[result]


def levels_on(scene: TrackScene, result: Result) -> list[Level]:
    levels = []
    carried = (
        (key, spec, plotted)
        for key, spec in _possible_levels(result)
        for plotted in _carriers(scene, result, key, spec)
    )
    for key, spec, plotted in carried:
        top, bottom = plotted.curve.extent or (0.0, 0.0)
        stretches: list[tuple[str | None, float, float]] = []
        of_well, _ = value_in_force(result, key)
        for zone in zones_of(result.horizons, bottom) if result.recipe.zones else ():
            differs = value_in_force(result, key, zone.name)[0] != of_well
            if differs or zone.name in result.recipe.zones_overriding(key):
                stretches += [(None, top, zone.top), (zone.name, zone.top, zone.base)]
                top = zone.base
        for name, start, end in (*stretches, (None, top, bottom)):
            value, _ = value_in_force(result, key, name)
            if isinstance(value, float) and end > start:
                shown = value if spec.on_log else value / si_factor(plotted.curve.unit)
                levels += _in_steps(Level(key, spec.label, plotted, shown, name, start, end), result)
    return [level for level in levels if _lies_on(level, result)]


def paint_levels(
    painter: QPainter, levels: list[Level], window: DepthWindow, width: float, theme: Theme, room: LabelRoom
) -> None:
    painter.setFont(log_font(9))
    tags: dict[str, tuple[QRectF, str, QColor]] = {}
    for upper, lower in pairwise(levels):
        if upper.key == lower.key and upper.base == lower.top and window.top <= lower.top <= window.base:
            # Just above the horizon, which would hide it.
            y = window.y_of(lower.top) - 1
            painter.setPen(QPen(theme.pen(lower.plotted.colour), 1))
            painter.drawLine(QLineF(upper.x(width), y, lower.x(width), y))
    for level in levels:
        top, base = max(window.y_of(level.top), 0), min(window.y_of(level.base), window.height)
        if base <= top:
            continue
        x, colour = level.x(width), theme.pen(level.plotted.colour)
        painter.setPen(QPen(colour, 1, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(x, top, x, base))
        if level.key not in tags:
            word = level.label.split()[0].lower()
            length = min(QFontMetricsF(painter.font()).horizontalAdvance(word) + 6, width - 1)
            wanted = QRectF(min(max(x - length / 2, 0), width - length - 1), top + 2, length, _TAG_HEIGHT)
            if tag := room.take(wanted, step_down=len(levels)):
                tags[level.key] = tag, word, colour
    # After all the lines, so that none crosses a tag.
    painter.setPen(QColor(theme.paper))
    for tag, word, colour in tags.values():
        painter.fillRect(tag, colour)
        draw_whole(painter, tag, word)
