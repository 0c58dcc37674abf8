"""The findings of a step that carry a remedy, each with a button that applies it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from echolith.model.report import Finding, Setting
from echolith.pipeline.catalogue import parse_value, spec_of
from echolith.ui.panels.findings import finding_text
from echolith.ui.session import Session, zone_for
from echolith.ui.text import MUTED, WARNING, caption
from echolith.ui.widgets import flat_button

# More routine ones would push the next step out of the panel.
_MOST_FOLDED = 3


def apply_remedy(session: Session, remedy: Sequence[Setting]) -> None:
    """As one step to undo."""
    recipe = session.recipe
    for setting in remedy:
        parse_value(setting.key, setting.value)
        recipe = recipe.with_value(setting.key, setting.value, zone_for(setting.key, setting.zone))
    session.edit_well(f"Change {spec_of(remedy[0].key).label.lower()}", recipe=recipe)


class Remedies(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._found: Sequence[tuple[str | None, Finding]] = ()
        self._shown: object = None
        self._rows: list[QWidget] = []
        self.buttons: list[QPushButton] = []
        self.unfold = flat_button("", "Show them all", checkable=True)
        self.apply_all = flat_button("Apply all", "Apply every one of these, as one step to undo")
        foot = QHBoxLayout()
        foot.addWidget(self.unfold)
        foot.addStretch()
        foot.addWidget(self.apply_all)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(2)
        self._column.addLayout(foot)
        self.unfold.toggled.connect(lambda: self.refresh(self._found))
        self.apply_all.clicked.connect(self._apply_all)

    def refresh(self, found: Sequence[tuple[str | None, Finding]]) -> None:
        """Each finding is paired with the zone whose run gave it."""
        self._found = found
        listed = [
            (finding_text(finding, zone, self._session.units), finding)
            for place, (zone, finding) in enumerate(found)
            if self.unfold.isChecked() or place < _MOST_FOLDED or finding.severity != "info"
        ]
        if listed != self._shown:
            self._shown = listed
            for row in self._rows:
                row.hide()
                row.deleteLater()
            self._rows, self.buttons = [], []
            for text, finding in listed:
                self._add_row(text, finding)
        self.unfold.setText(f"show all {len(found)}")
        self.unfold.setVisible(len(found) > _MOST_FOLDED)
        self.apply_all.setVisible(len(listed) == len(found) > 1)
        self.setVisible(bool(found))

    def _add_row(self, text: str, finding: Finding) -> None:
        row, button = QWidget(), QPushButton("Apply")
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.clicked.connect(partial(self._apply, finding.remedy))
        line = QHBoxLayout(row)
        line.setContentsMargins(0, 0, 0, 0)
        line.addWidget(caption(text, MUTED if finding.severity == "info" else WARNING), 1)
        line.addWidget(button)
        self._column.insertWidget(len(self._rows), row)
        self._rows.append(row)
        self.buttons.append(button)

    def _apply_all(self) -> None:
        self._apply([setting for _, finding in self._found for setting in finding.remedy])

    def _apply(self, remedy: Sequence[Setting], *_: bool) -> None:
        apply_remedy(self._session, remedy)
