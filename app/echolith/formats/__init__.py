"""Readers and writers, one package for each family of formats."""

from collections.abc import Iterable
from pathlib import Path

from echolith.errors import InputError
from echolith.formats.assemble import RawLog, assemble_well
from echolith.formats.atomic import atomic_write
from echolith.formats.frames.frame import chosen_log, describe
from echolith.formats.frames.recognise import framed_kind, read_frames
from echolith.formats.las.reader import read_las
from echolith.formats.las.writer import write_las
from echolith.formats.options import Part, Progress, ReadOptions, no_progress
from echolith.formats.tables.csv_out import write_csv
from echolith.formats.tables.las_tops import with_las_tops
from echolith.formats.tables.layout.las_sections import LAS_SECTION
from echolith.formats.tables.log import read_sheet_log, read_table_log
from echolith.formats.tables.log_wells import chosen_well, log_of_rows, rows_by_well
from echolith.formats.tables.xlsx import is_workbook
from echolith.formats.tables.xlsx_out import write_xlsx
from echolith.formats.text.decoding import read_text
from echolith.formats.traces.numpy_in import NUMPY_SUFFIXES, read_numpy
from echolith.formats.traces.waf import read_waf
from echolith.model.export import Export
from echolith.model.report import Finding
from echolith.model.well import Well

__all__ = [
    "EXPORT_SUFFIXES",
    "Part",
    "ReadOptions",
    "is_table",
    "list_parts",
    "read_well",
    "read_wells",
    "write_export",
]

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".asc", ".dat", ".prn", ".dev", ".xls")
_WRITERS = {".las": write_las, ".csv": write_csv, ".xlsx": write_xlsx}
EXPORT_SUFFIXES = tuple(_WRITERS)


def read_well(path: Path | str, options: ReadOptions | None = None, progress: Progress | None = None) -> Well:
    """The well in a file, with its load report. Raises InputError for a file that can't be used.

    `progress` is called with a fraction from 0 to 1, and may raise Cancelled.
    """
    path, options, progress = Path(path), options or ReadOptions(), progress or no_progress
    findings: list[Finding] = []
    log = chosen_well(path, _read_log(path, options, progress, findings), options.well, findings)
    well = assemble_well(path, log, options, findings)
    progress(1.0)
    return well


def read_wells(
    path: Path | str, options: ReadOptions | None = None, progress: Progress | None = None
) -> list[Well]:
    """As `read_well`, but a log table of several wells gives each of them."""
    path, options, progress = Path(path), options or ReadOptions(), progress or no_progress
    findings: list[Finding] = []
    log = _read_log(path, options, progress, findings)
    if options.well or len(groups := rows_by_well(log)) < 2:
        return [assemble_well(path, chosen_well(path, log, options.well, findings), options, findings)]
    wells = []
    for name, rows in groups.items():
        own = list(findings)
        try:
            wells.append(assemble_well(path, log_of_rows(log, name, rows, len(groups), own), options, own))
        except InputError as error:
            raise InputError(path, f"in well {name}, {error.cause}", error.line) from error
        progress(0.95 + 0.05 * len(wells) / len(groups))
    return wells


def _read_log(path: Path, options: ReadOptions, progress: Progress, findings: list[Finding]) -> RawLog:
    progress(0.0)
    if path.suffix.lower() not in NUMPY_SUFFIXES and (kind := framed_kind(path)):
        log = chosen_log(
            path, read_frames(path, kind, options.encoding, progress, findings), options, findings
        )
    elif options.parts and path.is_file():
        raise InputError(path, "only DLIS, LIS and JSON files have parts to choose from")
    elif path.suffix.lower() in NUMPY_SUFFIXES:
        log = read_numpy(path, options, findings)
    elif is_workbook(path):
        log = read_sheet_log(path, options, progress, findings)
    else:
        text = read_text(path, options.encoding, findings)
        reader = read_table_log if _is_text_table(path, text.data) else read_las
        reader = read_waf if path.suffix.lower() == ".waf" else reader
        log = reader(text, options, progress, findings)
        if reader is read_las:
            log = with_las_tops(log, text, findings)
    return log


def _is_text_table(path: Path, content: bytes) -> bool:
    """LAS files are often mailed as .txt."""
    return path.suffix.lower() in _TABLE_SUFFIXES and not LAS_SECTION.search(content)


def is_table(path: Path) -> bool:
    """Whether `read_well` would take this file as a table, judging by its start."""
    try:
        with path.open("rb") as file:
            # Without its zero bytes, UTF-16 shows its section marks too.
            start = file.read(1 << 16).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    except OSError:
        return False
    return (
        path.suffix.lower() not in NUMPY_SUFFIXES
        and not framed_kind(path)
        and (is_workbook(path) or _is_text_table(path, start))
    )


def list_parts(path: Path | str, progress: Progress | None = None) -> tuple[Part, ...]:
    """The frames or log sets that `ReadOptions.parts` can name; none for other formats.

    It reads the whole file, so it takes about as long as `read_well`, and raises as that does.
    """
    kind = framed_kind(Path(path))
    frames = read_frames(Path(path), kind, None, progress or no_progress, []) if kind else []
    return tuple(map(describe, frames))


def write_export(export: Export, path: Path | str, protect: Iterable[str | Path] = ()) -> None:
    """Writes in the format that the suffix names. The well's own files are never replaced."""
    writer = _WRITERS.get(Path(path).suffix.lower())
    if writer is None:
        raise InputError(path, f"the name must end in {' or '.join(EXPORT_SUFFIXES)}")
    if not len(export.depth):
        raise InputError(path, "there is nothing to write: no sample lies in the depth range")
    with atomic_write(path, (*export.well.sources, *protect)) as temporary:
        writer(export, temporary)
