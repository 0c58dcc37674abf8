"""Reading and writing Echolith's own versioned TOML files."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from echolith.errors import InputError
from echolith.formats.atomic import atomic_write


def check_version(source: object, found: object, known: int, kind: str) -> None:
    if not isinstance(found, int) or found < 1:
        raise InputError(source, f"'{found}' is not a version of the {kind} format")
    if found > known:
        cause = f"this {kind} is in format {found}, from a newer Echolith; this one reads up to {known}"
        raise InputError(source, f"{cause}. Update Echolith to open it")


def read_toml(path: Path, kind: str, version: int) -> dict[str, Any]:
    """The file's tables. A file written by hand needs no version, and is read as version 1."""
    try:
        data = path.read_bytes()
        utf16 = data[:2] in (b"\xff\xfe", b"\xfe\xff")
        tables = tomllib.loads(data.decode("utf-16" if utf16 else "utf-8-sig"))
    except OSError as error:
        raise InputError(path, error.strerror or str(error)) from None
    except UnicodeDecodeError:
        raise InputError(path, f"a {kind} must be UTF-8 text") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(path, f"this is not a valid {kind}: {error}") from None
    check_version(path, tables.pop("version", 1), version, kind)
    return tables


def write_toml(path: Path, tables: Mapping[str, Any], version: int) -> None:
    import tomlkit

    with atomic_write(path) as temporary:
        temporary.write_text(tomlkit.dumps({"version": version, **tables}), encoding="utf-8")
