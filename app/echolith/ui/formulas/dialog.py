"""Edits the formulas of the well, or of the zone in force, with a preview."""

import re
from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import (
    QComboBox,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QWidget,
)

from echolith.arrays import Floats
from echolith.errors import ParameterError
from echolith.methods.formulas.expression import ExpressionError, parse
from echolith.methods.formulas.preview import preview
from echolith.methods.formulas.table import KEY, Formula
from echolith.model.recipe import Recipe
from echolith.model.roles import all_roles
from echolith.model.units import si_factor, unit_label
from echolith.pipeline.catalogue import parse_value
from echolith.pipeline.rows import as_recipe
from echolith.pipeline.step import Outcome
from echolith.ui.dialogs.prompts import FormDialog
from echolith.ui.figures.plots import style_plot
from echolith.ui.formulas.expression_field import ExpressionField
from echolith.ui.offers import edit_with_tracks
from echolith.ui.session import Session
from echolith.ui.text import WARNING, caption

# In ms: the preview waits for a pause in the typing.
_PAUSE = 150
_HINT = "Curves enter in their metric units, and depth in metres. For example: where(GR > 75, 0, 1.1*PHID)"
_ZONE_HINT = "In this zone, a formula replaces the well's formula of the same name."


class FormulasDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, f"Formulas in {session.zone}" if session.zone else "Formulas")
        self._session, self._result = session, session.current_result()
        values = session.recipe.zones.get(session.zone, {}) if session.zone else session.recipe.values
        self._formulas: list[Formula] = list(parse_value(KEY, values.get(KEY, []))) or [Formula()]
        self.names, self.name, self.unit, self.role = QListWidget(), QLineEdit(), QLineEdit(), QComboBox()
        self.expression, self.plot = ExpressionField(), pg.PlotWidget()
        self.problem, self.summary = caption("", WARNING), caption()
        self.add_button = self.buttons.addButton("&New formula", QDialogButtonBox.ButtonRole.ResetRole)
        self.remove_button = self.buttons.addButton("&Remove", QDialogButtonBox.ButtonRole.ResetRole)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._showing = False
        self._lay_out()
        self._pause.timeout.connect(self._try)
        self.names.currentRowChanged.connect(self._show)
        self.add_button.clicked.connect(self._add)
        self.remove_button.clicked.connect(self._remove)
        for field in (self.name, self.unit, self.expression):
            field.textChanged.connect(self._typed)
        self.role.currentIndexChanged.connect(self._typed)
        self._list(0)

    def _lay_out(self) -> None:
        self.role.addItem("None", "")
        for role in all_roles().values():
            self.role.addItem(role.label, role.name)
        self.names.setFixedWidth(130)
        self.plot.setFixedWidth(260)
        self.plot.invertY(True)
        style_plot(self.plot, self._session.theme, "", f"Depth ({self._session.units.depth})")
        self.line = self.plot.plot(pen=self._session.theme.ink, connect="finite")
        fields = QFormLayout()
        fields.addRow("Name", self.name)
        fields.addRow("Expression", self.expression)
        fields.addRow("Unit", self.unit)
        fields.addRow("Role", self.role)
        for label in (self.problem, self.summary, caption(_ZONE_HINT if self._session.zone else _HINT)):
            fields.addRow(label)
        columns = QHBoxLayout()
        columns.addWidget(self.names)
        columns.addLayout(fields, 1)
        columns.addWidget(self.plot)
        self.form.addRow(columns)
        self.resize(920, 520)

    def _list(self, row: int) -> None:
        self.names.clear()
        self.names.addItems([formula.name or "new" for formula in self._formulas])
        self.names.setCurrentRow(row)
        (self.expression if self._formulas[row].name else self.name).setFocus()

    def _add(self) -> None:
        self._formulas.append(Formula())
        self._list(len(self._formulas) - 1)

    def _remove(self) -> None:
        row = self.names.currentRow()
        del self._formulas[row]
        self._formulas = self._formulas or [Formula()]
        self._list(max(row - 1, 0))

    def _show(self, row: int) -> None:
        if row < 0:
            return
        formula, self._showing = self._formulas[row], True
        self.name.setText(formula.name)
        self.expression.setPlainText(formula.expression)
        self.unit.setText(formula.unit)
        self.role.setCurrentIndex(self.role.findData(formula.role))
        self._showing = False
        roles = (log.role for log in self._result.well.curves if log.role)
        others = (other.name for other in self._formulas if other.name)
        self.expression.offer(["depth", *self._result.listed, *roles, *others])
        self._try()

    def _typed(self) -> None:
        if not self._showing:
            row, name = self.names.currentRow(), self.name.text().strip()
            text, unit = self.expression.toPlainText(), self.unit.text().strip()
            self._formulas[row] = Formula(name, text, unit, self.role.currentData())
            self.names.item(row).setText(name or "new")
            self.accept_button.setEnabled(True)
            self._pause.start()

    def recipe(self) -> Recipe:
        """Raises ParameterError. Formulas that were left empty are dropped."""
        kept = (replace(f, expression=f.expression.strip()) for f in self._formulas if f.name or f.expression)
        return self._session.recipe_with({KEY: as_recipe(kept)}, self._session.zone)

    def _try(self) -> bool:
        """Whether the formulas can be kept. One may name a curve that only other wells have."""
        formula = self._formulas[self.names.currentRow()]
        problem, place, outcome = "", None, None
        try:
            if formula.expression:
                parse(formula.expression)
            outcome = preview(self._result, self.recipe())
            problem, place = _warnings(outcome, formula)
        except ExpressionError as error:
            problem, place = str(error), (error.start, error.stop)
        except ParameterError as error:
            problem = str(error).removeprefix(f"{KEY}: ").rpartition(" (allowed")[0]
        self.problem.setText(problem[:1].upper() + problem[1:])
        self.expression.mark(place)
        self._draw(outcome.curves.get(formula.name) if outcome else None, formula.symbol)
        self.accept_button.setEnabled(outcome is not None)
        return outcome is not None

    def _draw(self, si: Floats | None, unit: str) -> None:
        if si is None or np.isnan(si).all():
            self.line.setData([], [])
            self.summary.clear()
            return
        values = si / si_factor(unit)
        self.line.setData(values, self._result.well.depth / si_factor(self._session.units.depth))
        low, median, high = np.nanpercentile(values, [0, 50, 100])
        span = f"From {low:.4g} to {high:.4g} {unit_label(unit)}".rstrip()
        self.summary.setText(
            f"{span}, median {median:.4g}, at {np.isfinite(values).mean():.0%} of the depths."
        )

    def accept(self) -> None:
        if self._try():
            super().accept()


def _warnings(outcome: Outcome, formula: Formula) -> tuple[str, tuple[int, int] | None]:
    """The formula's own findings, and the place of a curve that this well lacks."""
    own = "\n".join(note.message for note in outcome.notes if note.message.startswith(f"{formula.name} "))
    if not (match := re.search(r"at character (\d+)", own)):
        return own, None
    blanks = len(formula.expression) - len(formula.expression.lstrip())
    terms = (term for term in parse(formula.expression) if term.start == int(match[1]) - 1 + blanks)
    return own, next(((term.start, term.stop) for term in terms if term.kind == "curve"), None)


def edit_formulas(parent: QWidget, session: Session) -> None:
    dialog = FormulasDialog(parent, session)
    if dialog.ask():
        edit_with_tracks(session, "Change formulas", recipe=dialog.recipe())
