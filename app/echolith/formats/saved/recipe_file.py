"""Recipes as TOML: one table per step, and `[zones.NAME.STEP]` for a zone's overrides."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from echolith.errors import InputError
from echolith.formats.atomic import atomic_write
from echolith.formats.saved.toml_file import read_toml, write_toml
from echolith.model.embedded import EmbeddedFile
from echolith.model.recipe import Recipe

VERSION = 1
_ZONES = "zones"


def recipe_to_tables(recipe: Recipe) -> dict[str, Any]:
    zones = {name: _by_step(values) for name, values in recipe.zones.items()}
    return _by_step(recipe.values) | ({_ZONES: zones} if zones else {})


def recipe_from_tables(tables: Mapping[str, Any]) -> Recipe:
    """Raises ValueError where a table is expected and something else stands."""
    zones = _table(_ZONES, tables.get(_ZONES, {}))
    steps = {name: table for name, table in tables.items() if name != _ZONES}
    return Recipe(_by_key(steps), {name: _by_key(_table(name, table)) for name, table in zones.items()})


def _table(name: str, value: Any) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise ValueError(f"'{name}' must stand in the table of a step, such as [porosity]")
    return value


def _by_key(steps: Mapping[str, Any]) -> dict[str, Any]:
    return {f"{step}.{name}": v for step, table in steps.items() for name, v in _table(step, table).items()}


def _by_step(values: Mapping[str, Any]) -> dict[str, Any]:
    steps: dict[str, Any] = {}
    for key, value in values.items():
        step, _, name = key.partition(".")
        steps.setdefault(step, {})[name] = value
    return steps


def read_recipe(path: Path | str) -> Recipe:
    try:
        return recipe_from_tables(read_toml(Path(path), "recipe", VERSION))
    except ValueError as cause:
        raise InputError(path, str(cause)) from None


def _path_for(file: EmbeddedFile, folder: Path) -> str:
    """Its own path if the same file is still there, or else that of a copy beside the recipe."""
    with suppress(OSError, ValueError):
        if Path(file).is_absolute() and Path(file).is_file() and Path(file).read_bytes() == file.content:
            return str(file)
    with atomic_write(folder / file.file_name) as temporary:
        temporary.write_bytes(file.content)
    return file.file_name


def write_recipe(recipe: Recipe, path: Path | str) -> None:
    def plain(values: Mapping[str, Any]) -> dict[str, Any]:
        folder = Path(path).parent
        return {key: _path_for(v, folder) if isinstance(v, EmbeddedFile) else v for key, v in values.items()}

    stored = Recipe(plain(recipe.values), {zone: plain(values) for zone, values in recipe.zones.items()})
    write_toml(Path(path), recipe_to_tables(stored), VERSION)
