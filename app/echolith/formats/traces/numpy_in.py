"""Reads waveforms from NumPy files: [depth, receiver, sample], or [depth, sample] for one receiver."""

import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from echolith.errors import InputError
from echolith.formats.assemble import Column, RawLog
from echolith.formats.options import MAX_FILE_BYTES, ReadOptions
from echolith.model.report import Finding

NUMPY_SUFFIXES = (".npy", ".npz")
_MOST_RECEIVERS = 32
_NAMES = {"depth": ("depth", "depths"), "offsets": ("offsets",), "interval": ("sample_interval", "dt")}


def _arrays(path: Path) -> dict[str, Any]:
    try:
        if not zipfile.is_zipfile(path):
            return {"waveforms": np.load(path, mmap_mode="r", allow_pickle=False)}
        with np.load(path, allow_pickle=False) as archive:
            if sum(member.file_size for member in archive.zip.infolist()) > MAX_FILE_BYTES:
                raise ValueError(f"it unpacks to more than {MAX_FILE_BYTES // 10**9} GB")
            return {name.lower(): np.asarray(archive[name]) for name in archive.files}
    except OSError as error:
        raise InputError(path, error.strerror or str(error)) from None
    except (ValueError, EOFError, MemoryError, zipfile.BadZipFile, zlib.error):
        raise InputError(path, "this is not a NumPy file of numbers, or it is damaged or too large") from None


def _named(path: Path, arrays: dict[str, Any], kind: str, count: int) -> Any:
    values = next((arrays[name].ravel() for name in _NAMES[kind] if name in arrays), None)
    if values is not None and (len(values) != count or values.dtype.kind not in "iuf"):
        raise InputError(path, f"its {kind} must be {count} numbers")
    return None if values is None else values.astype(np.float64)


def read_numpy(path: Path, options: ReadOptions, findings: list[Finding]) -> RawLog:
    arrays = _arrays(path)
    found = [values for values in arrays.values() if values.ndim in (2, 3) and values.dtype.kind in "iuf"]
    if len(found) != 1 or not found[0].size:
        raise InputError(path, "it must hold one array of numbers, as [depth, receiver, sample]")
    waves = found[0] if found[0].ndim == 3 else found[0][:, None]
    if waves.shape[1] > _MOST_RECEIVERS:
        raise InputError(path, f"its shape {waves.shape} is not [depth, receiver, sample]")
    depth, offsets = (
        _named(path, arrays, "depth", len(waves)),
        _named(path, arrays, "offsets", waves.shape[1]),
    )
    if options.depths or depth is None:
        top, step = options.depths or (0.0, 1.0)
        depth = top + step * np.arange(len(waves))
        if not options.depths:
            findings.append(
                Finding(
                    "warning",
                    "The file has no depths, so rows are numbered from 0.",
                    code="depth.absent",
                    action="Give the first depth and the step.",
                )
            )
    timing = None
    if (interval := _named(path, arrays, "interval", 1)) is not None:
        if not (1e-7 <= interval[0] <= 2e-4 or 0.5 <= interval[0] <= 200):
            raise InputError(path, f"a sample interval of {interval[0]:g} is in neither s nor µs")
        timing = 0.0, float(interval[0] if interval[0] < 0.5 else interval[0] * 1e-6)
    columns = [
        Column(
            f"WF{n + 1}" if waves.shape[1] > 1 else path.stem,
            "",
            np.asarray(waves[:, n]),
            timing=timing,
            offset=None if offsets is None or not offsets[n] > 0 else float(offsets[n]),
        )
        for n in range(waves.shape[1])
    ]
    return RawLog("", depth, options.depth_unit or "m", columns)
