"""Paints the marks that steps put on the tracks: joins, ties, boundaries and disqualified intervals."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from echolith.model.curve import RecordedCurve
from echolith.model.display.marks import ON_DEPTH_TRACK, Mark
from echolith.pipeline.result import Result
from echolith.ui.theme import Theme, log_font
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.tracks.paint.lettering import LabelRoom, draw_fitted, draw_whole
from echolith.ui.tracks.scene import TrackScene

_HATCH_SPACING, _ARROW, _LABEL_HEIGHT = 9, 6, 12


def marks_on(scene: TrackScene, result: Result) -> list[Mark]:
    names = (
        {ON_DEPTH_TRACK}
        if scene.kind == "depth"
        else {n for p in scene.plotted for n in (p.name, p.curve.role, p.style.source)}
    )
    # A log that is ruled out altogether is on the track by its recording alone.
    logs = (plotted.curve.log for plotted in scene.plotted if isinstance(plotted.curve, RecordedCurve))
    names = {*names, *(name for log in logs for name in (log.name, log.role))}
    return [
        mark
        for mark in result.marks
        if names.intersection(mark.on) or (not mark.on and scene.kind != "depth")
    ]


def paint_marks(
    painter: QPainter, marks: Sequence[Mark], window: DepthWindow, width: float, theme: Theme, *, labels: bool
) -> LabelRoom:
    """A mark that crosses every track is named only where `labels` is set. Returns the room that is left."""
    room = LabelRoom(window.height)
    if not marks:
        return room
    painter.save()
    painter.setClipRect(QRectF(0, 0, width, window.height), Qt.ClipOperation.IntersectClip)
    painter.setFont(log_font(9))
    for mark in marks:
        top, base = window.y_of(mark.top), window.y_of(mark.top if mark.base is None else mark.base)
        if max(top, base) < -_ARROW or min(top, base) > window.height + _ARROW:
            continue
        colour = theme.pen(mark.colour)
        _paint_shape(
            painter,
            mark.kind,
            max(top, -_ARROW - 1),
            min(base, window.height + _ARROW + 1),
            width,
            colour,
            window.y_of(0.0),
        )
        if mark.kind == "bar" and mark.on and ON_DEPTH_TRACK not in mark.on:
            _name_bar(painter, room, mark.label, top, colour)
        elif mark.label and (labels or mark.on) and (box := room.take(_label_box(painter, mark, top, width))):
            painter.fillRect(box, QColor(theme.paper))
            painter.setPen(colour)
            draw_whole(painter, box, mark.label)
    painter.restore()
    return room


def _label_box(painter: QPainter, mark: Mark, top: float, width: float) -> QRectF:
    y = max(top, 0) + 1 if mark.kind in ("hatch", "bar") else top - _LABEL_HEIGHT - 1
    if y < 0:
        # With no room above its line, a label goes below it.
        y = top + 2
    length = min(QFontMetricsF(painter.font()).horizontalAdvance(mark.label) + 4, width - _ARROW - 4)
    return QRectF(width - length - _ARROW - 2, y, length, _LABEL_HEIGHT)


def _name_bar(painter: QPainter, room: LabelRoom, label: str, top: float, colour: QColor) -> None:
    """On its side along the bar, with no backing, so that it hides none of the interval's points."""
    length = QFontMetricsF(painter.font()).horizontalAdvance(label) + 4
    if not label or not (box := room.take(QRectF(4, top, _LABEL_HEIGHT, length))):
        return
    painter.save()
    painter.translate(box.bottomLeft())
    painter.rotate(-90)
    painter.setPen(colour)
    draw_fitted(painter, QRectF(0, 0, length, _LABEL_HEIGHT), label)
    painter.restore()


def _paint_shape(
    painter: QPainter, kind: str, top: float, base: float, width: float, colour: QColor, origin: float
) -> None:
    painter.setPen(QPen(colour, 1, Qt.PenStyle.DashLine if kind == "arrow" else Qt.PenStyle.SolidLine))
    if kind == "bar":
        painter.fillRect(QRectF(0, top, 4, max(base - top, 1)), colour)
    elif kind == "hatch":
        painter.save()
        painter.setClipRect(QRectF(0, top, width, max(base - top, 1)), Qt.ClipOperation.IntersectClip)
        first = int(top - (top - origin) % _HATCH_SPACING)
        colour = QColor(colour)
        colour.setAlpha(140)
        painter.setPen(colour)
        painter.drawLines(
            [QLineF(0, y, width, y - width) for y in range(first, int(base + width), _HATCH_SPACING)]
        )
        painter.restore()
    elif kind == "tie":
        painter.drawPolyline(
            [QPointF(0, top), QPointF(width / 3, top), QPointF(2 * width / 3, base), QPointF(width, base)]
        )
    else:
        painter.drawLine(QLineF(0, int(top), width, int(top)))
    if kind == "arrow":
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        for edge, tip in ((0.0, 1.6 * _ARROW), (width - 1, width - 1 - 1.6 * _ARROW)):
            painter.drawPolygon([QPointF(edge, top - _ARROW), QPointF(tip, top), QPointF(edge, top + _ARROW)])
