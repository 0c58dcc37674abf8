"""Writes a file completely or not at all."""

import os
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from echolith.errors import OUT_OF_MEMORY, InputError
from echolith.formats.leftovers import clear_leftovers, temporary_file

# In seconds. A virus scanner or an indexer lets go of a file within about one.
_RETRY_PAUSES = (0.02, 0.05, 0.1, 0.3, 0.5)
# Windows' codes for access denied, a sharing violation and a lock violation.
_HELD_OPEN = (5, 32, 33)


@contextmanager
def atomic_write(path: Path | str, protect: Iterable[str | Path] = ()) -> Iterator[Path]:
    """Gives a temporary path, with the same suffix, that replaces `path` if the block succeeds.

    A file in `protect` is never replaced, whatever name or link leads to it.
    """
    protect = tuple(protect)
    try:
        target = Path(os.path.realpath(path))
        _check_target(path, target, protect)
        clear_leftovers(target.parent, (target, *protect))
        with temporary_file(target.parent, Path(path).suffix) as temporary:
            yield temporary
            _put_in_place(path, temporary, target)
    except OSError as error:
        raise InputError(path, f"the file can't be written: {error.strerror or error}") from error
    except MemoryError as error:
        raise InputError(path, f"the file can't be written: {OUT_OF_MEMORY}") from error
    _sync_folder(target.parent)


def _put_in_place(path: Path | str, temporary: Path, target: Path) -> None:
    with temporary.open("rb+") as file:
        _sync(file.fileno())
    if target.exists():
        shutil.copymode(target, temporary)
    for pause in (0, *_RETRY_PAUSES):
        time.sleep(pause)
        try:
            temporary.replace(target)
            return
        except PermissionError as error:
            if sys.platform != "win32" and getattr(error, "winerror", None) not in _HELD_OPEN:
                raise
    raise InputError(
        path, "the file is open in another program, or protected; close it or choose another name"
    )


def _sync(descriptor: int) -> None:
    if sys.platform == "darwin":
        import fcntl

        # On macOS fsync stops at the drive's cache. Network drives refuse the full sync.
        with suppress(OSError):
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
    os.fsync(descriptor)


def _sync_folder(folder: Path) -> None:
    """Makes the new name last through a power cut. Windows can't, nor can some file systems."""
    if sys.platform != "win32":
        with suppress(OSError):
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                _sync(descriptor)
            finally:
                os.close(descriptor)


def _check_target(path: Path | str, target: Path, protect: Iterable[str | Path]) -> None:
    if not target.parent.is_dir():
        raise InputError(path, f"the folder {target.parent} does not exist")
    if not target.exists():
        return
    if any(os.path.exists(source) and target.samefile(source) for source in protect):
        raise InputError(path, "this is an input file, which is never replaced; choose another name")
    if not target.is_file():
        raise InputError(
            path, "this is a folder, not a file" if target.is_dir() else "this is not an ordinary file"
        )
    if not os.access(target, os.W_OK):
        raise InputError(path, "the file is read-only")
