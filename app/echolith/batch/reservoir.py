"""The reservoir summary of all the wells of a batch."""

from collections.abc import Sequence
from pathlib import Path

from echolith.batch.job import RESERVOIR, Outcome, Settings
from echolith.batch.receipts import RECEIPTS, Receipt, digests
from echolith.formats.atomic import atomic_write
from echolith.formats.tables.table_out import write_sheets
from echolith.methods.reservoir.summary_report import field_tables
from echolith.model.display.table import Table
from echolith.model.unit_system import UnitSystem

_RECEIPT = Path(RECEIPTS, "reservoir.receipt")
_NO_PAY = "Its logs or the recipe give no saturation or no shale volume."


def write_reservoir(outcomes: Sequence[Outcome], output: Path, settings: Settings) -> None:
    """Wells may differ in their unit of depth, so it is in metres unless the batch is imperial."""
    path, old = output / RESERVOIR, Receipt.read(output / _RECEIPT)
    if not (wells := [outcome.reservoir for outcome in outcomes if outcome.reservoir]):
        old.remove_if_ours(path)
        return
    tables = field_tables(wells, UnitSystem(depth="ft" if settings.units == "imperial" else "m"))
    if left_out := [(o.source.name, o.cause or _NO_PAY) for o in outcomes if not o.reservoir]:
        tables.append(Table("Wells left out", ("File", "Cause"), left_out))
    with atomic_write(path, (*settings.files, *(outcome.source for outcome in outcomes))) as draft:
        write_sheets(tables, draft)
        if not settings.overwrite:
            old.check_replaceable([path])
        Receipt(outputs=digests([draft]), earlier=old.ours([path])).save(output / _RECEIPT)
