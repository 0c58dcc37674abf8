"""Puts an embedded file on disk for as long as the program runs, so that a step opens it like any other."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory, mkstemp

from echolith.errors import InputError
from echolith.model.embedded import EmbeddedFile


@cache
def _folder() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="echolith-", ignore_cleanup_errors=True)


def unpacked(file: EmbeddedFile) -> Path:
    try:
        path = Path(_folder().name) / file.file_name
        if not path.exists():
            # The system may have cleared its temporary files, and another thread may be writing this one.
            path.parent.mkdir(mode=0o700, exist_ok=True)
            handle, partial = mkstemp(dir=path.parent)
            with open(handle, "wb") as stream:
                stream.write(file.content)
            Path(partial).replace(path)
    except OSError as error:
        raise InputError(file, f"the project's copy can't be unpacked: {error.strerror or error}") from None
    return path
