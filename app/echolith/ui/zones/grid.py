"""A grid of zones by parameters, edited as a spreadsheet is."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QKeyEvent, QKeySequence, QPixmap
from PySide6.QtWidgets import QAbstractItemDelegate, QTableWidget, QTableWidgetItem, QWidget

from echolith.errors import ParameterError
from echolith.model.units import unit_label
from echolith.pipeline.catalogue import all_steps, spec_of
from echolith.ui.session import Session
from echolith.ui.text import tooltip
from echolith.ui.tracks.paint.horizons import zone_colour
from echolith.ui.zones.cells import WHOLE_WELL, Cell, Cells, as_clipboard, from_clipboard, zones_named

_ERRORS_LISTED = 3  # More would push the grid out of its window; each cell has its own tip.
_WIDEST_NAMES = 420  # Pixels; more would leave the values no room.
_SWATCH = 12  # Pixels.


def _swatch(colour: QColor) -> QIcon:
    """A heading shows an icon, but not a bare colour as a cell does."""
    square = QPixmap(_SWATCH, _SWATCH)
    square.fill(colour)
    return QIcon(square)


class ZoneGrid(QTableWidget):
    """Each action is one undo step. `remarked` carries what was refused, or nothing."""

    remarked = Signal(str)

    def __init__(self, session: Session, keys: list[str]) -> None:
        super().__init__()
        self._session, self.keys = session, keys
        self.zones: list[str | None] = []
        self._refused: dict[Cell, tuple[str, str]] = {}
        self._shown: object = None
        self.setSelectionMode(QTableWidget.SelectionMode.ContiguousSelection)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.verticalHeader().setMaximumWidth(_WIDEST_NAMES)
        self.itemChanged.connect(self._typed)
        session.changed.connect(self.refresh)
        self.refresh()

    def _cells(self) -> Cells | None:
        session = self._session
        return Cells(session.recipe, session.result, session.units) if session.result else None

    def refresh(self) -> None:
        cells, session = self._cells(), self._session
        if self._shown != (shown := (session.active, session.recipe)):
            self._shown, self._refused = shown, {}
            self.remarked.emit("")
        self.zones = [None, *dict.fromkeys(horizon.name for horizon in session.horizons)] if cells else []
        self.setRowCount(len(self.zones))
        self.setColumnCount(len(self.keys))
        if cells is None:
            return
        titles = {step.name: step.title for step in all_steps()}
        with QSignalBlocker(self):
            for column, key in enumerate(self.keys):
                name = f"{spec_of(key).label} {unit_label(cells.unit(key))}".strip()
                heading = QTableWidgetItem(f"{titles[key.partition('.')[0]]}\n{name}")
                heading.setToolTip(tooltip(spec_of(key).help))
                self.setHorizontalHeaderItem(column, heading)
            for row, zone in enumerate(self.zones):
                heading = QTableWidgetItem(zone or WHOLE_WELL)
                if zone:
                    heading.setIcon(_swatch(zone_colour(zone, session.theme)))
                    heading.setToolTip(tooltip(zone))
                self.setVerticalHeaderItem(row, heading)
                for column in range(len(self.keys)):
                    self._show_cell(cells, row, column)
        self.resizeColumnsToContents()

    def _show_cell(self, cells: Cells, row: int, column: int) -> None:
        cell, theme = self._cell(row, column), self._session.theme
        if (item := self.item(row, column)) is None:
            item = QTableWidgetItem()
            item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.setItem(row, column, item)
        text, error = self._refused.get(cell) or (cells.text(cell), "")
        own, font = cells.is_own(cell), self.font()
        font.setBold(own)
        item.setText(text)
        item.setFont(font)
        item.setToolTip(tooltip(error) if error else "")
        item.setForeground(QColor(theme.ink if own or error else theme.muted))
        item.setBackground(theme.faded(QColor(theme.warning), 0.35 if error else 0.0))

    def _cell(self, row: int, column: int) -> Cell:
        return self.zones[row], self.keys[column]

    def _selected(self) -> list[list[Cell]]:
        return [
            [self._cell(row, column) for column in range(block.leftColumn(), block.rightColumn() + 1)]
            for block in self.selectedRanges()
            for row in range(block.topRow(), block.bottomRow() + 1)
        ]

    def _text(self, cell: Cell) -> str:
        item = self.item(self.zones.index(cell[0]), self.keys.index(cell[1]))
        return item.text() if item else ""

    def _apply(self, label: str, texts: dict[Cell, str]) -> None:
        if (cells := self._cells()) is None:
            return
        recipe, errors = cells.edited(texts)
        self._session.edit_well(label, recipe=recipe)
        self._refused = {cell: (texts[cell], error) for cell, error in errors.items()}
        self.refresh()
        lines = [f"{zone or WHOLE_WELL}: {error}" for (zone, _), error in errors.items()]
        if len(lines) > _ERRORS_LISTED:
            lines[_ERRORS_LISTED:] = [f"{len(lines)} cells were refused. Point at one for its cause."]
        self.remarked.emit("\n".join(lines))

    def _typed(self, item: QTableWidgetItem) -> None:
        self._apply("Change zone parameter", {self._cell(item.row(), item.column()): item.text()})

    def fill_down(self) -> None:
        """Copies the selection's first row to the rest of it; a single row, to every zone below."""
        if not (rows := self._selected()):
            return
        below = [row[0][0] for row in rows[1:]] or self.zones[self.zones.index(rows[0][0][0]) + 1 :]
        self._apply("Fill down", {(zone, cell[1]): self._text(cell) for zone in below for cell in rows[0]})

    def inherit(self) -> None:
        self._apply("Clear zone parameters", {cell: "" for row in self._selected() for cell in row})

    def copy(self) -> None:
        rows = [[self._text(cell) for cell in row] for row in self._selected()]
        QGuiApplication.clipboard().setText(as_clipboard(rows))

    def paste(self) -> None:
        try:
            texts = self._placed(from_clipboard(QGuiApplication.clipboard().text()))
        except ParameterError as error:
            self.remarked.emit(f"Nothing was pasted: {error}.")
        else:
            self._apply("Paste zone parameters", texts)

    def _placed(self, rows: list[list[str]]) -> dict[Cell, str]:
        """One value fills the selection. Rows that start with zones' names go to those zones."""
        selected = self._selected()
        if not rows or not selected:
            raise ParameterError("select a cell first" if rows else "the clipboard holds no text")
        if len(rows) == len(rows[0]) == 1:
            return {cell: rows[0][0] for row in selected for cell in row}
        zone, key = selected[0][0]
        zones, keys = self.zones[self.zones.index(zone) :], self.keys[self.keys.index(key) :]
        named = zones_named([row[0] for row in rows], self.zones) if len(rows[0]) > 1 else []
        if named:
            zones, rows = named, [row[1:] for row in rows]
        if len(rows) > len(zones) or max(map(len, rows)) > len(keys):
            size = f"{len(rows)} rows by {max(map(len, rows))} columns"
            raise ParameterError(f"{size} don't fit in the {len(zones)} by {len(keys)} from this cell on")
        return {
            (zone, key): text
            for zone, row in zip(zones, rows, strict=False)
            for key, text in zip(keys, row, strict=False)
        }

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        entered = hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache
        if entered and self.currentRow() + 1 < self.rowCount():
            self.setCurrentCell(self.currentRow() + 1, self.currentColumn())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        standard = QKeySequence.StandardKey
        commands = {
            standard.Copy: self.copy,
            standard.Paste: self.paste,
            standard.Undo: self._session.undo,
            standard.Redo: self._session.redo,
        }
        if event.key() == Qt.Key.Key_D and event.modifiers() == Qt.KeyboardModifier.ControlModifier:
            self.fill_down()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.inherit()
        elif command := next((run for keys, run in commands.items() if event.matches(keys)), None):
            command()
        else:
            super().keyPressEvent(event)
