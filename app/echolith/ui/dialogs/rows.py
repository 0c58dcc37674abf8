"""Edits a parameter that is a table."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QDialogButtonBox, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from echolith.model.unit_system import UnitSystem
from echolith.model.units import si_factor
from echolith.pipeline.parameters import Quantity, specs_of
from echolith.pipeline.report import heading
from echolith.pipeline.rows import Rows
from echolith.ui.dialogs.prompts import FormDialog
from echolith.ui.text import WARNING, caption, tooltip, with_unit


class RowsDialog(FormDialog):
    """There is always an empty row at the end to type into, and a row left empty is dropped."""

    def __init__(self, parent: QWidget, spec: Rows, parsed: Sequence[Any], units: UnitSystem) -> None:
        super().__init__(parent, spec.label)
        self._spec, self._columns = spec, specs_of(spec.row)
        self._units = {
            name: units.unit_for(c.unit) if isinstance(c, Quantity) else ""
            for name, c in self._columns.items()
        }
        self.table, self.problem = QTableWidget(len(parsed) + 1, len(self._columns)), caption("", WARNING)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.setMinimumSize(min(max(130 * len(self._columns), 380), 1100), 280)
        for column, (name, column_spec) in enumerate(self._columns.items()):
            title = QTableWidgetItem(heading(column_spec.label, self._units[name]))
            title.setToolTip(tooltip(f"{column_spec.help}\n{column_spec.allowed()}"))
            self.table.setHorizontalHeaderItem(column, title)
            for row, values in enumerate(parsed):
                self.table.setItem(
                    row, column, QTableWidgetItem(_text(getattr(values, name), self._units[name]))
                )
        header = self.table.horizontalHeader()
        header.setMinimumSectionSize(max(map(header.sectionSizeHint, range(header.count()))))
        for widget in (caption(spec.help), self.table, self.problem):
            self.form.addRow(widget)
        self.buttons.addButton("Remove row", QDialogButtonBox.ButtonRole.ResetRole).clicked.connect(
            self._remove
        )
        self.table.itemChanged.connect(self._check)

    def _row(self, row: int) -> dict[str, str]:
        items = (self.table.item(row, column) for column in range(len(self._columns)))
        texts = {name: item.text().strip() for name, item in zip(self._columns, items, strict=True) if item}
        return {name: with_unit(text, self._units[name]) for name, text in texts.items() if text}

    def rows(self) -> list[dict[str, str]]:
        return [row for row in map(self._row, range(self.table.rowCount())) if row]

    def _remove(self) -> None:
        for row in sorted({index.row() for index in self.table.selectedIndexes()}, reverse=True):
            self.table.removeRow(row)
        self._check()

    def _check(self) -> None:
        if not self.table.rowCount() or self._row(self.table.rowCount() - 1):
            self.table.insertRow(self.table.rowCount())
        try:
            self._spec.parse(self.rows())
            self.problem.clear()
        except ValueError as cause:
            self.problem.setText(f"Not yet usable: {cause}.")
        self.accept_button.setEnabled(not self.problem.text())


def _text(value: Any, unit: str) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(str, value))
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value / si_factor(unit):.8g}" if isinstance(value, float | int) else value or ""
