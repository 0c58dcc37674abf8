"""A plot's axis, whose words stay whole and clear of each other."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from echolith.ui.text import number

_APART = 3  # Pixels between labels side by side.
_LINE_AIR = 2  # Pixels of a label's box, above and below, that hold no ink.


class PlotAxis(pg.AxisItem):  # type: ignore[misc]
    def logTickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [number(10.0 ** min(value, 300) * scale) for value in values]

    def generateDrawSpecs(self, painter: QPainter) -> Any:
        """Leaves out labels that would touch, as on a logarithmic axis. Those of decades are kept first."""
        if (specs := super().generateDrawSpecs(painter)) is None:
            return None
        line, ticks, labels = specs
        kept, taken = [], list[QRectF]()
        for box, flags, text in sorted(labels, key=lambda label: label[2].strip("0.") != "1"):
            ink = painter.boundingRect(box, flags, text).adjusted(0, _LINE_AIR, _APART, -_LINE_AIR)
            if not any(map(ink.intersects, taken)):
                kept.append((box, flags, text))
                taken.append(ink)
        return line, ticks, kept

    def resizeEvent(self, event: object = None) -> None:
        """A name that is longer than the left axis runs on downward, where there is room."""
        super().resizeEvent(event)
        if self.label is not None and self.orientation == "left":
            length = self.label.boundingRect().width() - self.label.document().documentMargin()
            self.label.setY(max(self.label.y(), length - self.y()))
