"""Runs dlisio in a process of its own, because a damaged file can crash or hang its compiled code."""

import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from dataclasses import replace
from pathlib import Path

from echolith.errors import InputError
from echolith.formats.frames.channels import as_text
from echolith.formats.frames.dlis import dlis_frames
from echolith.formats.frames.frame import Frame, check_size
from echolith.formats.frames.lis import lis_frames
from echolith.formats.options import Progress
from echolith.model.report import Finding

_READERS = {"DLIS": dlis_frames, "LIS": lis_frames}
_LEAST_SECONDS = 30.0
_SLOWEST_BYTES_PER_SECOND = 500_000
_USUAL_BYTES_PER_SECOND = 30_000_000
_CHILD = "import sys; from echolith.formats.frames.binary import serve; serve(*sys.argv[1:])"


def read_binary(path: Path, kind: str, encoding: str | None, progress: Progress) -> list[Frame]:
    """Every frame of a file of this kind, "DLIS" or "LIS"."""
    try:
        b"a".decode(encoding or "ascii", "replace")
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            source = str(path.absolute())
            # dlisio can't open every such name, least of all on Windows.
            if not source.isascii():
                source = str(shutil.copyfile(path, Path(folder, "log")))
            result = _apart(source, kind, encoding, progress)
    except LookupError:
        raise InputError(path, f"'{encoding}' is not a known encoding") from None
    except OSError as error:
        raise InputError(path, f"the file can't be read: {error.strerror or error}") from error
    if isinstance(result, str):
        raise InputError(path, result)
    return result


def _apart(source: str, kind: str, encoding: str | None, progress: Progress) -> list[Frame] | str:
    size, start = Path(source).stat().st_size, time.monotonic()
    # The child finds the modules that this process does, and none from the working folder.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    with tempfile.TemporaryFile() as answer:
        child = subprocess.Popen(
            [sys.executable, "-P", "-c", _CHILD, source, kind, encoding or ""],
            stdin=subprocess.DEVNULL,
            stdout=answer,
            stderr=subprocess.DEVNULL,
            env=environment | {"OPENBLAS_NUM_THREADS": "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        try:
            while child.poll() is None:
                elapsed = time.monotonic() - start
                if elapsed > _LEAST_SECONDS + size / _SLOWEST_BYTES_PER_SECOND:
                    return f"this {kind} file seems damaged: reading it had not ended after {elapsed:.0f} s"
                # dlisio reports no progress, so this is an estimate from the size.
                progress(0.9 * elapsed / (elapsed + 0.3 + size / _USUAL_BYTES_PER_SECOND))
                time.sleep(0.02)
        finally:
            child.kill()
            child.wait()
        if child.returncode:
            return f"this {kind} file is damaged: its records stopped the reader"
        answer.seek(0)
        result: list[Frame] | str = pickle.load(answer)
        return result


def serve(source: str, kind: str, encoding: str) -> None:
    """The child's side: writes the frames, or the reason that there are none, to standard output."""
    if sys.platform == "linux":
        import resource

        # A damaged length field can ask for any amount of memory.
        limit = 2**31 + 20 * Path(source).stat().st_size
        if resource.getrlimit(resource.RLIMIT_DATA)[1] == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_DATA, (limit, limit))
    pickle.dump(frames_or_cause(source, kind, encoding or None), sys.stdout.buffer, protocol=5)


def frames_or_cause(source: str, kind: str, encoding: str | None) -> list[Frame] | str:
    from dlisio.common import ErrorHandler

    doubts: list[str] = []
    frames: list[Frame] = []
    try:
        with warnings.catch_warnings(action="ignore"):
            frames += _READERS[kind](source, encoding, ErrorHandler(major=doubts.append))
        check_size(Path(source), frames)
    except InputError as error:
        return error.cause
    except Exception as error:  # dlisio raises many kinds on damaged records.
        return f"this is not a {kind} file, or it is damaged or cut short ({_problem(str(error))})"
    problems = list(dict.fromkeys(map(_problem, doubts)))[:10]
    found = tuple(
        Finding(
            "warning",
            f"The file departs from the standard: {text}.",
            code="frames.nonstandard",
            action="Compare the curves with the field print, or ask for a new copy of the file.",
        )
        for text in problems
    )
    return [replace(frame, findings=(*frame.findings, *found)) for frame in frames]


def _problem(message: str) -> str:
    """The first field of dlisio's report of several lines."""
    return as_text(message.partition("Where:")[0].replace("Problem:", ""))[:160].rstrip(".")
