"""Parameters that name a file. A step only declares one, with `text(..., files=...)`; the rest is here."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from echolith.errors import InputError
from echolith.model.recipe import Recipe
from echolith.pipeline.catalogue import all_specs
from echolith.pipeline.parameters import Text


def _named_in(values: Mapping[str, Any]) -> Iterator[tuple[str, Text, Path]]:
    for key, raw in values.items():
        spec = all_specs().get(key)
        if isinstance(spec, Text) and spec.files and str(raw).strip():
            yield key, spec, Path(str(raw).strip())


def _named(recipe: Recipe) -> list[tuple[Text, Path]]:
    scopes = (recipe.values, *recipe.zones.values())
    return [(spec, path) for values in scopes for _, spec, path in _named_in(values)]


def files_of(recipe: Recipe) -> tuple[Path, ...]:
    """Those of its zones too. Results depend on them, and no output may replace them."""
    return tuple(dict.fromkeys(path for _, path in _named(recipe)))


def with_files(recipe: Recipe, moved: Callable[[Path], Path]) -> Recipe:
    """The recipe with another path in place of each that it names."""

    def changed(values: Mapping[str, Any]) -> dict[str, Any]:
        return {**values, **{key: str(moved(path)) for key, _, path in _named_in(values)}}

    return Recipe(changed(recipe.values), {zone: changed(values) for zone, values in recipe.zones.items()})


def with_files_beside(recipe: Recipe, stored_in: Path | str) -> Recipe:
    """A relative path is looked for beside the file that holds the recipe, before the working folder."""
    folder = Path(stored_in).absolute().parent
    return with_files(recipe, lambda path: folder / path if (folder / path).is_file() else path)


def check_files(recipe: Recipe) -> None:
    """Raises InputError for the first file that its step could not read."""
    for spec, path in _named(recipe):
        if spec.reader:
            spec.reader(str(path))
        elif not path.is_file():
            raise InputError(path, "there is no such file")
