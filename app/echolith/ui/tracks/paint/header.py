"""Paints a track's header: each curve's name, line, left value, unit and right value."""

import textwrap

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from echolith.model.units import unit_label
from echolith.ui.text import number
from echolith.ui.theme import Theme, log_font
from echolith.ui.tracks.canvas import PEN_STYLES
from echolith.ui.tracks.paint.lettering import SMALLEST_TYPE, draw_fitted, draw_whole, fits_narrowed, narrowed
from echolith.ui.tracks.scene import Plotted, TrackScene, depth_track_width

_TITLE, _SCALE_ROW, _FLAG_ROW = 17, 28, 14
_SWATCH_ROW = 3  # Pixels under a name, for the colours of its codes.
_AXIS_ROW = 12  # Pixels to a line above a depth track.
_DATUM_GAP = 4  # Pixels between a datum or caveat and the axis's name.
_LETTER = 4.9  # Pixels to an average letter in the smallest type.


def _row_height(plotted: Plotted) -> int:
    if plotted.has_scale:
        return _SCALE_ROW
    return _FLAG_ROW + _SWATCH_ROW * (len(plotted.code_colours) > 1)


def _datum_lines(scene: TrackScene) -> list[str]:
    return textwrap.wrap(scene.datum, int(depth_track_width(scene) / _LETTER), break_long_words=False)


def _rows_height(scene: TrackScene) -> int:
    if scene.kind == "depth":
        return _AXIS_ROW * (len(_datum_lines(scene)) + 2) + _DATUM_GAP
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


def paint_header(painter: QPainter, scene: TrackScene, width: float, height: float, theme: Theme) -> None:
    painter.fillRect(QRectF(0, 0, width, height), QColor(theme.paper))
    painter.fillRect(QRectF(0, 0, width, _TITLE), QColor(theme.window))
    painter.setFont(log_font(10, bold=True))
    painter.setPen(QColor(theme.ink))
    draw_whole(painter, QRectF(1, 0, width - 3, _TITLE), scene.title)
    painter.setFont(log_font(10))
    if scene.kind == "depth":
        _paint_axis_name(painter, scene, QRectF(2, height - 3 - _AXIS_ROW, width - 5, _AXIS_ROW), theme)
    for plotted, box in header_rows(scene, width, height):
        colour = theme.pen(plotted.colour)
        # A pale line still needs a readable name.
        painter.setPen(colour.darker(135) if colour.lightness() > 140 and not theme.dark else colour)
        if plotted.has_scale:
            _paint_scale(painter, plotted, box, colour, theme)
        else:
            # Many swatches would leave the name no room, so they then stand under it.
            swatches_width = 5 if plotted.draw == "flag" and len(plotted.code_colours) < 2 else 0
            draw_whole(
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


def _paint_axis_name(painter: QPainter, scene: TrackScene, last_row: QRectF, theme: Theme) -> None:
    name, unit = scene.axis, scene.depth_unit
    for axis in scene.plotted[:1]:
        name, unit = axis.name, unit_label(axis.scale.unit)
    draw_whole(painter, last_row.translated(0, -_AXIS_ROW), name)
    draw_whole(painter, last_row, unit)
    painter.setFont(log_font(SMALLEST_TYPE))
    painter.setPen(QColor(theme.muted))
    for place, text in enumerate(reversed(_datum_lines(scene)), 2):
        draw_whole(painter, last_row.translated(0, -place * _AXIS_ROW - _DATUM_GAP), text)


def _paint_ends(painter: QPainter, box: QRectF, left: str, unit: str, right: str) -> None:
    """A cut number is another number, so ends that don't fit are left out."""
    line = "  ".join(filter(None, (left, unit, right)))
    if not fits_narrowed(painter.font(), box.width(), line):
        draw_whole(painter, box, unit)
        return
    with narrowed(painter, box, line) as room:
        advance = QFontMetricsF(painter.font()).horizontalAdvance
        draw_fitted(painter, room, left, Qt.AlignmentFlag.AlignLeft)
        draw_fitted(painter, room, right, Qt.AlignmentFlag.AlignRight)
        draw_fitted(painter, room.adjusted(advance(left), 0, -advance(right), 0), unit)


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
    with_unit = f"{plotted.name} {unit}".strip()
    unit_above = not unit_fits and fits_narrowed(painter.font(), box.width(), with_unit)
    draw_whole(painter, upper, with_unit if unit_above else plotted.name)
    _paint_ends(painter, lower, left, "" if unit_above else unit, right)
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
