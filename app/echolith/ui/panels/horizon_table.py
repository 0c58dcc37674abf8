"""The horizons of the well on show, as an editable table."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QMenu, QTableWidget, QTableWidgetItem

from echolith.model.horizons import Horizon
from echolith.model.sampling import resample
from echolith.model.units import parse_quantity
from echolith.ui.figures.table_view import cell_text
from echolith.ui.session import Session
from echolith.ui.text import show_problem, tooltip

_NAME, _DEPTH, _TIME = range(3)
_HINT = "No horizons yet.\nPress H and click in a track, or import tops from the File menu."


class HorizonTable(QTableWidget):
    zone_wanted = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(0, 3)
        self._session = session
        self._listed: object = None
        self._wrapped: object = None
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setHighlightSections(False)
        self.setColumnWidth(_DEPTH, self.fontMetrics().horizontalAdvance("00000.00") + 14)
        self.setColumnWidth(_TIME, self.columnWidth(_DEPTH) - 6)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        # A stretched column signals before it has its new width.
        later = Qt.ConnectionType.QueuedConnection
        self.horizontalHeader().sectionResized.connect(self.resizeRowsToContents, later)
        self.itemChanged.connect(self._edited)
        self.cellClicked.connect(self._go_to)
        self.currentCellChanged.connect(self._choose)
        session.changed.connect(self.refresh)
        session.selection_changed.connect(self._follow_selection)

    def refresh(self) -> None:
        horizons, units, zones = self._session.horizons, self._session.units, self._session.recipe.zones
        times = self._times()
        self.setColumnHidden(_TIME, not any(times))
        if (listed := (horizons, units, zones, times)) != self._listed:
            self._listed = listed
            with QSignalBlocker(self):
                self.setHorizontalHeaderLabels(["Horizon", f"Top [{units.depth}]", "TWT"])
                self.setRowCount(len(horizons))
                for row, horizon in enumerate(horizons):
                    self._fill_row(row, horizon, times[row])
        if (names := [(horizon.name, horizon.name in zones) for horizon in horizons]) != self._wrapped:
            self._wrapped = names
            self.resizeRowsToContents()
        self._follow_selection()

    def _times(self) -> list[str]:
        """In ms, while a track shows two-way time."""
        result, horizons = self._session.result, self._session.horizons
        shown = any(
            style.source == "TWT" for track in self._session.project.layout.tracks for style in track.curves
        )
        if not shown or result is None or (twt := result.derived.get("TWT")) is None:
            return [""] * len(horizons)
        return [
            cell_text(t, 1) for t in resample(twt.depth, twt.values, np.array([h.depth for h in horizons]))
        ]

    def _fill_row(self, row: int, horizon: Horizon, time: str) -> None:
        for column, text in (
            (_NAME, horizon.name),
            (_DEPTH, f"{self._session.units.to_depth(horizon.depth):.2f}"),
            (_TIME, time),
        ):
            if (item := self.item(row, column)) is None:
                self.setItem(row, column, item := QTableWidgetItem())
            item.setText(text)
            overrides = self._session.recipe.zones.get(horizon.name, {})
            font = item.font()
            font.setBold(bool(overrides))
            item.setFont(font)
            item.setToolTip(
                tooltip("\n".join((horizon.name, *(f"{key} = {v}" for key, v in overrides.items()))))
            )
            if column == _TIME:
                item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
            if column != _NAME:
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

    def _follow_selection(self) -> None:
        selected, horizons = self._session.selected_horizon, self._session.horizons
        with QSignalBlocker(self):
            if selected not in horizons:
                self.clearSelection()
            elif (index := self.model().index(horizons.index(selected), 0)) not in self.selectedIndexes():
                self.setCurrentIndex(index)

    def _choose(self, row: int) -> None:
        if 0 <= row < len(self._session.horizons):
            self._session.select_horizon(self._session.horizons[row])

    def _go_to(self, row: int) -> None:
        self._choose(row)
        self._session.depth_wanted.emit(self._session.horizons[row].depth)

    def _edited(self, item: QTableWidgetItem) -> None:
        old, text, units = self._session.horizons[item.row()], item.text().strip(), self._session.units
        self._listed = None
        if item.column() == _NAME:
            self._session.edit_horizon("Rename horizon", old, replace(old, name=text or old.name))
        else:
            try:
                new = replace(old, depth=units.to_metres(parse_quantity(text, units.depth)))
            except ValueError as cause:
                new = old
                show_problem(self, "Can't move the horizon", f"{cause}.")
            self._session.edit_horizon("Move horizon", old, new)
        self.refresh()

    def _delete(self) -> None:
        self._session.edit_horizon("Delete horizon", self._session.selected_horizon, None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self._delete()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (row := self.rowAt(event.pos().y())) >= 0 and (item := self.item(row, _NAME)):
            self._choose(row)
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction("Rename", lambda: self.editItem(item))
            menu.addAction("Set this zone's parameters", lambda: self.zone_wanted.emit(item.text()))
            menu.addAction("Delete", self._delete)
            menu.popup(event.globalPos())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                box = self.viewport().rect().adjusted(8, 8, -8, -8)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, _HINT)
