"""Keeps a second window from working on the same project file."""

import os
from pathlib import Path

from PySide6.QtCore import QLockFile


class ProjectLock:
    """A hidden file beside the project, whatever link leads there."""

    def __init__(self, project: Path) -> None:
        self._project = Path(os.path.realpath(project))
        self._lock = QLockFile(str(self._project.with_name(f".{self._project.name}.lock")))
        # Age says nothing: a project may be open for weeks.
        self._lock.setStaleLockTime(0)

    def covers(self, project: Path) -> bool:
        return Path(os.path.realpath(project)) == self._project

    def claim(self) -> bool:
        """False only if another window holds it. A read-only folder takes no lock, and needs none.

        Qt clears the lock of a process that has died on this computer.
        """
        if self._lock.isLocked() or self._lock.tryLock(0):
            return True
        return self._lock.error() != QLockFile.LockError.LockFailedError

    def take_over(self) -> bool:
        """For a lock that Qt can't judge, such as another computer's. A live one here is not given up."""
        self._lock.removeStaleLockFile()
        return self.claim()

    def release(self) -> None:
        self._lock.unlock()
