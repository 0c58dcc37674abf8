"""Chooses the curves, depth range and units of an export."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QPushButton, QWidget

from echolith.model.export import Export
from echolith.model.unit_system import SYSTEMS
from echolith.pipeline.export import build_export
from echolith.pipeline.result import Result
from echolith.ui.dialogs.depth_range import DepthRangeField
from echolith.ui.dialogs.prompts import FormDialog
from echolith.ui.session import Session
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.widgets import combo

_NAME = Qt.ItemDataRole.UserRole


class ExportDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, window: DepthWindow) -> None:
        super().__init__(parent, "Export curves", "Export…")
        self._result: Result = session.current_result()
        self.curves = QListWidget()
        self.curves.setMinimumSize(380, 260)
        usual = {*self._result.curves, *self._result.texts}
        for name, column in self._result.exportable.items():
            item = QListWidgetItem(f"{name}   {column.description}", self.curves)
            item.setData(_NAME, name)
            item.setCheckState(Qt.CheckState.Checked if name in usual else Qt.CheckState.Unchecked)
        derived = set(map(self._result.name_of, self._result.derived.values()))
        shortcuts = QHBoxLayout()
        for text, names in (("All", None), ("Derived only", derived), ("None", set[str]())):
            button = QPushButton(text, autoDefault=False)
            button.clicked.connect(lambda _=False, names=names: self._tick(names))
            shortcuts.addWidget(button)
        self.depths = DepthRangeField(session, window)
        self.units = combo(SYSTEMS, session.project.units)
        self.form.addRow(self.curves)
        self.form.addRow(shortcuts)
        self.add_row("Depths", self.depths)
        self.add_row("Units", self.units)
        self.curves.itemChanged.connect(self._allow_export)

    def _items(self) -> list[QListWidgetItem]:
        return [self.curves.item(row) for row in range(self.curves.count())]

    def _tick(self, names: set[str] | None) -> None:
        for item in self._items():
            ticked = names is None or item.data(_NAME) in names
            item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)

    def _names(self) -> list[str]:
        return [item.data(_NAME) for item in self._items() if item.checkState() == Qt.CheckState.Checked]

    def _allow_export(self) -> None:
        self.accept_button.setEnabled(bool(self._names()))
        self.accept_button.setToolTip("" if self._names() else "Tick at least one curve")

    def export(self) -> Export:
        top, base = self.depths.chosen()
        return build_export(self._result, self.units.currentText(), self._names(), top, base)
