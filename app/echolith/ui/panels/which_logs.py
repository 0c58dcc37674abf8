"""Asks which logs a whole-log tool is for. A recipe that names none treats them all."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from echolith.pipeline.catalogue import parse_value, spec_of
from echolith.ui.dialogs.prompts import FormDialog
from echolith.ui.session import Session
from echolith.ui.text import menu_text

_LOGS = "condition.curves"
_TOOLS = ("condition.despike", "condition.fill", "condition.smooth")


def needs_logs(session: Session, key: str, value: Any, zone: str | None) -> bool:
    """Whether this switches a tool on with no log chosen. One that is on already keeps its logs."""
    if key not in _TOOLS or not parse_value(key, value):
        return False
    values = session.recipe.in_zone(zone)
    return not any(parse_value(known, values[known]) for known in (_LOGS, key) if known in values)


class WhichLogs(FormDialog):
    """`boxes` has one for each log, by role. Only the sonic is ticked at first."""

    def __init__(self, parent: QWidget, session: Session, title: str) -> None:
        from echolith.methods.editing.condition import treatable

        super().__init__(parent.window(), title, "Apply")
        result = session.current_result()
        self.boxes: dict[str, QCheckBox] = {}
        for curve in treatable(result.well):
            box = QCheckBox(menu_text(result.name_of(curve)))
            box.setChecked(curve.role == "sonic")
            box.toggled.connect(self._refresh)
            self.add_row("" if self.boxes else "Which logs?", box)
            self.boxes[curve.role or curve.name] = box
        self._refresh()

    @property
    def chosen(self) -> list[str]:
        return [role for role, box in self.boxes.items() if box.isChecked()]

    def _refresh(self) -> None:
        self.accept_button.setEnabled(bool(self.chosen))


def set_for_logs(parent: QWidget, session: Session, key: str, value: Any, zone: str | None) -> None:
    dialog = WhichLogs(parent, session, f"{spec_of(key).label} {value}")
    if dialog.ask():
        session.set_parameters({key: value, _LOGS: dialog.chosen}, zone)
    else:
        # The editor still shows the value that was not taken.
        session.changed.emit()
