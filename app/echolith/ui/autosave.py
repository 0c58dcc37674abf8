"""Keeps a copy of unsaved work, and finds the copies that a crash left behind."""

import uuid
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from echolith.api.assembly import save_project
from echolith.errors import InputError
from echolith.formats.saved.project_file import SUFFIX
from echolith.home import user_folder
from echolith.model.project import Project
from echolith.ui.jobs import submit
from echolith.ui.session import Session

DELAY_MS = 3000
_WORK, _ORIGIN = f"work{SUFFIX}", "origin.txt"
_FINGERPRINT = "fingerprint.txt"


class Slot:
    """A folder for one window's copy. Its lock is held for as long as that window's process lives."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.file = folder, folder / _WORK
        self._lock = QLockFile(str(folder / "lock"))
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    @property
    def origin(self) -> Path | None:
        """The project file that the work belongs to, if it has one."""
        with suppress(OSError, ValueError):
            return Path(text) if (text := (self.folder / _ORIGIN).read_text(encoding="utf-8")) else None
        return None

    @property
    def fingerprint(self) -> str:
        """That of the origin when the work began from it."""
        with suppress(OSError, ValueError):
            return (self.folder / _FINGERPRINT).read_text(encoding="utf-8")
        return ""

    def write(self, project: Project, origin: Path | None, fingerprint: str = "") -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            self.claim()
            save_project(project, self.file)
            (self.folder / _FINGERPRINT).write_text(fingerprint, encoding="utf-8")
            (self.folder / _ORIGIN).write_text(str(origin or ""), encoding="utf-8", errors="replace")
        except OSError as error:
            raise InputError(self.folder, error.strerror or str(error)) from None

    def discard(self) -> None:
        self.release()
        with suppress(OSError):
            for path in self.folder.iterdir():
                path.unlink()
            self.folder.rmdir()


def abandoned_slots() -> list[Slot]:
    """Newest first, each claimed. A window that is still running keeps its own."""
    slots = []
    for slot in map(Slot, user_folder().glob("recovery/*/")):
        if slot.claim():
            slots.append(slot) if slot.file.exists() else slot.discard()
    return sorted(slots, key=lambda slot: slot.file.stat().st_mtime, reverse=True)


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._worker = session, ThreadPoolExecutor(1)
        self.slot = Slot(user_folder() / "recovery" / uuid.uuid4().hex)
        self._kept: Project | None = None
        self._writing: Future[None] | None = None
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self._keep)
        session.changed.connect(self._changed)

    def _changed(self) -> None:
        if not self._session.unsaved:
            self.discard()
        elif self._session.project != self._kept and not self._timer.isActive():
            self._timer.start()

    def _keep(self) -> None:
        if self._writing and not self._writing.done():
            self._timer.start()
            return
        self._writing = submit(self._worker, partial(self._write, self._writer()))

    def _writer(self) -> Callable[[], None]:
        """Writes the work as it stands now, whenever it is called."""
        self._kept = self._session.project
        return partial(self.slot.write, self._kept, self._session.path, self._session.fingerprint)

    def _write(self, writer: Callable[[], None]) -> None:
        try:
            writer()
        except InputError as error:
            self.failed.emit(f"Autosave failed: {error}")

    def keep_now(self) -> bool:
        """True if a copy of the work as it stands is on disk."""
        return submit(self._worker, self._writer()).exception() is None

    def discard(self) -> None:
        self._timer.stop()
        if self._kept is not None:
            self._kept = None
            self._worker.submit(self.slot.discard)

    def shut_down(self) -> None:
        self.discard()
        self._worker.shutdown()
