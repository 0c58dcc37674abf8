"""A table of results, for showing and for writing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from echolith.arrays import Floats

Cell = str | float | None


class Columns(Sequence[Sequence[Cell]]):
    """Columns of one length, seen as rows without copying them."""

    def __init__(self, columns: Sequence[Sequence[Cell] | Floats]) -> None:
        self._columns = columns

    def __len__(self) -> int:
        return len(self._columns[0])

    def __getitem__(self, row: Any) -> Any:
        return [column[row] for column in self._columns]


@dataclass(frozen=True)
class Table:
    """Headings carry their units as `name [unit]`. `depths` gives each row's place in the well, in metres."""

    title: str
    headings: tuple[str, ...]
    rows: Sequence[Sequence[Cell]]
    depths: Sequence[float | None] | Floats = ()

    def __repr__(self) -> str:
        return f"<Table {self.title!r}: {len(self.rows)} rows, {len(self.headings)} columns>"
