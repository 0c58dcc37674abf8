"""The tops that a LAS file carries beside its logs."""

from dataclasses import replace

from echolith.errors import InputError
from echolith.formats.assemble import FOOT_UNITS, RawLog
from echolith.formats.options import ReadOptions
from echolith.formats.tables.layout.las_sections import las_tops
from echolith.formats.tables.table import table_of_las
from echolith.formats.tables.tops import tops_in
from echolith.formats.text.decoding import Text
from echolith.model.report import Finding


def with_las_tops(log: RawLog, text: Text, findings: list[Finding]) -> RawLog:
    """Tops that can't be read cost a warning, never the logs."""
    found: list[Finding] = []
    try:
        section = las_tops(text)
        if section is None or not section.rows:
            return log
        table = table_of_las(text.path, section, found)
        tops = tops_in(table, "ft" if log.depth_unit in FOOT_UNITS else "m", log.name, ReadOptions(), found)
    except InputError as error:
        findings.append(
            Finding(
                "warning",
                f"The tops in the file were not read: {error.cause}.",
                error.line,
                code="las.tops_unread",
                action="Import the tops from a table of names and measured depths.",
            )
        )
        return log
    findings.append(
        Finding("info", f"Tops read from the file: {len(tops)}.", section.line, code="las.tops_read")
    )
    findings += found
    return replace(log, tops=tops)
