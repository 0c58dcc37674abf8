"""The buttons under a step: its mouse tools, the tracks it offers, and its reports."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QPushButton, QSizePolicy, QWidget

from echolith.model.display.layout import Track
from echolith.pipeline.mouse import MouseTool
from echolith.pipeline.step import Outcome, Step
from echolith.ui.session import Session

SHOW_TRACKS = "Show tracks"


class StepLinks(QWidget):
    def __init__(self, session: Session, step: Step) -> None:
        super().__init__()
        self._session, self._step = session, step
        self._tracks: tuple[Track, ...] = ()
        self.buttons: dict[str, QPushButton] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 2, 0, 0)
        self._grid.setSpacing(2)
        for tool in step.tools:
            button = self._add(tool.title, tool.hint)
            button.setCheckable(True)
            button.clicked.connect(partial(self._toggle, tool))
        for title in step.reports:
            self._add(title, "Open this report").clicked.connect(partial(session.report_wanted.emit, title))
        self._add(SHOW_TRACKS, "Add this step's tracks to the display, or take them away").clicked.connect(
            self._show_tracks
        )
        self.buttons[SHOW_TRACKS].setCheckable(True)
        session.tool_changed.connect(self._follow_tool)
        self._follow_tool()

    def _add(self, title: str, tip: str) -> QPushButton:
        button = QPushButton(title)
        button.setToolTip(tip)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._grid.addWidget(button, *divmod(len(self.buttons), 2))
        self.buttons[title] = button
        return button

    def _toggle(self, tool: MouseTool, *_: bool) -> None:
        self._session.use_tool(None if self._session.tool is tool else tool)

    def _follow_tool(self) -> None:
        for tool in self._step.tools:
            self.buttons[tool.title].setChecked(self._session.tool is tool)

    def _show_tracks(self, show: bool) -> None:
        layout = self._session.project.layout
        if show:
            self._session.edit_layout("Add tracks", layout.with_offered(self._tracks))
        else:
            self._session.edit_layout("Remove tracks", layout.without_titled(self._tracks))

    def refresh(self, outcome: Outcome, *, usable: bool) -> None:
        self._tracks = tracks = outcome.tracks
        layout = self._session.project.layout
        for title in self._step.reports:
            self.buttons[title].setVisible(title not in outcome.unused)
        self.buttons[SHOW_TRACKS].setVisible(bool(tracks))
        self.buttons[SHOW_TRACKS].setChecked(layout.without_titled(tracks) != layout)
        self.setVisible(usable and not all(button.isHidden() for button in self.buttons.values()))
