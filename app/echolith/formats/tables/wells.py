"""Picks one well's rows from a table of several."""

import re
from collections.abc import Iterable

from echolith.errors import InputError
from echolith.formats.tables.table import Table
from echolith.model.report import Finding
from echolith.model.roles import plain_mnemonic


def well_key(name: str) -> str:
    """15/9-13 and 15_9-13 are one well, and so are L07-04 and L7-4; 15/9-1 3 is another."""
    parts = re.findall(r"\d+|[^\W\d_]+", plain_mnemonic(name))
    return " ".join(part.lstrip("0") or "0" for part in parts).removeprefix("NO ")


def named_key(keys: Iterable[str], well_name: str) -> str | None:
    """A log's header may add the field to the name: "15/9-13 Sleipner East"."""
    wanted = well_key(well_name)
    return max(
        (key for key in keys if key and re.match(rf"{re.escape(key)}($| [^\W\d]{{3}})", wanted)),
        key=len,
        default=None,
    )


def rows_of_well(
    table: Table, column: int | None, well_name: str | None, findings: list[Finding], content: str = "tops"
) -> list[int]:
    if column is None:
        return list(range(len(table.rows)))
    rows: dict[str, list[int]] = {}
    spellings: dict[str, str] = {}
    key = ""
    for row, text in enumerate(table.texts(column)):
        # People often name the well on its first row only.
        key = well_key(text) or key
        rows.setdefault(key, []).append(row)
        spellings.setdefault(key, text)
    wanted = well_key(well_name or "")
    if wanted not in rows:
        chosen = named_key(rows, well_name or "") or (key if len(rows) == 1 else None)
        if chosen is None:
            listed = ", ".join(list(spellings.values())[:5]) + (" and others" if len(rows) > 5 else "")
            cause = f"none of them is {well_name}" if well_name else "no well was chosen"
            raise InputError(
                table.path, f"the table has {content} of {len(rows)} wells ({listed}), and {cause}"
            )
        if well_name and chosen:
            findings.append(
                Finding(
                    "warning",
                    f"The {content} are those of {spellings[chosen]}; the well is {well_name}.",
                    code="table.other_well",
                    action="Check that both names mean the same well.",
                )
            )
        wanted = chosen
    if len(rows) > 1:
        findings.append(
            Finding(
                "info",
                f"The table has {len(rows)} wells, among them {spellings[wanted]}.",
                code="table.several_wells",
            )
        )
    return rows[wanted]
