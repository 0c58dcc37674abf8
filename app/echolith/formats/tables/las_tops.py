"""The tops that a LAS file carries beside its logs."""

from dataclasses import replace

from echolith.errors import InputError
from echolith.formats.options import ReadOptions
from echolith.formats.tables.layout.las_sections import las_tops
from echolith.formats.tables.table import table_of_las
from echolith.formats.tables.tops import tops_in
from echolith.formats.text.decoding import Text
from echolith.model.report import Finding
from echolith.model.well import Well


def with_las_tops(well: Well, text: Text) -> Well:
    """Tops that can't be read cost a warning, never the logs."""
    findings: list[Finding] = []
    try:
        section = las_tops(text)
        if section is None or not section.rows:
            return well
        table = table_of_las(text.path, section, findings)
        tops = tops_in(table, well.depth_unit, well.name, ReadOptions(), findings)
    except InputError as error:
        unread = Finding(
            "warning",
            f"The tops in the file were not read: {error.cause}.",
            error.line,
            code="las.tops_unread",
            action="Import the tops from a table of names and measured depths.",
        )
        return replace(well, report=(*well.report, unread))
    read = Finding("info", f"Tops read from the file: {len(tops)}.", section.line, code="las.tops_read")
    return replace(well, tops=tops, report=(*well.report, read, *findings))
