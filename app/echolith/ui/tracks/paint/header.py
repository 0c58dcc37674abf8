"""Paints a track's header: each curve's name, line, left value, unit and right value."""

import textwrap

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from echolith.model.units import unit_label
from echolith.ui.text import number
from echolith.ui.theme import Theme, log_font
from echolith.ui.tracks.canvas import PEN_STYLES
from echolith.ui.tracks.scene import Plotted, TrackScene

_TITLE, _SCALE_ROW, _FLAG_ROW = 17, 28, 14
_SMALLEST_TYPE = 9  # Pixels; smaller is not legible.
_TIGHTEST = 0.55  # Of the natural width, for the same reason.
_SWATCH_ROW = 3  # Pixels under a name, for the colours of its codes.
_AXIS_ROW = 12  # Pixels to a line above a depth track.
_AXIS_LETTERS = 11  # What such a line holds in the smallest type.
_CENTRE = Qt.AlignmentFlag.AlignCenter


def _row_height(plotted: Plotted) -> int:
    if plotted.has_scale:
        return _SCALE_ROW
    return _FLAG_ROW + _SWATCH_ROW * (len(plotted.code_colours) > 1)


def _datum_lines(scene: TrackScene) -> list[str]:
    datum = scene.plotted[0].curve.description.partition(", ")[2] if scene.plotted else ""
    return textwrap.wrap(datum, _AXIS_LETTERS, break_long_words=False)


def _rows_height(scene: TrackScene) -> int:
    if scene.kind == "depth":
        return _AXIS_ROW * (len(_datum_lines(scene)) + 2)
    return sum(map(_row_height, scene.plotted))


def header_height(scenes: tuple[TrackScene, ...]) -> int:
    """One height for all tracks, so that their depths line up."""
    return _TITLE + 3 + max([_SCALE_ROW, *map(_rows_height, scenes)])


def header_rows(scene: TrackScene, width: float, height: float) -> list[tuple[Plotted, QRectF]]:
    """Each curve's box. Scales stand at the foot, next to the curves, and flags above them."""
    y, rows = height - 2 - sum(map(_row_height, scene.plotted)), []
    for plotted in (
        () if scene.kind == "depth" else sorted(scene.plotted, key=lambda plotted: plotted.has_scale)
    ):
        rows.append((plotted, QRectF(3, y, width - 7, _row_height(plotted))))
        y += _row_height(plotted)
    return rows


def draw_fitted(painter: QPainter, box: QRectF, text: str, align: Qt.AlignmentFlag = _CENTRE) -> None:
    fitted = QFontMetricsF(painter.font()).elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    painter.drawText(box, align | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, fitted)


def _draw_whole(painter: QPainter, box: QRectF, text: str) -> None:
    """A heading that is too long is set smaller, then narrower, before any of it is cut."""
    painter.save()
    font = painter.font()
    while QFontMetricsF(font).horizontalAdvance(text) > box.width() and font.pixelSize() > _SMALLEST_TYPE:
        font.setPixelSize(font.pixelSize() - 1)
    painter.setFont(font)
    squeeze = min(max(box.width() / (QFontMetricsF(font).horizontalAdvance(text) + 1), _TIGHTEST), 1)
    painter.translate(box.topLeft())
    painter.scale(squeeze, 1)
    draw_fitted(painter, QRectF(0, 0, box.width() / squeeze, box.height()), text)
    painter.restore()


def paint_header(painter: QPainter, scene: TrackScene, width: float, height: float, theme: Theme) -> None:
    painter.fillRect(QRectF(0, 0, width, height), QColor(theme.paper))
    painter.fillRect(QRectF(0, 0, width, _TITLE), QColor(theme.window))
    painter.setFont(log_font(10, bold=True))
    painter.setPen(QColor(theme.ink))
    _draw_whole(painter, QRectF(1, 0, width - 3, _TITLE), scene.title)
    painter.setFont(log_font(10))
    if scene.kind == "depth":
        _paint_axis_name(painter, scene, QRectF(0, _TITLE, width - 1, height - _TITLE - 3))
    for plotted, box in header_rows(scene, width, height):
        colour = theme.pen(plotted.colour)
        # A pale line still needs a readable name.
        painter.setPen(colour.darker(135) if colour.lightness() > 140 and not theme.dark else colour)
        if plotted.has_scale:
            _paint_scale(painter, plotted, box, colour, theme)
        else:
            # Many swatches would leave the name no room, so they then stand under it.
            swatches_width = 5 if plotted.draw == "flag" and len(plotted.code_colours) < 2 else 0
            _draw_whole(
                painter, QRectF(box.x(), box.y(), box.width() - swatches_width, _FLAG_ROW), plotted.name
            )
        if plotted.draw == "flag":
            swatches = [theme.pen(code) for code in plotted.code_colours] or [colour]
            for place, swatch in enumerate(reversed(swatches)):
                share = box.width() / len(swatches)
                under = QRectF(box.right() - share * (place + 1), box.top() + _FLAG_ROW, share, _SWATCH_ROW)
                beside = QRectF(box.right() - 4, box.top() + 2, 5, 10)
                painter.fillRect(under if len(swatches) > 1 else beside, swatch)
    painter.fillRect(QRectF(0, height - 1, width, 1), QColor(theme.ink))
    painter.fillRect(QRectF(width - 1, 0, 1, height), QColor(theme.muted))


def _paint_axis_name(painter: QPainter, scene: TrackScene, box: QRectF) -> None:
    """A curve's description ends with its datum: "True vertical depth, below KB"."""
    name, unit = scene.axis, scene.depth_unit
    for axis in scene.plotted[:1]:
        name, unit = axis.name, unit_label(axis.scale.unit)
    rows = [*_datum_lines(scene), name, unit]
    for place, text in enumerate(reversed(rows), 1):
        row = QRectF(2, box.bottom() - place * _AXIS_ROW, box.width() - 4, _AXIS_ROW)
        _draw_whole(painter, row, text)


def _paint_scale(painter: QPainter, plotted: Plotted, box: QRectF, colour: QColor, theme: Theme) -> None:
    upper, lower = box.adjusted(0, 1, 0, -14), box.adjusted(0, 15, 0, 0)
    left, right, unit = (
        number(plotted.scale.left),
        number(plotted.scale.right),
        unit_label(plotted.scale.unit),
    )
    advance = QFontMetricsF(painter.font()).horizontalAdvance
    room = box.width() - advance(left) - advance(right)
    unit_fits = advance(unit) + 8 <= room
    _draw_whole(painter, upper, plotted.name if unit_fits or not unit else f"{plotted.name} {unit}")
    if room >= 2:
        draw_fitted(painter, lower, left, Qt.AlignmentFlag.AlignLeft)
        draw_fitted(painter, lower, right, Qt.AlignmentFlag.AlignRight)
    if unit_fits:
        draw_fitted(painter, lower.adjusted(advance(left), 0, -advance(right), 0), unit)
    middle = box.top() + 14.5
    for fill, x in ((plotted.style.fill_left, box.left()), (plotted.style.fill_right, box.right() - 10)):
        if fill and plotted.style.fill_to and advance(plotted.name) + 24 < box.width() and unit_fits:
            painter.fillRect(QRectF(x, middle - 8, 10, 7), theme.fill(fill))
    if plotted.draw == "points":
        for x in np.linspace(box.left() + 2, box.right() - 2, 6):
            painter.fillRect(QRectF(x - 1.5, middle - 2, 3, 3), colour)
        return
    painter.setPen(QPen(colour, plotted.style.width, PEN_STYLES.get(plotted.line, Qt.PenStyle.SolidLine)))
    painter.drawLine(QLineF(box.left(), middle - 0.5, box.right(), middle - 0.5))
