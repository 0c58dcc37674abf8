"""Points on a plot that change parameters when they are dragged."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg

from echolith.model.display.figure import Handle
from echolith.ui.session import Session
from echolith.ui.text import tooltip


class Handles:
    """A whole drag is one undo step. `logs` says which axes are logarithmic; changes go to `zone`."""

    def __init__(self, session: Session, plot: pg.PlotWidget) -> None:
        self._session, self._plot = session, plot
        self._handles: Sequence[Handle] = ()
        self._held: Handle | None = None
        self._gesture = object()
        self.logs = (False, False)
        self.zone: str | None = None
        self.targets: list[Any] = []
        self._placed: object = None

    def show(self, handles: Sequence[Handle]) -> None:
        """The one being dragged must outlive the redraws that its moves cause."""
        before, self._handles, accent = self._placed, handles, self._session.theme.horizon
        self._placed = [self.logs, *((handle.x, handle.y, handle.label) for handle in handles)]
        if self._placed == before:
            return
        while len(self.targets) > len(handles):
            self._plot.removeItem(self.targets.pop())
        while len(self.targets) < len(handles):
            self.targets.append(target := pg.TargetItem(symbol="s", size=9, pen=accent, brush=accent))
            target.setZValue(20)
            target.sigPositionChanged.connect(self._dragged)
            target.sigPositionChangeFinished.connect(self._dropped)
            self._plot.addItem(target, ignoreBounds=True)
        for target, handle in zip(self.targets, handles, strict=True):
            target.setToolTip(tooltip(handle.label))
            if not target.moving:
                target.setPos(
                    *(
                        np.log10(v) if log else v
                        for v, log in zip((handle.x, handle.y), self.logs, strict=True)
                    )
                )

    def values_at(self, point: Any) -> tuple[float, float]:
        x, y = point.x(), point.y()
        return 10**x if self.logs[0] else x, 10**y if self.logs[1] else y

    def _dragged(self, target: Any) -> None:
        if target.moving and target in self.targets:
            self._plot.disableAutoRange()
            self._held = self._held or self._handles[self.targets.index(target)]
            changes = self._held.moved(*self.values_at(target.pos()))
            self._session.drag_parameters(changes, self._gesture, self.zone)

    def _dropped(self) -> None:
        self._gesture, self._held, self._placed = object(), None, None
        self.show(self._handles)
