"""Names temporary files, and clears away those of a save that was killed.

A writer holds a claim beside its temporary file, which the system lets go of when the process ends.
"""

import os
import platform
import re
import stat
import sys
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

# In seconds, and far longer than any save: for files whose writer can't be asked.
_ABANDONED_AFTER = 3600
_OURS = re.compile(r"(\.echolith-[0-9a-f]{12})(-[0-9a-f]{8}\.claim|\.[^.]+)?")


def _claim_of(folder: Path, stem: str) -> Path:
    """It names the computer, because a shared drive may keep each computer's locks to itself."""
    return folder / f"{stem}-{zlib.crc32(os.fsencode(platform.node())):08x}.claim"


@contextmanager
def temporary_file(folder: Path, suffix: str) -> Iterator[Path]:
    """An empty hidden file, which is gone after the block."""
    stem = f".echolith-{os.urandom(6).hex()}"
    claim, temporary = _claim_of(folder, stem), folder / f"{stem}{suffix}"
    try:
        with claim.open("xb") as held:
            if sys.platform != "win32":
                import fcntl

                with suppress(OSError):
                    fcntl.flock(held, fcntl.LOCK_EX)
            temporary.touch(exist_ok=False)
            yield temporary
    finally:
        with suppress(OSError):
            temporary.unlink(missing_ok=True)
            claim.unlink()


def clear_leftovers(folder: Path, keep: Iterable[str | Path]) -> None:
    """Whatever can't be removed now is left for the next save."""
    saves: dict[str, list[Path]] = {}
    with suppress(OSError):
        for match in filter(None, map(_OURS.fullmatch, os.listdir(folder))):
            saves.setdefault(match[1], []).append(folder / match[0])
    kept = {Path(os.path.realpath(path)) for path in keep} if saves else set()
    for stem, files in saves.items():
        with suppress(OSError):
            if kept.isdisjoint(files) and _is_abandoned(files, _claim_of(folder, stem)):
                for file in files:
                    file.unlink(missing_ok=True)


def _is_abandoned(files: list[Path], claim: Path) -> bool:
    states = [file.lstat() for file in files]
    if not all(stat.S_ISREG(state.st_mode) for state in states):
        return False
    try:
        _take_away(claim)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:
        # An earlier version, another computer or a drive without locks: only the age tells.
        return time.time() - max(state.st_mtime for state in states) > _ABANDONED_AFTER
    return True


def _take_away(claim: Path) -> None:
    """Raises while the claim is held. Windows itself refuses to delete an open file."""
    if sys.platform != "win32":
        import fcntl

        with claim.open("rb+") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    claim.unlink()
