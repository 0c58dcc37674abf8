"""Editors for parameters that are words, curves or tables."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy

from echolith.model.curve import RecordedCurve
from echolith.model.roles import all_roles
from echolith.pipeline.parameters import Curves, Text
from echolith.pipeline.rows import Rows
from echolith.ui.dialogs.prompts import ask_files
from echolith.ui.dialogs.rows import RowsDialog
from echolith.ui.panels.editors import Editor, Field
from echolith.ui.session import Session
from echolith.ui.text import menu_text, tooltip
from echolith.ui.widgets import flat_button

# Characters; more would be cut off in a panel of the usual width.
_LONGEST_LIST = 20


def _narrow_button() -> QPushButton:
    """Its text must not widen the panel."""
    button = QPushButton()
    button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return button


def _as_text(value: Any) -> str:
    listed = isinstance(value, list | tuple)
    return ", ".join(f"{v:g}" if isinstance(v, float) else str(v) for v in value) if listed else str(value)


class TextEditor(Editor):
    def __init__(self, session: Session, spec: Text) -> None:
        super().__init__(session)
        self._spec, self.field = spec, Field()
        self.field.editingFinished.connect(self._typed)
        self.row.addWidget(self.field)
        if spec.files:
            self.row.addWidget(browse := flat_button("…", "Choose a file"))
            browse.clicked.connect(self._browse)

    def _typed(self) -> None:
        if self.field.isModified():
            self.field.setModified(False)
            self.edited.emit(self.field.text().strip() or None, None)

    def _browse(self) -> None:
        for path in ask_files(self, self._spec.label, self._spec.files):
            self.edited.emit(str(path), None)

    def show_value(self, value: Any, raw: Any, estimated: bool) -> None:
        self.field.setPlaceholderText(_as_text(value) if estimated else "")
        if not self.field.isModified():
            self.field.setText(_as_text(raw))


class CurvesEditor(Editor):
    def __init__(self, session: Session, spec: Curves) -> None:
        super().__init__(session)
        self._spec, self.button = spec, _narrow_button()
        self._chosen: tuple[str, ...] = ()
        self.button.setMenu(menu := QMenu(self.button))
        menu.aboutToShow.connect(partial(self._offer, menu))
        self.row.addWidget(self.button)

    def _offer(self, menu: QMenu) -> None:
        menu.clear()
        result = self.session.current_result()
        ticked = [result.find(source) for source in self._chosen]
        for name, curve in result.curves.items():
            if isinstance(curve, RecordedCurve):
                continue
            others = [s for s, found in zip(self._chosen, ticked, strict=True) if found is not curve]
            kept = others if self._spec.several else []
            # Steps know a curve by the name that it was read or declared with.
            toggled = others if curve in ticked else [*kept, curve.role or curve.name]
            action = menu.addAction(menu_text(name), partial(self.edited.emit, toggled or None, None))
            action.setCheckable(True)
            action.setChecked(curve in ticked)

    def show_value(self, value: Any, raw: Any, estimated: bool) -> None:
        self._chosen = self._spec.parse(value)
        roles = all_roles()
        labels = ", ".join(roles[name].label if name in roles else name for name in self._chosen)
        several = len(self._chosen) > 1 and len(labels) > _LONGEST_LIST
        self.button.setText(f"{len(self._chosen)} curves" if several else menu_text(labels) or "choose")
        self.button.setToolTip(tooltip(labels))


class RowsEditor(Editor):
    def __init__(self, session: Session, spec: Rows) -> None:
        super().__init__(session)
        self._spec, self.button = spec, _narrow_button()
        self._rows: tuple[Any, ...] = ()
        self.button.clicked.connect(self._edit)
        self.row.addWidget(self.button)

    def _edit(self) -> None:
        dialog = RowsDialog(self.window(), self._spec, self._rows, self.session.units)
        if dialog.ask():
            self.edited.emit(dialog.rows() or None, None)

    def show_value(self, value: Any, raw: Any, estimated: bool) -> None:
        self._rows = value
        self.button.setText(f"{len(value)} row{'s' * (len(value) > 1)}…" if value else "Add…")
