"""Work off the GUI thread."""

import gc
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from echolith.errors import Cancelled
from echolith.ui.text import plain_label

T = TypeVar("T")
Progress = Callable[[float], None]

_UNNOTICED = 0.25
_lock = threading.Lock()
_running = 0


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A collection that started on a worker would destroy Qt objects there, which crashes."""
    global _running
    with _lock:
        _running += 1
        gc.disable()
    try:
        yield
    finally:
        with _lock:
            _running -= 1
            if not _running:
                gc.enable()


def submit(worker: ThreadPoolExecutor, job: Callable[[], T]) -> Future[T]:
    def guarded() -> T:
        with _collector_paused():
            return job()

    return worker.submit(guarded)


def run_here(job: Callable[[], T]) -> Future[T]:
    """As `submit`, but on the caller's thread, so the job is done when it returns."""
    future: Future[T] = Future()
    try:
        future.set_result(job())
    except Exception as error:
        future.set_exception(error)
    return future


def run_job(parent: QWidget, label: str, job: Callable[[Progress], T], *, cancellable: bool = True) -> T:
    """Runs a job while the window stays alive, with progress if it takes long.

    The job reports 0 to 1 through its argument, which raises Cancelled once the user has cancelled.
    """
    cancelled, share = threading.Event(), [0.0]

    def progress(done: float) -> None:
        share[0] = done
        if cancelled.is_set():
            raise Cancelled("cancelled")

    with ThreadPoolExecutor(1) as worker:
        future = submit(worker, lambda: job(progress))
        if not wait([future], _UNNOTICED).done:
            _show_progress(parent, label, future, share, cancelled if cancellable else None)
    if cancelled.is_set():
        raise Cancelled("cancelled")
    return future.result()


def _show_progress(
    parent: QWidget, label: str, future: Future[T], share: list[float], cancelled: threading.Event | None
) -> None:
    dialog = QProgressDialog(parent, minimum=0, maximum=0, autoClose=False, autoReset=False)
    dialog.setLabel(plain_label(label))
    dialog.setWindowTitle("Echolith")
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    if cancelled:
        dialog.canceled.connect(cancelled.set)
    else:
        dialog.setCancelButton(None)
    loop, timer = QEventLoop(), QTimer(interval=30)

    def poll() -> None:
        if future.done():
            loop.quit()
        elif share[0] > 0 and not dialog.wasCanceled():
            dialog.setMaximum(100)
            dialog.setValue(round(100 * share[0]))

    timer.timeout.connect(poll)
    timer.start()
    dialog.show()
    loop.exec()
    timer.stop()
    dialog.hide()
    dialog.deleteLater()
