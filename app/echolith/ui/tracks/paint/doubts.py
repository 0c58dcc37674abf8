"""Paints the strip of doubtful intervals."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from echolith.model.report import Finding
from echolith.ui.tracks.canvas import DepthWindow

# Pixels: narrower than the depth track's long ticks, so that it stays clear of the labels.
STRIP_WIDTH = 5
# Pixels: a single sample must show in a view of the whole well.
_LEAST_HEIGHT = 3
# Yellow, not the orange of the bad-hole flag beside it. Errors are painted last.
COLOURS = {"warning": "#f2c200", "error": "#d93025"}


def paint_doubts(painter: QPainter, findings: Sequence[Finding], window: DepthWindow) -> None:
    """Along the left edge."""
    shallowest, deepest = window.top, window.base
    for severity, name in COLOURS.items():
        colour = QColor(name)
        spans = (span for finding in findings if finding.severity == severity for span in finding.intervals)
        for top, base in spans:
            if base >= shallowest and top <= deepest:
                start, end = window.y_of(max(top, shallowest)), window.y_of(min(base, deepest))
                height = max(end - start, _LEAST_HEIGHT)
                painter.fillRect(QRectF(0, (start + end - height) / 2, STRIP_WIDTH, height), colour)
