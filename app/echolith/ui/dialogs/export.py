"""Chooses the curves, depth range and units of an export."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QPushButton, QWidget

from echolith.model.export import Export
from echolith.pipeline.export import build_export
from echolith.pipeline.result import Result
from echolith.ui.dialogs.depth_range import DepthRangeField
from echolith.ui.dialogs.prompts import FormDialog
from echolith.ui.session import Session
from echolith.ui.text import UNIT_SYSTEMS, tooltip
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.widgets import combo

_NAME = Qt.ItemDataRole.UserRole
# The corrected slowness, and where each of its samples comes from.
_SONIC = ("DT_COR", "DT_FROM")


class ExportDialog(FormDialog):
    def __init__(self, parent: QWidget, session: Session, window: DepthWindow) -> None:
        super().__init__(parent, "Export curves", "Export…")
        self._result: Result = session.current_result()
        self.curves = QListWidget()
        self.curves.setMinimumSize(480, 260)
        self.curves.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        usual = {*self._result.curves, *self._result.texts}
        for name, column in self._result.exportable.items():
            description = " ".join(column.description.split())
            item = QListWidgetItem(f"{name}   {description}", self.curves)
            item.setToolTip(tooltip(description))
            item.setData(_NAME, name)
            item.setCheckState(Qt.CheckState.Checked if name in usual else Qt.CheckState.Unchecked)
        derived = set(map(self._result.name_of, self._result.derived.values()))
        sonic = {self._result.name_of(curve) for curve in map(self._result.derived.get, _SONIC) if curve}
        shortcuts = QHBoxLayout()
        choices = {"All": None, "Derived only": derived, "Clean sonic": sonic, "None": set[str]()}
        for text, names in choices.items():
            button = QPushButton(text, autoDefault=False)
            button.setEnabled(text != "Clean sonic" or bool(sonic))
            button.clicked.connect(lambda _=False, names=names: self._tick(names))
            shortcuts.addWidget(button)
        self.depths = DepthRangeField(session, window)
        self.units = combo(UNIT_SYSTEMS.values(), UNIT_SYSTEMS[session.project.units])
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
        system = list(UNIT_SYSTEMS)[self.units.currentIndex()]
        return build_export(self._result, system, self._names(), top, base)
