"""Shows a table of results. Cells are fetched as they come into view, so it can be any length."""

import math
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QTableView

from echolith.formats.tables.csv_out import guard
from echolith.model.display.table import Cell, Table
from echolith.ui.text import tooltip

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_WIDEST_COLUMN = 420  # Pixels, for any column but the last, which pushes no other out of view.
_CELL_MARGINS = 8
_AS_ZEROS = str.maketrans("123456789", "0" * 9)  # Digits are equally wide.
_ROLES = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.TextAlignmentRole, Qt.ItemDataRole.ToolTipRole)


def cell_text(cell: Cell, decimals: int | None = None) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    if not math.isfinite(cell):
        return ""
    return f"{cell + 0.0:.7g}" if decimals is None else f"{cell:z.{decimals}f}"


def _sampled_rows(table: Table) -> list[int]:
    """About a hundred, from all down the table."""
    return list(range(0, len(table.rows), len(table.rows) // 100 + 1))


def _decimals_by_column(table: Table) -> list[int | None]:
    """One precision down a column, so that its points line up. None where its sizes differ too much."""
    rows = [table.rows[row] for row in _sampled_rows(table)]
    decimals: list[int | None] = []
    for column, heading in enumerate(table.headings):
        cells = [row[column] for row in rows]
        sizes = sorted(abs(c) for c in cells if c and not isinstance(c, str) and math.isfinite(c))
        if heading.endswith(("[m]", "[ft]")):
            decimals.append(2)
        elif (
            (len(rows) < 10 and sizes and sizes[-1] > 100 * sizes[0])
            or all(size == round(size) for size in sizes)
            or not 1e-4 < sizes[len(sizes) // 2] < 1e9
        ):
            decimals.append(None)
        else:
            decimals.append(max(3 - math.floor(math.log10(sizes[len(sizes) // 2])), 0))
    return decimals


class TableModel(QAbstractTableModel):
    def __init__(self, table: Table) -> None:
        super().__init__()
        self.use(table)

    def use(self, table: Table) -> None:
        self.table, self._decimals = table, _decimals_by_column(table)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.headings)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        wanted = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.table.headings[section].replace(" [", "\n[") if wanted else None

    def _text(self, cell: Cell, column: int) -> str:
        decimals = self._decimals[column]
        rounded = decimals is None and isinstance(cell, float) and abs(cell) < 1e4
        return cell_text(float(f"{cell:.5g}") if rounded else cell, decimals)

    def sample_texts(self) -> list[set[str]]:
        """By column, with every digit as 0. Depths and times grow down a table, so the last row counts."""
        count = len(self.table.rows)
        rows = [self.table.rows[row] for row in (*_sampled_rows(self.table), count - 1)] if count else []
        return [
            {self._text(row[column], column).translate(_AS_ZEROS) for row in rows}
            for column in range(len(self.table.headings))
        ]

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in _ROLES:
            return None
        cell = self.table.rows[index.row()][index.column()]
        if role == Qt.ItemDataRole.DisplayRole:
            return self._text(cell, index.column())
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(cell) if isinstance(cell, str) else None
        side = Qt.AlignmentFlag.AlignLeft if isinstance(cell, str) else Qt.AlignmentFlag.AlignRight
        return side | Qt.AlignmentFlag.AlignVCenter


class TableView(QTableView):
    depth_chosen = Signal(float)

    def __init__(self, table: Table) -> None:
        super().__init__()
        self.first_column: QTableView | None = None
        self._model = TableModel(table)
        self.setModel(self._model)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self._fit_columns()
        self.clicked.connect(self._choose)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalScrollBar().valueChanged.connect(self._pin_first_column)
        self.horizontalHeader().sectionResized.connect(self._pin_first_column)

    def _fit_columns(self) -> None:
        """Qt would look only at the first rows, and cut the longer numbers further down."""
        header, advance = self.horizontalHeader(), self.fontMetrics().horizontalAdvance
        for column, texts in enumerate(self._model.sample_texts()):
            width = max(map(advance, texts), default=0) + _CELL_MARGINS
            if column < header.count() - 1:
                width = min(width, _WIDEST_COLUMN)
            self.setColumnWidth(column, max(width, header.sectionSizeHint(column)))

    def _pin_first_column(self) -> None:
        """Once the table is scrolled sideways, a second view of its first column lies over the left edge."""
        scrolled = self.horizontalScrollBar().value() > 0 and not self.wordWrap()
        if self.first_column is None and not scrolled:
            return
        pinned = self.first_column = self.first_column or self._second_view()
        width, heading = min(self.columnWidth(0), self.width() // 2), self.horizontalHeader().height()
        pinned.setColumnWidth(0, width)
        pinned.horizontalHeader().setFixedHeight(heading)
        pinned.setGeometry(self.frameWidth(), self.frameWidth(), width, heading + self.viewport().height())
        pinned.setVisible(scrolled)
        pinned.verticalScrollBar().setValue(self.verticalScrollBar().value())

    def _second_view(self) -> QTableView:
        view = QTableView(self)
        view.setModel(self._model)
        view.setSelectionModel(self.selectionModel())
        view.setFrameShape(QTableView.Shape.NoFrame)
        view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        view.setAutoScroll(False)
        view.setWordWrap(False)
        view.setAlternatingRowColors(True)
        view.verticalHeader().hide()
        view.verticalHeader().setDefaultSectionSize(self.verticalHeader().defaultSectionSize())
        view.horizontalHeader().setHighlightSections(False)
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.horizontalScrollBar().valueChanged.connect(lambda: view.horizontalScrollBar().setValue(0))
        view.verticalScrollBar().valueChanged.connect(self.verticalScrollBar().setValue)
        self.verticalScrollBar().valueChanged.connect(view.verticalScrollBar().setValue)
        view.clicked.connect(self._choose)
        return view

    @property
    def table(self) -> Table:
        return self._model.table

    def show_table(self, table: Table) -> None:
        old = self.table
        if (old.headings, len(old.rows)) == (table.headings, len(table.rows)):
            self._model.use(table)
            self.viewport().update()
            if self.first_column:
                self.first_column.viewport().update()
            return
        self._model.beginResetModel()
        self._model.use(table)
        self._model.endResetModel()
        self._fit_columns()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._pin_first_column()
        if self.wordWrap():
            self.resizeRowsToContents()

    def _choose(self, index: QModelIndex) -> None:
        if len(self.table.depths) and (depth := self.table.depths[index.row()]) is not None:
            self.depth_chosen.emit(float(depth))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        lines: dict[int, list[str]] = {}
        for row, column in sorted((index.row(), index.column()) for index in self.selectedIndexes()):
            cell = self.table.rows[row][column]
            lines.setdefault(row, []).append(
                guard(" ".join(cell.split())) if isinstance(cell, str) else cell_text(cell)
            )
        QGuiApplication.clipboard().setText("\n".join(map("\t".join, lines.values())))
