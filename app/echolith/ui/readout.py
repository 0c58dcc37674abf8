"""Every curve's value at the cursor."""

import math

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from echolith.model.codes import word_for, words_of
from echolith.model.curve import Curve, ImageCurve
from echolith.model.sampling import nearest_row
from echolith.model.unit_system import UnitSystem
from echolith.model.units import convert
from echolith.pipeline.result import Result
from echolith.ui.text import number

_BETWEEN = "  │  "


class Readout(QLabel):
    """A line of readings. Those that don't fit are left out whole, since a cut number is another number."""

    def __init__(self) -> None:
        super().__init__()
        self._parts: list[str] = []
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_parts(self, parts: list[str]) -> None:
        self._parts = parts
        metrics, room = self.fontMetrics(), self.contentsRect().width()
        shortened = ([*parts[:count], "…"] for count in reversed(range(len(parts))))
        lines = map(_BETWEEN.join, (parts, *shortened))
        self.setText(next((line for line in lines if metrics.horizontalAdvance(line) <= room), ""))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_parts(self._parts)


def reads_in_words(result: Result, curve: Curve) -> bool:
    return curve is result.derived.get(curve.name) and (curve.name == "LITH" or bool(words_of(curve.name)))


def reading(result: Result, curve: Curve, row: int | None, units: UnitSystem) -> str:
    value = math.nan if row is None else float(curve.values[row])
    if curve is result.derived.get("LITH"):
        return next((lithology.name for lithology in result.legend if lithology.code == value), number(value))
    if curve is result.derived.get(curve.name) and (words := word_for(curve.name, value)):
        return words
    value = convert(value, curve.unit, result.unit_of(curve, units))
    return f"{value:.5f}" if 1e-5 <= abs(value) < 0.1 else number(value, 2 if abs(value) < 1e-5 else 4)


def readings(result: Result, depth: float, units: UnitSystem) -> dict[str, str]:
    """By curve name, in the units on show."""
    curves = result.listed
    samplings = {id(curve.depth): curve.depth for curve in curves.values()}
    rows = {key: nearest_row(sampling, depth) for key, sampling in samplings.items()}
    return {
        name: reading(result, curve, rows[id(curve.depth)], units)
        for name, curve in curves.items()
        if not isinstance(curve, ImageCurve)
    }
