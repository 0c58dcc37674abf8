"""The open project and what is selected in it. Every view subscribes to this, and edits through it."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from echolith.arrays import Flags
from echolith.errors import EcholithError, ParameterError
from echolith.formats.saved.layout_file import default_layout
from echolith.model.curve import Curve
from echolith.model.display.figure import Changes
from echolith.model.display.layout import Layout
from echolith.model.history import History
from echolith.model.horizons import Horizon
from echolith.model.project import Project, WellState
from echolith.model.recipe import Recipe
from echolith.model.unit_system import UnitSystem
from echolith.pipeline.catalogue import parse_value, spec_of
from echolith.pipeline.files import files_of, with_files_embedded
from echolith.pipeline.mouse import MouseTool
from echolith.pipeline.result import Result
from echolith.ui.calculator import Calculator
from echolith.ui.project_lock import ProjectLock
from echolith.ui.theme import LIGHT, Theme


def zone_for(key: str, zone: str | None) -> str | None:
    """Where a parameter is kept while this zone is in force. None is the whole well."""
    return zone if spec_of(key).by_zone else None


class Session(QObject):
    """`changed` covers the project, the well on show, its result and the theme.

    `zone` is the one that the processing panel applies to. `remarked` has a line for the status bar.
    `fingerprint` is that of the file at `path` when this window last read or wrote it.
    """

    changed = Signal()
    cursor_moved = Signal()
    selection_changed = Signal()
    tool_changed = Signal()
    zone_changed = Signal()
    depth_wanted = Signal(float)
    report_wanted = Signal(str)
    remarked = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = History(Project(layout=default_layout()))
        self.calculator = Calculator(self)
        self.calculator.finished.connect(self.changed)
        # However many moves and previews of a drag come before a frame, the views follow once.
        self._next_frame = QTimer(self, singleShot=True, interval=0)
        self._next_frame.timeout.connect(self.changed)
        self.changed.connect(self._next_frame.stop)
        self.saved: Project | None = self.project
        self.path: Path | None = None
        self.fingerprint = ""
        self._lock: ProjectLock | None = None
        self.active: str | None = None
        self.zone: str | None = None
        self.theme = LIGHT
        self.tool: MouseTool | None = None
        self.cursor: float | None = None
        self.selection: Curve | None = None
        self.selected_horizon: Horizon | None = None
        # The last edit was a move in a drag, so more may follow at once.
        self.dragged = False

    @property
    def project(self) -> Project:
        return self.history.project

    @property
    def state(self) -> WellState | None:
        return self.project.well(self.active)

    @property
    def result(self) -> Result | None:
        return self.calculator.result(self.active)

    @property
    def drawn(self) -> Result | None:
        """For the tracks alone: it runs ahead of `result` while a well opens or a value is dragged."""
        return self.calculator.preview(self.active) or self.result

    @property
    def horizons(self) -> tuple[Horizon, ...]:
        return state.horizons if (state := self.state) else ()

    @property
    def recipe(self) -> Recipe:
        return state.recipe if (state := self.state) else Recipe()

    @property
    def units(self) -> UnitSystem:
        return UnitSystem.of(drawn.well, self.project.units) if (drawn := self.drawn) else UnitSystem()

    @property
    def unsaved(self) -> bool:
        return bool(self.project.wells) and self.project != self.saved

    @property
    def input_files(self) -> list[str]:
        return [str(path) for s in self.project.wells for path in (*s.well.sources, *files_of(s.recipe))]

    def current_result(self) -> Result:
        """The result with every edit in it, for whatever is written to a file."""
        self.calculator.settle()
        result, state = self.result, self.state
        if (
            not result
            or not state
            or (result.source, result.recipe, result.horizons) != (state.well, state.recipe, state.horizons)
        ):
            raise EcholithError("the last change could not be computed; undo it and try again")
        return result

    def all_results(self) -> tuple[Result, ...]:
        """The latest result of each well. Those still being computed arrive with `changed`."""
        for state in self.project.wells:
            self.calculator.request(state)
        return tuple(filter(None, (self.calculator.result(state.key) for state in self.project.wells)))

    def current_results(self) -> tuple[Result, ...]:
        """Every well's result, once all are up to date."""
        self.all_results()
        self.calculator.settle()
        self.changed.emit()
        return self.all_results()

    def lock_for(self, path: Path) -> ProjectLock:
        """This window's own if it holds that file, or else one that is yet to be claimed."""
        return self._lock if self._lock and self._lock.covers(path) else ProjectLock(path)

    def hold(self, lock: ProjectLock | None, fingerprint: str = "") -> None:
        """Lets go of the file that was held before."""
        if self._lock and self._lock is not lock:
            self._lock.release()
        self._lock, self.fingerprint = lock, fingerprint

    def reset(self, project: Project, path: Path | None = None, *, saved: bool = True) -> None:
        if path is None:
            self.hold(None)
        self.path = path
        self.history, self.saved = History(project), project if saved else None
        self.calculator.keep_only(set())
        self._refresh(None)

    def mark_saved(self, project: Project, path: Path | None) -> None:
        self.saved, self.path = project, path
        self.changed.emit()

    def edit(self, label: str, project: Project, gesture: object = None) -> None:
        """One undoable change. Changes with the same `gesture` are undone together."""
        project = with_files_embedded(project)
        if project != self.project:
            self.history.record(label, project, self.active, gesture)
            self._refresh(self.active, dragged=gesture is not None)

    def edit_well(self, label: str, gesture: object = None, **changes: Any) -> None:
        if self.state:
            self.edit(label, self.project.with_well(replace(self.state, **changes)), gesture)

    def edit_layout(self, label: str, layout: Layout, gesture: object = None) -> None:
        self.edit(label, replace(self.project, layout=layout), gesture)

    def edit_correlation(self, label: str, **changes: Any) -> None:
        self.edit(label, replace(self.project, correlation=replace(self.project.correlation, **changes)))

    def edit_horizon(
        self, label: str, old: Horizon | None, new: Horizon | None, gesture: object = None
    ) -> None:
        if self.state:
            self.selected_horizon = new
            self.edit(label, self.project.with_well(self.state.with_horizon(old, new)), gesture)

    def set_parameter(self, key: str, value: Any, zone: str | None = None, gesture: object = None) -> None:
        """None restores the default. A bad value raises ParameterError and changes nothing."""
        self.set_parameters({key: value}, zone, gesture)

    def set_parameters(self, changes: Changes, zone: str | None = None, gesture: object = None) -> None:
        if changes:
            label = f"Change {spec_of(next(iter(changes))).label.lower()}"
            self.edit_well(label, gesture, recipe=self.recipe_with(changes, zone))

    def recipe_with(self, changes: Changes, zone: str | None = None) -> Recipe:
        """What can't differ by zone goes to the whole well. The user is told if a zone was in force."""
        recipe = self.recipe
        for key, value in changes.items():
            if value is not None:
                parse_value(key, value)
            recipe = recipe.with_value(key, value, zone_for(key, zone))
        in_force = zone or self.zone
        widened = [spec_of(key).label for key in changes if zone_for(key, zone) is None]
        if in_force and widened and recipe != self.recipe:
            self.remarked.emit(f"{', '.join(widened)}: changed for the whole well, not only for {in_force}.")
        return recipe

    def drag_parameters(self, changes: Changes, gesture: object, zone: str | None = None) -> None:
        """For the mouse: a drag stops at the end of a parameter's range."""
        with suppress(ParameterError):
            self.set_parameters(changes, zone, gesture)

    def add_well(self, state: WellState) -> None:
        """Opening a well is no work to lose, unless it adds to a project that has a file."""
        clean = not self.unsaved and self.path is None
        project = with_files_embedded(self.project.with_well(state))
        self.history.record(f"Open {state.well.name}", project, state.key)
        self.saved = self.project if clean else self.saved
        self._refresh(state.key)

    def close_well(self, key: str | None = None) -> None:
        self.edit("Close well", self.project.without_well(key or self.active or ""))

    def show_well(self, key: str) -> None:
        if key != self.active:
            self._refresh(key)

    def abandon(self, gesture: object) -> None:
        self.history.abandon(gesture)
        self._refresh(self.active)

    def undo(self) -> None:
        if self.history.done:
            self._refresh(self.history.undo().well)

    def redo(self) -> None:
        if self.history.undone:
            self._refresh(self.history.redo().well)

    def set_theme(self, theme: Theme) -> None:
        if theme != self.theme:
            self.theme = theme
            self.changed.emit()

    def use_tool(self, tool: MouseTool | None) -> None:
        if tool is not self.tool:
            self.tool = tool
            self.tool_changed.emit()

    def move_cursor(self, depth: float | None) -> None:
        if depth != self.cursor:
            self.cursor = depth
            self.cursor_moved.emit()

    def select_rows(self, rows: Flags | None) -> None:
        """Highlights samples of the well's common sampling, in the tracks and the crossplot."""
        self.selection = None
        if self.result and rows is not None and rows.any():
            self.selection = Curve("selection", "", self.result.well.depth, rows.astype(np.float64))
        self.selection_changed.emit()

    def select_horizon(self, horizon: Horizon | None) -> None:
        if horizon != self.selected_horizon:
            self.selected_horizon = horizon
            self.selection_changed.emit()

    def _refresh(self, wanted: str | None, *, dragged: bool = False) -> None:
        self.dragged = dragged
        keys = [state.key for state in self.project.wells]
        active = wanted if wanted in keys else keys[0] if keys else None
        if active != self.active:
            self.active, self.selection, self.cursor = active, None, None
        if self.selected_horizon not in self.horizons:
            self.selected_horizon = None
        self.calculator.keep_only(set(keys))
        try:
            if self.state:
                self.calculator.request(self.state, dragged=dragged)
        finally:
            if dragged and self.calculator.busy:
                self._next_frame.start()
            else:
                self.changed.emit()
