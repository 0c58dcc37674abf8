"""Sets the heading as bands across the page, so that a long one can run on over pages."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from echolith.ui.theme import LIGHT, log_font
from echolith.ui.tracks.heading.content import ESTIMATED

# Sizes are in pixels of 1/96 inch.
_PADDING = 3
_NAMES = 170  # the column of steps or zones
_VALUES = 110  # the least for a column of values
_TALLEST = 120  # a cell is cut here, so that no text can fill a page
_FACTS_ACROSS = 2
_FACT_LABEL = 95
_ZONE_NAME, _ZONE_TOP = 172, 60  # the least for a zone's name, and its top beside it
_WRAPPED = Qt.TextFlag.TextWordWrap.value | Qt.AlignmentFlag.AlignTop.value


@dataclass(frozen=True)
class _Cell:
    text: str
    width: float
    pixels: int = 9
    label: bool = False

    @property
    def font(self) -> QFont:
        return log_font(self.pixels, bold=self.label)

    @property
    def height(self) -> float:
        room = QRectF(0, 0, self.width - 2 * _PADDING, 0)
        return min(QFontMetricsF(self.font).boundingRect(room, _WRAPPED, self.text).height(), _TALLEST)


class Band:
    """One row of cells. `headings` is the band to repeat above it at the top of a page."""

    def __init__(self, cells: Sequence[_Cell], *, ruled: bool = True, headings: "Band | None" = None) -> None:
        self._cells, self._ruled, self.headings = cells, ruled, headings
        self.height = math.ceil(max(cell.height for cell in cells)) + (_PADDING if ruled else 3 * _PADDING)

    def paint(self, painter: QPainter) -> None:
        left, above = 0.0, _PADDING / 2 if self._ruled else 2 * _PADDING
        for cell in self._cells:
            box = QRectF(left, 0, cell.width, self.height)
            if self._ruled:
                painter.setPen(QPen(QColor(LIGHT.muted), 0.5))
                painter.setBrush(QColor(LIGHT.window if cell.label else LIGHT.paper))
                painter.drawRect(box)
            painter.setPen(QColor(LIGHT.ink))
            painter.setFont(cell.font)
            painter.drawText(box.adjusted(_PADDING, above, -_PADDING, 0), _WRAPPED, cell.text)
            left += cell.width


def fact_bands(name: str, facts: dict[str, str], width: float) -> list[Band]:
    value_width = width / _FACTS_ACROSS - _FACT_LABEL
    pairs = [*facts.items(), *[("", "")] * (-len(facts) % _FACTS_ACROSS)]
    cells = [
        cell
        for label, value in pairs
        for cell in (_Cell(label, _FACT_LABEL, 10, label=True), _Cell(value, value_width, 10))
    ]
    across = 2 * _FACTS_ACROSS
    title = Band([_Cell(name, width, 18, label=True)])
    return [title, *(Band(cells[start : start + across]) for start in range(0, len(cells), across))]


def _caption(text: str, width: float) -> Band:
    return Band([_Cell(text, width, 10, label=True)], ruled=False)


def zone_bands(tops: Sequence[tuple[str, str]], width: float) -> list[Band]:
    """Names with their tops, which run down each column in turn."""
    across = int(width // (_ZONE_NAME + _ZONE_TOP))
    down = math.ceil(len(tops) / across)
    pairs = [
        (_Cell(name, width / across - _ZONE_TOP), _Cell(top, _ZONE_TOP))
        for name, top in (*tops, *[("", "")] * (-len(tops) % across))
    ]
    rows = [Band([cell for pair in pairs[row::down] for cell in pair]) for row in range(down)]
    return [_caption("Tops of the zones too thin to name on the log", width), *rows] if tops else []


def parameter_bands(whole: list[list[str]], by_zone: list[list[str]], width: float) -> list[Band]:
    bands = [_caption(f"Parameters ({ESTIMATED} estimated from the well)", width)] if whole else []
    bands += [Band([_Cell(step, _NAMES, label=True), _Cell(text, width - _NAMES)]) for step, text in whole]
    if not by_zone:
        return bands
    count = len(by_zone[0]) - 1
    across = math.ceil(count / math.ceil(count / ((width - _NAMES) // _VALUES)))
    for start in range(1, count + 1, across):
        bands.append(_caption("By zone (blank: as for the whole well)", width))
        headings = None
        for name, values in ((row[0], row[start : start + across]) for row in by_zone):
            if any(values):
                each = (width - _NAMES) / len(values)
                cells = [_Cell(value, each, label=headings is None) for value in values]
                bands.append(Band([_Cell(name, _NAMES, label=True), *cells], headings=headings))
                headings = headings or bands[-1]
    return bands


def paged(bands: Sequence[Band], room: float) -> list[list[Band]]:
    pages: list[list[Band]] = [[]]
    for band in bands:
        if height_of(pages[-1]) + band.height > room:
            pages.append([band.headings] if band.headings else [])
        pages[-1].append(band)
    return pages


def height_of(bands: Sequence[Band]) -> float:
    return sum(band.height for band in bands)
