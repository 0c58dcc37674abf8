"""What a caller can tell a reader, and the limits that every reader keeps."""

from collections.abc import Callable
from dataclasses import dataclass

Progress = Callable[[float], None]

MAX_FILE_BYTES = 2_000_000_000
MAX_TABLE_BYTES = 200_000_000
MAX_JSON_BYTES = 500_000_000
MAX_LINE_BYTES = 1_000_000
MAX_HEADER_LINES = 100_000
MAX_CURVES = 10_000
MAX_VALUES = 400_000_000
MAX_DEPTH_METRES = 100_000.0


@dataclass(frozen=True)
class Part:
    """A frame of a logical file, or a log set, that can be chosen by its key, such as "1/2"."""

    key: str
    label: str


@dataclass(frozen=True)
class TableOptions:
    """`columns` pairs roles with columns, and `units` columns with units. A column is a name or a number."""

    sheet: str = ""
    columns: tuple[tuple[str, str], ...] = ()
    units: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class ReadOptions:
    """Each option overrides what the file says or the reader would infer.

    `units` pairs curve names with their true units. `parts` holds keys from `list_parts`.
    """

    encoding: str | None = None
    depth_unit: str | None = None
    units: tuple[tuple[str, str], ...] = ()
    parts: tuple[str, ...] = ()
    table: TableOptions = TableOptions()
    # For a NumPy array, which has no depths: the first and the step, in `depth_unit`.
    depths: tuple[float, float] | None = None
    # For a log table of several wells: the name, UWI or API number of one.
    well: str | None = None
    # That of the well's other logs. It overrides nothing, and serves a table that gives no depth unit.
    likely_depth_unit: str | None = None


def no_progress(fraction: float) -> None:
    """For callers that don't watch."""
