"""The vertical depths that a table of tops gives beside the measured ones."""

from pathlib import Path

import numpy as np

from echolith.arrays import Floats
from echolith.errors import InputError
from echolith.formats.options import ReadOptions
from echolith.formats.tables.choices import table_kind, with_given_units
from echolith.formats.tables.depth_units import unit_by_range
from echolith.formats.tables.families import depth_family, is_from_seismic_datum
from echolith.formats.tables.side_by_side import stacked_tops
from echolith.formats.tables.table import read_table
from echolith.formats.tables.tops import tops_columns, tops_depth_unit, tops_in
from echolith.formats.tables.wells import Wanted, known_well, rows_of_well
from echolith.model.attachment import Attachment, Field
from echolith.model.units import convert

# m. Rounding stays within this, and a well that departs less from vertical needs no path.
_SLACK = 1.0
# Metres down for each metre along, between tops: a horizontal well may climb, but not steeply.
_LEAST_SLOPE = -0.5


def _is_deviated_path(measured: Floats, vertical: Floats) -> bool:
    along, down = np.diff(measured), np.diff(vertical)
    possible = (down <= along + _SLACK) & (down >= _LEAST_SLOPE * along - _SLACK)
    return bool(possible.all() and down.sum() > 0 and np.ptp(measured - vertical) > _SLACK)


def _read(path: Path | str, depth_unit: str, well: Wanted, options: ReadOptions) -> tuple[Field, ...]:
    table = stacked_tops(read_table(path, [], options, table_kind("tops").sheets), [])
    columns = tops_columns(table, well, options, [])
    depth, rows = columns["depth"], rows_of_well(table, columns.get("well"), well, [])
    others = [n for n, h in enumerate(table.headings) if n != depth and not is_from_seismic_datum(h)]
    families = {depth_family(table.headings[n]): n for n in reversed(others)}
    if not (roles := [role for role in ("tvd", "tvdss") if role in families]):
        return ()
    table = with_given_units(table, options, [depth])
    numbers, cell_units = table.numbers(depth, [])
    evident = unit_by_range(numbers[rows], "tops", depth_unit, known_well(well))
    unit = tops_depth_unit(table, depth, cell_units, depth_unit, [], evident)
    measured = convert(numbers[rows], unit, "m")
    # Only depths that the tops were given too, whatever settled their unit.
    tops = np.array([top.depth for top in tops_in(table, depth_unit, well, options, [])])
    picked = np.isclose(measured[:, None], tops).any(axis=1)
    for role in roles:
        numbers, cell_units = table.numbers(families[role], [])
        own_unit = tops_depth_unit(table, families[role], cell_units, unit, [])
        vertical = convert(numbers[rows], own_unit, "m")
        known = picked & np.isfinite(vertical)
        stations, first = np.unique(measured[known], return_index=True)
        if len(stations) < 2:
            continue
        vertical = vertical[known][first]
        # Heights are negative below the datum.
        vertical = -vertical if vertical[-1] < vertical[0] else vertical
        from_zero = role == "tvdss" or (vertical[0] <= stations[0] + _SLACK and vertical[-1] > 0)
        if from_zero and _is_deviated_path(stations, vertical):
            return Field("MD", "m", stations, "md"), Field(role.upper(), "m", vertical, role)
    return ()


def read_top_depths(
    path: Path | str, depth_unit: str, well: Wanted, options: ReadOptions | None = None
) -> Attachment | None:
    """None unless they show a deviated well. A fault in these columns never costs the tops."""
    try:
        fields = _read(path, depth_unit, well, options or ReadOptions())
    except InputError:
        return None
    return Attachment("tops", str(path), fields) if fields else None
