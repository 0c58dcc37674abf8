"""Keeps each well's result up to date without freezing the window."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from echolith.errors import Cancelled
from echolith.model.project import WellState
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.result import Result
from echolith.pipeline.running.upstream import Watcher
from echolith.pipeline.step import Step
from echolith.ui.jobs import run_here, submit

# A result that comes this soon is waited for, so that an edit and its effect land in one frame.
_PATIENCE = 0.12
# In ms. A drag that rests this long gets its slower results; until then they would only hold up its frames.
_REST = 30

_Job = Callable[[], Result | None]


class Calculator(QObject):
    """One run at a time.

    Of the changes made meanwhile, only the latest is computed, and a slow step gives way.
    A drag is previewed first, and completed once it rests.
    """

    finished = Signal()
    # A slow step and its share done; None once the run is over.
    progressed = Signal(object, float)
    _run_ended = Signal()
    _advanced = Signal(object, float)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._worker = ThreadPoolExecutor(1)
        self._pipelines: dict[str, Pipeline] = {}
        self._results: dict[str, Result] = {}
        self._tried: dict[str, WellState] = {}
        self._wanted: dict[str, WellState] = {}
        self._previews: dict[str, Result] = {}
        self._dragged: dict[str, WellState] = {}
        self._running: tuple[str, Future[Result | None], bool] | None = None
        self._rest = QTimer(self, singleShot=True, interval=_REST)
        self._rest.timeout.connect(self._complete)
        self._run_ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._advanced.connect(self._report, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._running is not None or bool(self._wanted)

    def result(self, key: str | None) -> Result | None:
        """The latest finished result, which may lag behind the well's state."""
        return self._results.get(key or "")

    def preview(self, key: str | None) -> Result | None:
        """What to draw until the result is current: a drag's first curves, or a new well's recorded logs."""
        return self._previews.get(key or "")

    def request(self, state: WellState, *, dragged: bool = False) -> None:
        key, earlier = state.key, self.result(state.key)
        if (self._running or self._rest.isActive()) and self._wanted.get(key) == state:
            return
        self._wanted[key] = state
        self._dragged.pop(key, None)
        self._rest.stop()
        if earlier is None and key not in self._previews:
            self._previews[key] = Result(state.well, state.well, state.recipe, state.horizons, {}, {}, {})
        elif dragged and earlier and earlier.source is state.well and self._tried.get(key) != state:
            self._dragged[key] = state
        if not self._running:
            self._advance(_PATIENCE)

    def settle(self) -> None:
        """Waits until every result is current."""
        if self.busy:
            self._dragged.clear()
            self._rest.stop()
            self._advance(None)
            self.finished.emit()

    def keep_only(self, keys: set[str]) -> None:
        for store in (
            self._pipelines,
            self._results,
            self._tried,
            self._wanted,
            self._previews,
            self._dragged,
        ):
            for key in set(store) - keys:
                del store[key]

    def shut_down(self) -> None:
        self.keep_only(set())
        self._rest.stop()
        self._worker.shutdown()
        self._running = None

    def _advance(self, patience: float | None) -> None:
        while self._running or self._start_next(here=patience is None):
            assert self._running
            key, future, previewing = self._running
            if not wait([future], patience).done:
                future.add_done_callback(lambda _: self._run_ended.emit())
                return
            self._running = None
            self.progressed.emit(None, 1.0)
            if isinstance(future.exception(), Cancelled):
                self._tried.pop(key, None)
            elif key in self._pipelines and previewing:
                self._show_preview(key, future.result(), rest=patience is not None)
            elif key in self._pipelines:
                self._previews.pop(key, None)
                result = future.result()
                assert result
                self._results[key] = result

    def _show_preview(self, key: str, preview: Result | None, *, rest: bool) -> None:
        if preview:
            self._previews[key] = preview
            if rest:
                self._rest.start()

    def _complete(self) -> None:
        if self._wanted and not self._running:
            self._advance(0)
            if not self._running:
                self.finished.emit()

    def _start_next(self, *, here: bool) -> bool:
        """A caller that would only wait does the work `here`, which leaves the curves in its core's cache."""
        if self._dragged:
            key, state = self._dragged.popitem()
            self._tried.pop(key, None)
            self._running = key, submit(self._worker, self._preview_job(state)), True
            return True
        while self._wanted and not self._rest.isActive():
            key, state = self._wanted.popitem()
            if self._tried.get(key) != state:
                self._tried[key] = state
                job = self._full_job(state)
                self._running = key, run_here(job) if here else submit(self._worker, job), False
                return True
        return False

    def _preview_job(self, state: WellState) -> _Job:
        """It doesn't give way between steps, or a steady drag would never be shown."""
        pipeline, earlier, watch = self._pipelines[state.key], self._results[state.key], self._watcher(state)
        pipeline.between_steps = lambda: None
        return lambda: pipeline.preview(earlier, state.recipe, state.horizons, watch)

    def _full_job(self, state: WellState) -> _Job:
        def give_way() -> None:
            if state.key in self._dragged:
                raise Cancelled

        pipeline, watch = self._pipelines.setdefault(state.key, Pipeline()), self._watcher(state)
        pipeline.between_steps = give_way
        return lambda: pipeline.run(state.well, state.recipe, state.horizons, watch)

    def _watcher(self, state: WellState) -> Watcher:
        def watch(step: Step, share: float) -> None:
            if state.key not in self._pipelines or self._wanted.get(state.key, state) != state:
                raise Cancelled
            self._advanced.emit(step, share)

        return watch

    def _report(self, step: Step, share: float) -> None:
        if self.busy:
            self.progressed.emit(step, share)

    def _deliver(self) -> None:
        if self._running and self._running[1].done():
            self._advance(0)
            self.finished.emit()
