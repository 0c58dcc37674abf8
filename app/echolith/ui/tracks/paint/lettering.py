"""Sets text in a box that may be too small for it, and keeps labels off each other."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

SMALLEST_TYPE = 9  # Pixels; smaller is not legible.
_TIGHTEST = 0.55  # Of the natural width, for the same reason.
_CENTRE = Qt.AlignmentFlag.AlignCenter


def draw_fitted(painter: QPainter, box: QRectF, text: str, align: Qt.AlignmentFlag = _CENTRE) -> None:
    fitted = QFontMetricsF(painter.font()).elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    painter.drawText(box, align | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, fitted)


def fits_narrowed(font: QFont, width: float, text: str) -> bool:
    smallest = QFont(font)
    smallest.setPixelSize(SMALLEST_TYPE)
    return (QFontMetricsF(smallest).horizontalAdvance(text) + 1) * _TIGHTEST <= width


@contextmanager
def narrowed(painter: QPainter, box: QRectF, text: str) -> Iterator[QRectF]:
    """Makes the type smaller, then narrower, until the text fits. Gives the box to draw in meanwhile."""
    painter.save()
    font = painter.font()
    while QFontMetricsF(font).horizontalAdvance(text) > box.width() and font.pixelSize() > SMALLEST_TYPE:
        font.setPixelSize(font.pixelSize() - 1)
    painter.setFont(font)
    squeeze = min(max(box.width() / (QFontMetricsF(font).horizontalAdvance(text) + 1), _TIGHTEST), 1)
    painter.translate(box.topLeft())
    painter.scale(squeeze, 1)
    yield QRectF(0, 0, box.width() / squeeze, box.height())
    painter.restore()


def draw_whole(painter: QPainter, box: QRectF, text: str, align: Qt.AlignmentFlag = _CENTRE) -> None:
    """Cuts the text only if it is too long even when narrowed."""
    with narrowed(painter, box, text) as room:
        draw_fitted(painter, room, text, align)


class LabelRoom:
    """The places on one track that labels have taken."""

    def __init__(self, height: float) -> None:
        self._height = height
        self._taken: list[QRectF] = []

    def take(self, box: QRectF, *, step_down: int = 0) -> QRectF | None:
        """The box, moved inside the track, or the first free one of `step_down` places below it."""
        for step in range(step_down + 1):
            top = min(max(box.top(), 0) + step * (box.height() + 1), self._height - box.height())
            place = QRectF(box.left(), top, box.width(), box.height())
            if top >= 0 and not any(map(place.intersects, self._taken)):
                self._taken.append(place)
                return place
        return None
