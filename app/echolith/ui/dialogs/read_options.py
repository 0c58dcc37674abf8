"""Chooses a file's frames, and overrides its encoding and depth unit."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDoubleSpinBox, QListWidget, QListWidgetItem, QWidget

from echolith.errors import Cancelled
from echolith.formats import Part, ReadOptions
from echolith.model.well import Well
from echolith.ui.dialogs.prompts import FormDialog
from echolith.ui.text import caption
from echolith.ui.widgets import combo

_DETECT = "detect"
ENCODINGS = ("utf-8", "utf-16", "cp1250", "cp1251", "cp1252", "cp866", "koi8-r")


class ReadOptionsDialog(FormDialog):
    def __init__(self, parent: QWidget, path: Path, parts: Sequence[Part]) -> None:
        super().__init__(parent, f"Open {path.name}", "Open")
        self._parts, self.parts = parts, QListWidget(self)
        self.encoding, self.depth_unit = combo([_DETECT, *ENCODINGS]), combo([_DETECT, "m", "ft"])
        self.encoding.setEditable(True)
        for part in parts:
            QListWidgetItem(part.label, self.parts).setCheckState(Qt.CheckState.Unchecked)
        self.parts.setMinimumWidth(560)
        self.parts.setVisible(len(parts) > 1)
        if len(parts) > 1:
            self.form.addRow(caption("Tick the frames to read. With none ticked, the fullest log is read."))
            self.form.addRow(self.parts)
        self.add_row("Encoding", self.encoding)
        self.add_row("Depth unit", self.depth_unit)

    def options(self) -> ReadOptions:
        ticked = (
            self.parts.item(row).checkState() == Qt.CheckState.Checked for row in range(len(self._parts))
        )
        encoding, depth_unit = (
            None if box.currentText() == _DETECT else box.currentText()
            for box in (self.encoding, self.depth_unit)
        )
        parts = tuple(part.key for part, tick in zip(self._parts, ticked, strict=True) if tick)
        return ReadOptions(encoding=encoding, depth_unit=depth_unit, parts=parts)


def ask_depths(parent: QWidget, path: Path) -> ReadOptions:
    """For a NumPy array, which has none."""
    dialog, unit = FormDialog(parent, f"Depths of {path.name}", "Open"), combo(["m", "ft"])
    top = QDoubleSpinBox(minimum=-1e4, maximum=1e5, decimals=3)
    step = QDoubleSpinBox(minimum=-100, maximum=100, decimals=4, value=0.1524)
    for label, field in (("First row", top), ("Step", step), ("Unit", unit)):
        dialog.add_row(label, field)
    if not dialog.ask():
        raise Cancelled
    return ReadOptions(depth_unit=unit.currentText(), depths=(top.value(), step.value()))


def ask_depth_unit(parent: QWidget, path: Path) -> str:
    dialog, unit = FormDialog(parent, f"Depths of {path.name}", "Open"), combo(["m", "ft"])
    dialog.form.addRow(caption("Nothing in the table says what its depths are in."))
    dialog.add_row("Depth unit", unit)
    if not dialog.ask():
        raise Cancelled
    return unit.currentText()


def ask_wells(parent: QWidget, path: Path, wells: list[Well], *, offer_all: bool) -> list[Well]:
    choices = [(f"All {len(wells)}, as separate wells", wells)] if offer_all else []
    choices += [(well.name, [well]) for well in wells]
    dialog, box = FormDialog(parent, f"Wells of {path.name}", "Open"), combo([label for label, _ in choices])
    dialog.form.addRow(caption(f"The table holds {len(wells)} wells."))
    dialog.add_row("Well", box)
    if not dialog.ask():
        raise Cancelled
    return choices[box.currentIndex()][1]
