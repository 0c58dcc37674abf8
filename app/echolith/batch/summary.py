"""The table with a row for each file of a batch."""

import csv
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from echolith.batch.job import FIGURES, Outcome, Settings
from echolith.batch.receipts import RECEIPTS, Receipt, digests
from echolith.formats.atomic import atomic_write
from echolith.formats.tables.table_out import write_table
from echolith.model.display.table import Table

SUMMARY = "summary.csv"
_HEADINGS = ("file", "status", *FIGURES, "cause")
# A well's receipt ends in .json, so no well can have this one.
_RECEIPT = Path(RECEIPTS, "summary.receipt")


def _receipt(output: Path) -> Receipt:
    """The first release kept none for its summary, which is known by its columns instead."""
    if (output / RECEIPTS).is_dir() and not (output / _RECEIPT).exists():
        with suppress(OSError, ValueError, csv.Error):
            text = (output / SUMMARY).read_text(encoding="utf-8-sig", errors="replace")
            headings, *rows = csv.reader(text.splitlines(keepends=True))
            as_written = all(len(row) == len(_HEADINGS) and row[1] in ("done", "failed") for row in rows)
            if tuple(headings) == _HEADINGS and as_written:
                return Receipt(outputs=digests([output / SUMMARY]))
    return Receipt.read(output / _RECEIPT)


def check_summary(output: Path) -> None:
    """Raises InputError if the summary would replace a file of the user's."""
    _receipt(output).check_replaceable([output / SUMMARY])


def write_summary(outcomes: Sequence[Outcome], output: Path, settings: Settings) -> None:
    rows = [[o.source.name, "failed" if o.cause else "done", *o.figures, o.cause] for o in outcomes]
    path = output / SUMMARY
    with atomic_write(path, (*settings.files, *(outcome.source for outcome in outcomes))) as draft:
        write_table(Table("Summary", _HEADINGS, rows), draft)
        if not settings.overwrite:
            check_summary(output)
        Receipt(outputs=digests([draft]), earlier=_receipt(output).ours([path])).save(output / _RECEIPT)
