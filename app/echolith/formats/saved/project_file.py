"""A project as one ZIP file: `project.json`, a NumPy `.npy` file for each array, and embedded files."""

import hashlib
import io
import json
import zipfile
import zlib
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from echolith.errors import InputError
from echolith.formats.atomic import atomic_write
from echolith.formats.saved.records import from_record, to_record
from echolith.formats.saved.toml_file import check_version
from echolith.model.curve import ArrayChannel, Curve, TextColumn
from echolith.model.embedded import EmbeddedFile
from echolith.model.project import Project
from echolith.model.roles import all_roles
from echolith.model.unit_system import SYSTEMS
from echolith.model.well import Well

VERSION = 2
SUFFIX = ".echolith"
MAX_UNPACKED_BYTES = 16_000_000_000
MAX_INDEX_BYTES = 500_000_000
_INDEX = "project.json"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, KeyError, RuntimeError, OverflowError)


@dataclass(frozen=True)
class _Embedding:
    """The member that holds the file of one parameter, of a well or of one of its zones."""

    well: str
    parameter: str
    member: str
    zone: str | None = None


def is_project(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def fingerprint(path: Path | str) -> str:
    """Changes with the content, but not with the date, and is quick for any size. Empty without a file."""
    try:
        with zipfile.ZipFile(path) as archive:
            members = [(member.filename, member.file_size, member.CRC) for member in archive.infolist()]
    except (FileNotFoundError, NotADirectoryError):
        return ""
    except (OSError, *_DAMAGE):
        return "unreadable"
    return hashlib.sha256(repr(members).encode()).hexdigest()


def _embedded_in(project: Project) -> dict[_Embedding, bytes]:
    return {
        _Embedding(state.key, key, f"files/{value.digest}", zone): value.content
        for state in project.wells
        for zone, values in ((None, state.recipe.values), *state.recipe.zones.items())
        for key, value in values.items()
        if isinstance(value, EmbeddedFile)
    }


def _with_embedded(project: Project, entry: _Embedding, archive: zipfile.ZipFile) -> Project:
    state = project.well(entry.well)
    if state is None:
        raise ValueError(f"{entry.member} belongs to no well")
    path = str(state.recipe.in_zone(entry.zone)[entry.parameter])
    file = EmbeddedFile(path, archive.read(entry.member))
    return project.with_well(
        replace(state, recipe=state.recipe.with_value(entry.parameter, file, entry.zone))
    )


def _of_version(project: Project, version: int) -> Project:
    return replace(project, wells=tuple(replace(state, format_version=version) for state in project.wells))


def write_project(project: Project, path: Path | str) -> None:
    arrays: dict[int, tuple[str, NDArray[Any]]] = {}

    def store(array: NDArray[Any]) -> str:
        return arrays.setdefault(id(array), (f"arrays/{len(arrays)}.npy", array))[0]

    files = _embedded_in(project)
    index = {
        "format": "Echolith project",
        "version": VERSION,
        "project": to_record(project, store),
        "files": to_record(tuple(files)),
    }
    inputs = [source for state in project.wells for source in state.well.sources]
    with (
        atomic_write(path, inputs) as temporary,
        zipfile.ZipFile(temporary, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        archive.writestr(_INDEX, json.dumps(index, indent=1, default=str))
        for name, content in {entry.member: content for entry, content in files.items()}.items():
            archive.writestr(name, content)
        for name, array in arrays.values():
            with archive.open(name, "w", force_zip64=array.nbytes > 1 << 30) as member:
                np.lib.format.write_array(member, np.ascontiguousarray(array), (1, 0), allow_pickle=False)


def read_project(path: Path | str) -> Project:
    try:
        with zipfile.ZipFile(path) as archive:
            _check_size(path, archive)
            index = json.loads(archive.read(_INDEX))
            if not isinstance(index, dict):
                raise ValueError(f"{_INDEX} holds no project")
            check_version(path, index.get("version"), VERSION, "project")
            # Curves on one sampling must share one depth array again.
            project = from_record(Project, index.get("project"), cache(partial(_read_array, archive)))
            _check(project)
            for entry in from_record(tuple[_Embedding, ...], index.get("files", [])):
                project = _with_embedded(project, entry, archive)
    except OSError as error:
        raise InputError(path, error.strerror or str(error)) from None
    except _DAMAGE as cause:
        reason = cause.args[0] if isinstance(cause, KeyError) else cause
        raise InputError(path, f"this is not an Echolith project, or it is damaged: {reason}") from None
    return _of_version(project, index["version"])


def _check_size(path: Path | str, archive: zipfile.ZipFile) -> None:
    unpacked = sum(member.file_size for member in archive.infolist())
    for size, limit, what in (
        (unpacked, MAX_UNPACKED_BYTES, "the project"),
        (archive.getinfo(_INDEX).file_size, MAX_INDEX_BYTES, f"its {_INDEX}"),
    ):
        if size > limit:
            raise InputError(path, f"{what} unpacks to {size / 1e9:.1f} GB; the limit is {limit / 1e9:g} GB")


def _read_array(archive: zipfile.ZipFile, name: str) -> NDArray[Any]:
    """Viewed in place, so a header that claims more than the file holds allocates nothing."""
    data = archive.read(name)
    stream = io.BytesIO(data)
    if np.lib.format.read_magic(stream) != (1, 0):
        raise ValueError(f"{name} is not in version 1.0 of the npy format")
    shape, by_column, dtype = np.lib.format.read_array_header_1_0(stream)
    if dtype.kind != "f":
        raise ValueError(f"{name} does not hold floating-point numbers")
    return np.frombuffer(data, dtype, offset=stream.tell()).reshape(shape, order="F" if by_column else "C")


def _check(project: Project) -> None:
    if project.units not in SYSTEMS:
        raise ValueError(f"'{project.units}' is not a system of units")
    if len({state.key for state in project.wells}) < len(project.wells):
        raise ValueError("two wells have one key")
    for state in project.wells:
        _check_well(state.well)


def _check_well(well: Well) -> None:
    channels: list[Curve | ArrayChannel | TextColumn] = [*well.curves, *well.arrays, *well.texts]
    if not (channels or well.attachments) or well.depth_unit not in ("m", "ft"):
        raise ValueError(f"the well {well.name} has no depths")
    for channel in channels:
        depth, dimensions = channel.depth, 2 if isinstance(channel, ArrayChannel) else 1
        increasing = (
            depth.ndim == 1 and len(depth) and np.isfinite(depth).all() and (np.diff(depth) > 0).all()
        )
        if (
            not increasing
            or getattr(channel.values, "ndim", 1) != dimensions
            or len(channel.values) != len(depth)
        ):
            raise ValueError(f"{channel.name} doesn't have one value for each of its increasing depths")
    for attachment in well.attachments:
        shapes = {field.values.shape for field in attachment.fields}
        if len(shapes) != 1 or len(shapes.pop()) != 1:
            raise ValueError(f"the columns of the {attachment.kind} table differ in length")
    for curve in well.curves:
        if curve.role is not None and curve.role not in all_roles():
            raise ValueError(f"'{curve.role}' is not a role")
