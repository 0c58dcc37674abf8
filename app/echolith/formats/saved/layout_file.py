"""Layouts as TOML: those that ship with Echolith, and the user's own."""

import hashlib
import re
from functools import cache
from pathlib import Path

from echolith.bundled import RESOURCES
from echolith.errors import InputError
from echolith.formats.saved.records import from_record, to_record
from echolith.formats.saved.toml_file import read_toml, write_toml
from echolith.home import user_folder
from echolith.model.display.layout import Layout

VERSION = 1


def read_layout(path: Path | str) -> Layout:
    try:
        return from_record(Layout, read_toml(Path(path), "layout", VERSION))
    except ValueError as cause:
        raise InputError(path, str(cause)) from None


def write_layout(layout: Layout, path: Path | str) -> None:
    write_toml(Path(path), to_record(layout), VERSION)


@cache
def default_layout() -> Layout:
    return read_layout(RESOURCES / "layouts" / "acoustic_corrections.toml")


def layout_files() -> list[Path]:
    folders = (RESOURCES / "layouts", user_folder() / "layouts")
    return [path for folder in folders for path in sorted(folder.glob("*.toml"))]


def known_layouts() -> tuple[dict[str, Layout], list[InputError]]:
    """Every layout by name, the user's winning over ours, and why any file could not be read."""
    layouts, errors = {}, []
    for path in layout_files():
        try:
            layout = read_layout(path)
            layouts[layout.name or path.stem] = layout
        except InputError as error:
            errors.append(error)
    return layouts, errors


def find_layout(name_or_path: str) -> Layout:
    layouts, _ = known_layouts()
    for name, layout in layouts.items():
        if name.casefold() == name_or_path.casefold():
            return layout
    if not Path(name_or_path).exists():
        raise InputError(name_or_path, f"this is neither a file nor one of the layouts: {', '.join(layouts)}")
    return read_layout(name_or_path)


def save_user_layout(layout: Layout) -> None:
    folder = user_folder() / "layouts"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(folder, error.strerror or str(error)) from None
    # The digest keeps apart names that differ only in characters a file name can't hold.
    digest = hashlib.sha256(layout.name.encode()).hexdigest()[:6]
    stem = re.sub(r"\W+", "_", layout.name)[:40]
    write_layout(layout, folder / f"{stem}_{digest}.toml")
