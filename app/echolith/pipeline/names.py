"""Gives every column a name of its own, in the curve tree and in exports."""

import re
from collections.abc import Collection, Iterable
from itertools import count

from echolith.bundled import bundled_table

INDEX = "DEPTH"


def _as_written(name: str) -> str:
    """LAS has no blanks, dots or colons in a name, and its readers ignore case."""
    return re.sub(r"[\s.:]+", "_", name.strip()).upper()


def displaces_inputs(name: str) -> bool:
    """Whether a derived curve has always taken this name from an input."""
    return name in bundled_table("released")["curves"]


class Names:
    """Ask for the inputs' names first, then for those of our own curves."""

    def __init__(self, inputs: Iterable[str], derived: Collection[str]) -> None:
        self._reserved = {INDEX, *filter(displaces_inputs, derived)}
        self._taken = self._reserved | set(map(_as_written, inputs))
        self._declared = set(map(_as_written, derived))
        self._inputs: set[str] = set()

    def for_input(self, name: str) -> str:
        """Its own, unless the depth, a released curve or another input has it."""
        if _as_written(name) in self._reserved:
            name = self._first_free(name + "_IN" * times for times in count(1))
        elif name in self._inputs:
            name = self._numbered(name)
        self._inputs.add(name)
        return name

    def for_derived(self, name: str) -> str:
        return name if displaces_inputs(name) else self.for_added(name)

    def for_added(self, name: str) -> str:
        """Its own if that is free, else NAME_2."""
        if _as_written(name) in self._taken:
            return self._numbered(name)
        self._taken.add(_as_written(name))
        return name

    def _numbered(self, name: str) -> str:
        return self._first_free(f"{name}_{number}" for number in count(2))

    def _first_free(self, candidates: Iterable[str]) -> str:
        used = self._taken | self._declared
        name = next(name for name in candidates if _as_written(name) not in used)
        self._taken.add(_as_written(name))
        return name
