"""Parameters that name a file. A step only declares one, with `text(..., files=...)`; the rest is here."""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Any

from echolith.errors import InputError
from echolith.model.embedded import EmbeddedFile, LostFile
from echolith.model.project import Project, WellState
from echolith.model.recipe import Recipe
from echolith.model.report import Finding
from echolith.pipeline.catalogue import all_specs
from echolith.pipeline.parameters import Text
from echolith.pipeline.unpacked import unpacked

_LOST = "project.file_lost"


def _named_in(values: Mapping[str, Any]) -> Iterator[tuple[str, Text, str]]:
    for key, raw in values.items():
        spec = all_specs().get(key)
        if isinstance(spec, Text) and spec.files and str(raw).strip():
            yield key, spec, raw if isinstance(raw, EmbeddedFile | LostFile) else str(raw).strip()


def _named(recipe: Recipe) -> list[tuple[str, Text, str]]:
    return [named for values in (recipe.values, *recipe.zones.values()) for named in _named_in(values)]


def _with_each(recipe: Recipe, change: Callable[[Text, str], str]) -> Recipe:
    """Embedded files stay as they are."""

    def changed(values: Mapping[str, Any]) -> dict[str, Any]:
        outside = (named for named in _named_in(values) if not isinstance(named[2], EmbeddedFile))
        return {**values, **{key: change(spec, name) for key, spec, name in outside}}

    return Recipe(changed(recipe.values), {zone: changed(values) for zone, values in recipe.zones.items()})


def _on_disk(name: str) -> list[Path]:
    if not isinstance(name, EmbeddedFile):
        return [Path(name)]
    return [unpacked(name), Path(name)] if os.path.isfile(name) else [unpacked(name)]


def files_of(recipe: Recipe) -> tuple[Path, ...]:
    """Those of its zones too. Results depend on them, and no output may replace them."""
    return tuple(dict.fromkeys(path for _, _, name in _named(recipe) for path in _on_disk(name)))


def with_files(recipe: Recipe, moved: Callable[[Path], Path]) -> Recipe:
    """The recipe with another path in place of each that it names."""
    return _with_each(recipe, lambda _, name: str(moved(Path(name))))


def _found(name: str, folder: Path) -> str | None:
    # Windows' rules split at either kind of slash, so they read a path from any system.
    path = PureWindowsPath(name)
    parts = path.parts[1:] if path.anchor else path.parts
    endings = [folder.joinpath(*parts[start:]) for start in range(len(parts))]
    return next(filter(os.path.isfile, (str(folder / name), name, *map(str, endings))), None)


def with_files_beside(recipe: Recipe, stored_in: Path | str) -> Recipe:
    """A relative path is looked for beside the file that holds the recipe, before the working folder."""
    folder = Path(stored_in).absolute().parent
    return with_files(recipe, lambda path: folder / path if (folder / path).is_file() else path)


def with_files_found(recipe: Recipe, project: Path | str) -> Recipe:
    """A file that is not where the project says is looked for beside it, by ever less of its path."""
    folder = Path(project).absolute().parent
    return _with_each(recipe, lambda _, name: _found(name, folder) or LostFile(name))


def _check(spec: Text, path: str) -> None:
    if spec.reader:
        spec.reader(path)
    elif not os.path.isfile(path):
        raise InputError(path, "there is no such file")


def check_files(recipe: Recipe) -> None:
    """Raises InputError for the first file that its step could not read. A lost one has its warning."""
    for _, spec, name in _named(recipe):
        if not isinstance(name, LostFile):
            _check(spec, spec.parse(name))


def _embedded(spec: Text, name: str) -> str:
    """What the step can't read stays a path, and the step says why."""
    try:
        _check(spec, name)
        return EmbeddedFile(name, Path(name).read_bytes())
    except (InputError, OSError):
        return name


def _lost(key: str, spec: Text, name: str) -> Finding:
    return Finding(
        "warning",
        f"{spec.label} {name} was found neither there nor beside the project, so its results are missing.",
        code=_LOST,
        action="Put the file beside the project and open it again, or choose another file.",
        controls=(key,),
    )


def _self_contained(state: WellState) -> WellState:
    recipe, well = _with_each(state.recipe, _embedded), state.well
    lost = dict.fromkeys(_lost(*named) for named in _named(recipe) if isinstance(named[2], LostFile))
    if list(lost) != [finding for finding in well.report if finding.code == _LOST]:
        others = (finding for finding in well.report if finding.code != _LOST)
        well = replace(well, report=(*others, *lost))
    return (
        state if well is state.well and recipe == state.recipe else replace(state, well=well, recipe=recipe)
    )


def with_files_embedded(project: Project) -> Project:
    """Takes in each named file as it is now. A well has a warning for as long as a file of its is lost."""
    return replace(project, wells=tuple(map(_self_contained, project.wells)))
