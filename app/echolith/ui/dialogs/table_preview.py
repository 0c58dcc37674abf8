"""Shows the first rows of a table, and lets the user say what its columns and units are."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem, QWidget

from echolith.errors import InputError
from echolith.formats.options import ReadOptions, TableOptions
from echolith.formats.tables.choices import table_kind
from echolith.formats.tables.log import curve_name
from echolith.formats.tables.preview import Trial, preview_table, try_table
from echolith.formats.tables.table import Table
from echolith.formats.tables.wells import Wanted
from echolith.formats.tables.xlsx import is_workbook, sheet_names
from echolith.model.report import Finding
from echolith.model.units import all_units, unit_label
from echolith.ui.dialogs.prompts import FormDialog
from echolith.ui.dialogs.read_options import ENCODINGS
from echolith.ui.text import MUTED, WARNING, plain_label
from echolith.ui.widgets import combo

_ROWS, _COLUMNS, _FINDINGS = 30, 200, 5


class TablePreviewDialog(FormDialog):
    """`kind` is "log", "tops" or a kind of attachment."""

    def __init__(self, parent: QWidget, path: Path, kind: str, depth_unit: str, well_name: Wanted) -> None:
        super().__init__(parent, f"{table_kind(kind).label}: {path.name}", "Import")
        self._path, self._kind, self._depth_unit, self._well_name = path, kind, depth_unit, well_name
        self._table: Table | None = None
        self._findings: list[Finding] = []
        # Only what the user set is passed on, so the reader's own assumptions still reach the report.
        self._roles: dict[int, str] | None = None
        self._units: dict[int, str] = {}
        self.roles: list[QComboBox] = []
        self.units: list[QComboBox] = []
        self.sheet, self.encoding = combo(["automatic"]), combo(["detect", *ENCODINGS])
        if is_workbook(path):
            # Loading the table reports the same fault.
            with suppress(InputError):
                self.sheet.addItems(sheet_names(path))
        self.grid, self.message = QTableWidget(self), plain_label(wrap=True)
        self.grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.grid.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.grid.setTabKeyNavigation(False)
        self.grid.setMinimumHeight(240)
        self.setMinimumWidth(640)
        self.resize(960, 560)
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.message.setMinimumHeight((_FINDINGS + 1) * self.fontMetrics().lineSpacing())
        source = self.sheet if is_workbook(path) else self.encoding
        source.setMaximumWidth(260)
        source.currentIndexChanged.connect(self._load)
        self.add_row("Sheet" if is_workbook(path) else "Encoding", source)
        self.form.addRow(self.grid)
        self.form.addRow(self.message)
        self._load()

    def options(self) -> ReadOptions:
        columns: tuple[tuple[str, str], ...] = ()
        if self._roles is not None:
            numbers = {role: str(place + 1) for place, role in self._roles.items()}
            columns = tuple((role, numbers.get(role, "")) for role in table_kind(self._kind).roles)
        units = tuple((str(place + 1), unit) for place, unit in self._units.items())
        # A curve's unit that is given by name is trusted even where the values speak against it.
        curves: tuple[tuple[str, str], ...] = ()
        if self._kind == "log" and (table := self._table):
            given = ((n, unit) for n, unit in self._units.items() if not self.roles[n].currentData())
            curves = tuple((name, unit) for n, unit in given if (name := curve_name(table, n)))
        return ReadOptions(
            units=curves,
            encoding=self.encoding.currentText() if self.encoding.currentIndex() else None,
            table=TableOptions(self.sheet.currentText() if self.sheet.currentIndex() else "", columns, units),
        )

    def _load(self) -> None:
        self._table, self._roles, self._units, self._findings = None, None, {}, []
        self.roles, self.units = [], []
        self.grid.setRowCount(0)
        self.grid.setColumnCount(0)
        try:
            self._table = preview_table(self._path, self._kind, self.options(), self._findings)
        except InputError as error:
            self._tell(Trial(problem=error))
            return
        self._fill(self._table)
        self._try()

    def _fill(self, table: Table) -> None:
        rows, places = table.rows[:_ROWS], range(min(len(table.headings), _COLUMNS))
        self.grid.setRowCount(len(rows) + 2)
        self.grid.setColumnCount(len(places))
        self.grid.setHorizontalHeaderLabels([table.label(place) for place in places])
        self.grid.setVerticalHeaderLabels(["Role", "Unit", *(str(line) for line, _ in rows)])
        for place in places:
            role, unit = combo(), combo()
            role.addItem("other", "")
            for declared in table_kind(self._kind).roles.values():
                role.addItem(declared.label, declared.key)
            role.activated.connect(partial(self._choose_role, place))
            unit.activated.connect(partial(self._choose_unit, place))
            self.roles.append(role)
            self.units.append(unit)
            self.grid.setCellWidget(0, place, role)
            self.grid.setCellWidget(1, place, unit)
            self.grid.setColumnWidth(
                place, max(role.sizeHint().width(), self.grid.horizontalHeader().sectionSizeHint(place), 120)
            )
            side = Qt.AlignmentFlag.AlignRight if table.is_numeric(place) else Qt.AlignmentFlag.AlignLeft
            for row, (_, cells) in enumerate(rows, 2):
                item = QTableWidgetItem(cells[place][:200])
                item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
                self.grid.setItem(row, place, item)

    def _choose_role(self, place: int, _index: int) -> None:
        role = self.roles[place].currentData()
        shown = {n: box.currentData() for n, box in enumerate(self.roles)}
        self._roles = {n: held for n, held in shown.items() if held and (n == place or held != role)}
        self._units.pop(place, None)
        self._try()

    def _choose_unit(self, place: int, _index: int) -> None:
        self._units.pop(place, None)
        if (unit := self.units[place].currentData()) in all_units():
            self._units[place] = unit
        self._try()

    def _try(self) -> None:
        if self._table is None:
            return
        trial = try_table(self._table, self._kind, self._depth_unit, self._well_name, self.options())
        roles, declared = trial.roles if self._roles is None else self._roles, table_kind(self._kind).roles
        for place, (role_box, unit_box) in enumerate(zip(self.roles, self.units, strict=True)):
            role = declared.get(roles.get(place, ""))
            role_box.setCurrentIndex(role_box.findData(role.key if role else ""))
            unit = self._units.get(place, trial.units[place])
            offered = [u.symbol for u in all_units().values() if not role or u.quantity == role.quantity]
            unit_box.clear()
            for symbol in dict.fromkeys(["", *offered, unit]):
                unit_box.addItem(unit_label(symbol), symbol)
            unit_box.setCurrentIndex(unit_box.findData(unit))
        self._tell(trial)

    def _tell(self, trial: Trial) -> None:
        if problem := trial.problem:
            text = (
                f"Line {problem.line}: {problem.cause}."
                if problem.line
                else f"Can't be read: {problem.cause}."
            )
        else:
            findings = sorted([*self._findings, *trial.findings], key=lambda f: f.severity == "info")
            lines = [finding.message for finding in findings[:_FINDINGS]]
            if len(findings) > _FINDINGS:
                lines.append(f"To check will have {len(findings) - _FINDINGS} more.")
            text = "\n".join(lines) or "Nothing had to be assumed."
        self.message.setText(text)
        self.message.setForegroundRole(WARNING if problem else MUTED)
        self.accept_button.setEnabled(problem is None)
