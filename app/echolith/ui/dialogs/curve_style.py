"""Edits how a curve is drawn, showing each change in the track at once."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QColorDialog,
    QComboBox,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QWidget,
)

from echolith.model.display.layout import DRAWINGS, FILL_EDGES, LINES, CurveStyle
from echolith.model.units import convert, convertible, parse_quantity, unit_label
from echolith.ui.dialogs.prompts import FormDialog
from echolith.ui.session import Session
from echolith.ui.text import WARNING, caption, number
from echolith.ui.tracks.scene import Plotted, TrackScene
from echolith.ui.widgets import combo


class ColourField(QWidget):
    """A colour; with `optional`, also none."""

    changed = Signal()

    def __init__(self, colour: str, spare: str = "", *, optional: bool = False) -> None:
        super().__init__()
        self.used, self.button = QCheckBox(), QPushButton()
        self.used.setChecked(bool(colour))
        self._show(colour or spare)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        if optional:
            row.addWidget(self.used)
        row.addWidget(self.button, 1)
        self.button.clicked.connect(self._choose)
        self.used.toggled.connect(self.changed)

    @property
    def colour(self) -> str:
        return self.button.text() if self.used.isChecked() else ""

    def _show(self, colour: str) -> None:
        swatch = QPixmap(14, 14)
        swatch.fill(QColor(colour))
        self.button.setIcon(QIcon(swatch))
        self.button.setText(QColor(colour).name())

    def _choose(self) -> None:
        if (colour := QColorDialog.getColor(QColor(self.button.text()), self)).isValid():
            self._show(colour.name())
            self.used.setChecked(True)
            self.changed.emit()


class CurveStyleDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, scene: TrackScene, plotted: Plotted) -> None:
        super().__init__(parent, f"Curve {plotted.name}")
        self._session, self._index, self._plotted, self._gesture = session, scene.index, plotted, object()
        style, scale = plotted.style, plotted.scale
        baseline = (
            convert(style.baseline, style.unit, scale.unit) if convertible(style.unit, scale.unit) else 0.0
        )
        self.left, self.right, self.baseline = (
            QLineEdit(number(v, 6)) for v in (scale.left, scale.right, baseline)
        )
        self.log, self.wrap = QCheckBox("Logarithmic"), QCheckBox("Wrap off-scale values")
        self.log.setChecked(scale.log)
        self.wrap.setChecked(plotted.wrap)
        self.colour = ColourField(plotted.colour)
        self.draw, self.line = combo(DRAWINGS, plotted.draw), combo(LINES, plotted.line)
        self.thickness = QSpinBox(minimum=1, maximum=4, value=style.width, suffix=" px")
        self.fill_to = self._fill_targets(scene)
        self.fill_left = ColourField(style.fill_left, "#fff08a", optional=True)
        self.fill_right = ColourField(style.fill_right, "#d5dbd2", optional=True)
        self.problem = caption("", WARNING)
        unit = f" [{unit_label(scale.unit)}]" if scale.unit else ""
        for label, field in (
            (f"Left value{unit}", self.left),
            (f"Right value{unit}", self.right),
            ("", self.log),
            ("", self.wrap),
            ("Colour", self.colour),
            ("Draw as", self.draw),
            ("Line", self.line),
            ("Thickness", self.thickness),
            ("Fill to", self.fill_to),
            (f"Baseline{unit}", self.baseline),
            ("Where left of it", self.fill_left),
            ("Where right of it", self.fill_right),
        ):
            self.add_row(label, field)
        self.form.addRow(self.problem)
        self._connect()
        self._enable_fields()

    def _fill_targets(self, scene: TrackScene) -> QComboBox:
        box = QComboBox()
        box.addItem("nothing", "")
        for edge in FILL_EDGES:
            box.addItem(edge if edge == "baseline" else f"{edge} edge", edge)
        for other in scene.plotted:
            if other.has_scale and other != self._plotted:
                box.addItem(other.name, other.style.source)
        box.setCurrentIndex(max(box.findData(self._plotted.style.fill_to), 0))
        return box

    def _connect(self) -> None:
        self.fill_to.currentIndexChanged.connect(self._offer_fill)
        for signal in (
            *(field.textEdited for field in (self.left, self.right, self.baseline)),
            *(box.toggled for box in (self.log, self.wrap)),
            *(box.currentIndexChanged for box in (self.draw, self.line, self.fill_to)),
            *(field.changed for field in (self.colour, self.fill_left, self.fill_right)),
            self.thickness.valueChanged,
        ):
            signal.connect(self._apply)
        self.buttons.addButton("Defaults", QDialogButtonBox.ButtonRole.ResetRole).clicked.connect(self._reset)
        self.rejected.connect(lambda: self._session.abandon(self._gesture))

    def _offer_fill(self) -> None:
        """Choosing a fill shows one at once."""
        if not self.fill_left.colour and not self.fill_right.colour:
            self.fill_left.used.setChecked(True)
            self.fill_right.used.setChecked(True)

    def _enable_fields(self) -> None:
        target = self.fill_to.currentData()
        self.form.setRowVisible(self.baseline, target == "baseline")
        for field in (self.fill_left, self.fill_right):
            self.form.setRowVisible(field, bool(target))

    def _scale(self) -> dict[str, Any]:
        scale = self._plotted.scale
        left, right, baseline = (
            parse_quantity(f.text(), scale.unit) for f in (self.left, self.right, self.baseline)
        )
        if left == right:
            raise ValueError("The left and right values must differ")
        if self.log.isChecked() and min(left, right) <= 0:
            raise ValueError("A logarithmic scale needs values above zero")
        return {
            "left": left,
            "right": right,
            "baseline": baseline,
            "unit": scale.unit,
            "log": self.log.isChecked(),
        }

    def _apply(self) -> None:
        self._enable_fields()
        try:
            scale, problem = self._scale(), ""
        except ValueError as cause:
            scale, problem = {}, f"{cause}."
        self.problem.setText(problem)
        self.accept_button.setEnabled(not problem)
        if not problem:
            style = replace(
                self._plotted.style,
                **scale,
                wrap=self.wrap.isChecked(),
                colour=self.colour.colour,
                draw=self.draw.currentText(),
                line=self.line.currentText(),
                width=self.thickness.value(),
                fill_to=self.fill_to.currentData(),
                fill_left=self.fill_left.colour,
                fill_right=self.fill_right.colour,
            )
            self._use(style)

    def _use(self, style: CurveStyle) -> None:
        layout = self._session.project.layout.with_curve(self._index, style)
        self._session.edit_layout(f"Restyle {self._plotted.name}", layout, self._gesture)

    def _reset(self) -> None:
        self._use(CurveStyle(self._plotted.style.source))
        self.accept()
