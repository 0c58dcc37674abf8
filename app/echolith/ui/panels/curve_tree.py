"""Wells and their curves, with each curve's value at the cursor. Roles and units are reassigned here."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QMimeData, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QPainter
from PySide6.QtWidgets import (
    QHeaderView,
    QMenu,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from echolith.model.curve import Curve
from echolith.model.roles import all_roles
from echolith.model.units import unit_label
from echolith.ui.dialogs.prompts import ask_text
from echolith.ui.panels.curve_choices import offer_roles, offer_units
from echolith.ui.readout import readings, reads_in_words
from echolith.ui.session import Session
from echolith.ui.text import tooltip
from echolith.ui.tracks.track_area import CURVE_MIME

_KEY = Qt.ItemDataRole.UserRole
_IN_WORDS = _KEY + 1
_NAME, _VALUE, _UNIT = range(3)


class _WordsBesideName(QStyledItemDelegate):
    """For a row that spans the columns: a reading in words has all the room that the name leaves."""

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().paint(painter, option, index)
        if index.data(_IN_WORDS) and (words := index.sibling(index.row(), _VALUE).data()):
            metrics, selected = option.fontMetrics, option.state & QStyle.StateFlag.State_Selected
            room = option.rect.adjusted(metrics.horizontalAdvance(f"{index.data()}   "), 0, -4, 0)
            painter.setPen((option.palette.highlightedText() if selected else option.palette.text()).color())
            fitted = metrics.elidedText(words, Qt.TextElideMode.ElideRight, room.width())
            painter.drawText(room, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, fitted)


class CurveTree(QTreeWidget):
    histogram_wanted = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._listed: object = None
        self.items_by_name: dict[str, QTreeWidgetItem] = {}
        self._in_words: list[QTreeWidgetItem] = []
        self._values: dict[str, str] = {}
        # Set row by row, since Python paints the others more slowly than Qt does.
        self._words_delegate = _WordsBesideName(self)
        self.setHeaderLabels(["Curve", "Value", "Unit"])
        self.setIndentation(8)
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setDragEnabled(True)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(_VALUE, self.fontMetrics().horizontalAdvance("-0.00000") + 6)
        self.itemClicked.connect(self._clicked)
        self.itemDoubleClicked.connect(lambda item: self._add_track([item]))
        session.changed.connect(self.refresh)
        session.cursor_moved.connect(self._show_values)

    def refresh(self) -> None:
        session, result, units = self._session, self._session.result, self._session.units
        curves = [(n, c.role, result.unit_of(c, units)) for n, c in result.listed.items()] if result else []
        listed = [(s.key, s.well.name) for s in session.project.wells], session.active, curves, session.theme
        if listed != self._listed:
            self._listed, position = listed, self.verticalScrollBar().value()
            self._rebuild()
            self.verticalScrollBar().setValue(position)
        self._show_values()

    def _rebuild(self) -> None:
        self.items_by_name.clear()
        for item in self._in_words:
            self.setItemDelegateForRow(self.indexFromItem(item).row(), None)  # type: ignore[arg-type]
        self._in_words.clear()
        self._values = {}
        self.clear()
        for state in self._session.project.wells:
            item = self._heading(self, state.well.name, bold=state.key == self._session.active)
            item.setData(_NAME, _KEY, state.key)
            item.setToolTip(_NAME, tooltip("\n".join((state.well.name, *state.well.sources))))
            if state.key == self._session.active:
                self._list_curves(item)
        self.expandAll()
        units = ("g/cm³", *(item.text(_UNIT) for item in self.items_by_name.values()))
        self.setColumnWidth(_UNIT, max(map(self.fontMetrics().horizontalAdvance, units)) + 8)

    def _heading(
        self, parent: QTreeWidget | QTreeWidgetItem, text: str, *, bold: bool = False
    ) -> QTreeWidgetItem:
        item = QTreeWidgetItem(parent, [text])
        item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        item.setFirstColumnSpanned(True)
        font = item.font(_NAME)
        font.setBold(bold)
        item.setFont(_NAME, font)
        return item

    def _list_curves(self, well: QTreeWidgetItem) -> None:
        result, muted = self._session.result, QColor(self._session.theme.muted)
        if result is None:
            return
        for name, curve in result.listed.items():
            if curve is next(iter(result.derived.values()), None):
                self._heading(well, "— derived —").setForeground(_NAME, muted)
            item = QTreeWidgetItem(well, [name, "", unit_label(result.unit_of(curve, self._session.units))])
            item.setTextAlignment(_VALUE, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            item.setForeground(_UNIT, muted)
            role = f"Role: {all_roles()[curve.role].label}" if curve.role else "No role"
            is_input = curve in result.well.curves
            if curve.role is None and is_input:
                item.setForeground(_NAME, muted)
            hint = "Drag it onto a track, or right-click for more."
            lines = (name, curve.description, role if is_input else "", hint)
            item.setToolTip(_NAME, tooltip("\n".join(filter(None, lines))))
            self.items_by_name[name] = item
            if reads_in_words(result, curve):
                item.setData(_NAME, _IN_WORDS, True)
                item.setFirstColumnSpanned(True)
                self.setItemDelegateForRow(well.indexOfChild(item), self._words_delegate)
                self._in_words.append(item)

    def _show_values(self) -> None:
        result, depth = self._session.result, self._session.cursor
        values = readings(result, depth, self._session.units) if result and depth is not None else {}
        if values == self._values:
            return
        self._values = values
        for name, item in self.items_by_name.items():
            item.setText(_VALUE, values.get(name, ""))
            item.setToolTip(_VALUE, tooltip(item.text(_VALUE)))
        for item in self._in_words:
            self.update(self.indexFromItem(item))

    def _curve(self, item: QTreeWidgetItem) -> Curve | None:
        result, name = self._session.result, item.text(_NAME)
        return result.listed.get(name) if result and self.items_by_name.get(name) is item else None

    def _sources(self, items: Sequence[QTreeWidgetItem]) -> list[str]:
        result, curves = self._session.result, filter(None, map(self._curve, items))
        return [result.source_of(curve) for curve in curves] if result else []

    def mimeTypes(self) -> list[str]:
        return [CURVE_MIME]

    def mimeData(self, items: Sequence[QTreeWidgetItem]) -> QMimeData:
        data = QMimeData()
        data.setData(CURVE_MIME, "\n".join(self._sources(items)).encode())
        return data

    def _clicked(self, item: QTreeWidgetItem) -> None:
        if key := item.data(_NAME, _KEY):
            self._session.show_well(key)

    def _add_track(self, items: Sequence[QTreeWidgetItem]) -> None:
        if sources := self._sources(items):
            self._session.edit_layout("Add track", self._session.project.layout.with_new_track(sources))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        item, session = self.itemAt(event.pos()), self._session
        if item is None:
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if key := item.data(_NAME, _KEY):
            menu.addAction("Rename well…", partial(self._rename, key))
            menu.addAction("Close well", lambda: session.close_well(key))
        elif (curve := self._curve(item)) and session.result:
            source = session.result.source_of(curve)
            menu.addAction("Show in a new track", lambda: self._add_track(self.selectedItems() or [item]))
            menu.addAction("Histogram", lambda: self.histogram_wanted.emit(source))
            if curve in session.result.well.curves:
                offer_roles(menu.addMenu("Role"), session, curve)
                offer_units(menu.addMenu("Values are really in"), session, curve)
        if not menu.isEmpty():
            menu.popup(event.globalPos())

    def _rename(self, key: str) -> None:
        self._session.show_well(key)
        if (state := self._session.state) and (
            name := ask_text(self, "Rename well", "Name", state.well.name)
        ):
            header = tuple(
                replace(item, value=name) if item.mnemonic.upper() == "WELL" else item
                for item in state.well.header
            )
            self._session.edit_well("Rename well", well=replace(state.well, name=name, header=header))
