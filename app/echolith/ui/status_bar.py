"""The foot of the window: the depth and readings under the cursor, and how much there is to check."""

from PySide6.QtWidgets import QProgressBar, QStatusBar

from echolith.model.units import unit_label
from echolith.pipeline.step import Step
from echolith.ui.panels.doubts import open_doubts
from echolith.ui.readout import Readout, readings
from echolith.ui.session import Session
from echolith.ui.text import ACCENT, MISSING, plain_label
from echolith.ui.tracks.track_area import TrackArea
from echolith.ui.widgets import flat_button

# In ms: long enough to read a line twice.
_REMARK_TIME = 6000


class StatusBar(QStatusBar):
    def __init__(self, session: Session, tracks: TrackArea) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session, self._tracks = session, tracks
        self.readout = Readout()
        self.report = flat_button("", "Show the list of what to check in this well")
        self.report.hide()
        self.hint = plain_label()
        self.hint.setForegroundRole(ACCENT)
        self.addWidget(self.hint)
        self.addWidget(self.readout, 1)
        self.progress, self.cancel = QProgressBar(), flat_button("Cancel", "Stop, and switch this step off")
        self.progress.setMaximumWidth(280)
        self._working: Step | None = None
        for widget in (self.progress, self.cancel, self.report):
            self.addPermanentWidget(widget)
        self._show_progress(None, 0)
        self.cancel.clicked.connect(self._cancel)
        session.calculator.progressed.connect(self._show_progress)
        session.cursor_moved.connect(self._show_readings)
        session.tool_changed.connect(
            lambda: self.hint.setText(f"{session.tool.hint} Escape ends. " if session.tool else "")
        )
        session.changed.connect(self._refresh)
        session.remarked.connect(lambda remark: self.showMessage(remark, _REMARK_TIME))

    def _show_progress(self, step: Step | None, share: float) -> None:
        self._working = step
        if step:
            self.progress.setFormat(f"{step.title} %p%")
            self.progress.setValue(round(100 * share))
        self.progress.setVisible(step is not None)
        self.cancel.setVisible(step is not None and step.enabled is not None)

    def _cancel(self) -> None:
        if self._working:
            self._session.set_parameter(f"{self._working.name}.enabled", False)

    def _refresh(self) -> None:
        doubts = len(open_doubts(self._session))
        self.report.setText(f"⚠ {doubts} to check" if doubts else "Nothing to check")
        self.report.setVisible(self._session.result is not None)
        self._show_readings()

    def _show_readings(self) -> None:
        """The curves on the tracks; the curve tree has all of them."""
        result, depth, units = self._session.result, self._session.cursor, self._session.units
        if result is None or depth is None:
            self.readout.show_parts([])
            return
        values = readings(result, depth, units)
        parts = [f"{units.to_depth(depth):.2f} {units.depth}", result.zone_at(depth) or ""]
        for plotted in (plotted for scene in self._tracks.scenes for plotted in scene.plotted):
            if plotted.draw != "flag" and values.get(plotted.name, MISSING) != MISSING:
                parts.append(
                    f"{plotted.name} {values[plotted.name]} {unit_label(plotted.scale.unit)}".rstrip()
                )
        self.readout.show_parts([part for part in parts if part])
