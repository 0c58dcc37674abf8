"""Small questions, and the pieces that dialogs share."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QStyle,
    QWidget,
)

from echolith.model.horizons import Horizon
from echolith.model.unit_system import UnitSystem
from echolith.ui.session import Session
from echolith.ui.settings import settings
from echolith.ui.text import plain_label
from echolith.ui.widgets import combo


class FormDialog(QDialog):
    """Rows of labelled fields above OK and Cancel. It deletes itself once it is closed."""

    def __init__(self, parent: QWidget, title: str, accept_text: str = "OK") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(340)
        self.form = QFormLayout()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, self)
        self.accept_button = self.buttons.addButton(accept_text, QDialogButtonBox.ButtonRole.AcceptRole)
        self.accept_button.setDefault(True)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        outer = QFormLayout(self)
        outer.addRow(self.form)
        outer.addRow(self.buttons)

    def add_row(self, label: str, field: QWidget) -> None:
        self.form.addRow(plain_label(label), field)

    def open(self) -> None:
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        super().open()

    def ask(self) -> bool:
        """Waits for the answer. The fields can be read until control returns to the event loop."""
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return accepted


def depth_field(depth: float, units: UnitSystem) -> QDoubleSpinBox:
    field = QDoubleSpinBox(suffix=f" {units.depth}", minimum=-1e5, maximum=1e6, decimals=2)
    field.setValue(units.to_depth(depth))
    return field


def ask_text(
    parent: QWidget, title: str, label: str, text: str = "", options: Sequence[str] = ()
) -> str | None:
    """`options` are offered in a list, but any text can be typed."""
    dialog, field = FormDialog(parent.window(), title), QLineEdit(text)
    if options:
        box = combo(options)
        box.setLineEdit(field)
    dialog.add_row(label, box if options else field)
    field.selectAll()
    field.setFocus()
    return field.text().strip() if dialog.ask() else None


def rename_horizon(parent: QWidget, session: Session, horizon: Horizon) -> None:
    if name := ask_text(parent, "Rename horizon", "Name", horizon.name):
        session.edit_horizon("Rename horizon", horizon, replace(horizon, name=name))


def _file_dialog(parent: QWidget, title: str, filters: list[str]) -> QFileDialog:
    dialog = QFileDialog(parent.window(), title, str(settings().value("folder", "")))
    dialog.setNameFilters(filters)
    return dialog


def _chosen(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        settings().setValue("folder", str(paths[0].parent))
    return paths


def ask_files(parent: QWidget, title: str, kinds: str, *, several: bool = False) -> list[Path]:
    dialog = _file_dialog(parent, title, [kinds, "All files (*)"])
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles if several else QFileDialog.FileMode.ExistingFile)
    # After a typed path, Qt's own dialog can add a file of the same name from the folder on show.
    return _chosen(dialog)[: None if several else 1]


def ask_target(parent: QWidget, title: str, stem: str, kinds: dict[str, str]) -> Path | None:
    """Where to write. `kinds` describes each suffix; a name without one gets the chosen kind's."""
    suffixes = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    dialog = _file_dialog(parent, title, list(suffixes))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(suffixes[kind]))
    dialog.selectFile("".join(letter if letter.isalnum() or letter in "-_" else "_" for letter in stem))
    return next(iter(_chosen(dialog)), None)


def folder_field(field: QLineEdit) -> QLineEdit:
    """Gives the field a button that browses for a folder."""

    def browse() -> None:
        dialog = _file_dialog(field, "Choose a folder", [])
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        for path in _chosen(dialog):
            field.setText(str(path))

    icon = field.style().standardIcon(QStyle.StandardPixmap.SP_DirOpenIcon)
    field.addAction(icon, QLineEdit.ActionPosition.TrailingPosition).triggered.connect(browse)
    field.setMinimumWidth(320)
    return field
