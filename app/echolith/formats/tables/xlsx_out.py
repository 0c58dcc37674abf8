"""Writes an export as a workbook, with sheets for curves, horizons, zones and parameters."""

from pathlib import Path

import numpy as np

from echolith.formats.tables.table_out import check_fits_sheet, write_sheets
from echolith.formats.text.number_formats import DEPTH_DECIMALS
from echolith.model.display.table import Cell, Columns, Table
from echolith.model.export import Export
from echolith.model.units import convert


def write_xlsx(export: Export, path: Path) -> None:
    numbers = [np.round(export.depth, DEPTH_DECIMALS), *(curve.values for curve in export.curves)]
    curves = Table("Curves", export.headings, Columns([*numbers, *export.words.values()]))
    check_fits_sheet(curves, "the workbook")
    tops = [(top.name, convert(top.depth, "m", export.depth_unit)) for top in export.horizons]
    horizons = Table("Horizons", ("name", f"depth [{export.depth_unit}]"), tops)
    write_sheets([curves, horizons, export.zones, _parameters(export)], path)


def _parameters(export: Export) -> Table:
    rows: list[tuple[Cell, ...]] = [("well", export.well.name, "", "", "")]
    rows += [(s.key, s.value, s.unit, s.zone, s.origin) for s in export.settings]
    rows += [(f"{step} (method)", equation, "", "", "") for step, equation in export.methods]
    rows += [(f"LITH {lithology.code}", lithology.name, "", "", "") for lithology in export.legend]
    return Table("Parameters", ("parameter", "value", "unit", "zone", "origin"), rows)
