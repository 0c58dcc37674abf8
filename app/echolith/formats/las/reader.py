"""Reads LAS 1.2, 2.0 and 3.0."""

from collections.abc import Sequence

import numpy as np

from echolith.arrays import Floats, Indices
from echolith.errors import InputError
from echolith.formats.assemble import Column, RawLog
from echolith.formats.depths import stray_end, stray_finding
from echolith.formats.las.column_formats import is_text, sample_time
from echolith.formats.las.depth import check_range, depth_column, depth_unit
from echolith.formats.las.header import Item, Section, find_sections, is_tops, read_items
from echolith.formats.las.headings import curves_of_columns
from echolith.formats.las.rows import before_line, read_rows
from echolith.formats.options import MAX_CURVES, Progress, ReadOptions
from echolith.formats.text.column_names import is_depth_name, is_identifier_name
from echolith.formats.text.decoding import Text
from echolith.formats.text.numbers import parse_number
from echolith.model.report import Finding
from echolith.model.roles import match_mnemonic
from echolith.model.units import si_factor
from echolith.model.well import HeaderItem

_SEPARATORS = {"COMMA": ",", "TAB": "\t"}


def read_las(text: Text, options: ReadOptions, progress: Progress, findings: list[Finding]) -> RawLog:
    path, sections = text.path, find_sections(text)
    if not any(section.kind != "unknown" for section in sections):
        raise InputError(path, "this is not a LAS file: it has no ~Version, ~Curve or ~ASCII section")
    data, definition = _log_sections(text, sections, findings)

    def items_of(kind: str, version: float = 2.0) -> list[Item]:
        # A second file may follow the first; its header is not this log's.
        end = min((s.line for s in sections if s.kind == "version" and s.line > data.line), default=np.inf)
        chosen = [s for s in sections if s.kind == kind and s.group == "LOG" and s.line < end]
        return [item for section in chosen for item in read_items(text, section, findings, version)]

    about = {name: item.value.upper() for name, item in by_mnemonic(items_of("version")).items()}
    version = parse_number(about.get("VERS", "")) or 2.0
    if "VERS" not in about:
        findings.append(
            Finding(
                "info", "The file doesn't give its LAS version; it was read as 2.0.", code="las.no_version"
            )
        )
    well_items, parameters = items_of("well", version), items_of("parameter", version)
    well = by_mnemonic(well_items)
    curves = read_items(text, definition, findings, version)
    if not 0 < len(curves) <= MAX_CURVES:
        cause = f"more than the limit of {MAX_CURVES:,} curves" if curves else "no curves"
        raise InputError(path, f"the curve section lists {cause}", definition.line)
    curves = curves_of_columns(text, curves, data, well, findings)
    place = depth_column(path, curves, well, options, findings)
    unit = depth_unit(path, curves[place], well, options, findings)
    text_columns = [
        n
        for n, curve in enumerate(curves)
        if n != place and (is_identifier_name(curve.mnemonic) or is_text(curve))
    ]
    declared = _SEPARATORS.get(about.get("DLM", "")), about.get("WRAP", "").startswith("Y")
    names = [curve.mnemonic for curve in curves]
    depth = place, si_factor(unit)
    found: list[Finding] = []
    table = read_rows(text, data, names, text_columns, declared, depth, progress, found)
    ends = [parse_number(well[name].value) for name in ("STRT", "STOP") if name in well]
    readings = [values for n, values in enumerate(table.numbers) if n != place]
    if strays := stray_end(table.numbers[place], readings, ends):
        # Read again, so that nothing else is reported of those lines.
        lines, found = table.lines[-strays:].tolist(), []
        findings.append(stray_finding(lines))
        data = before_line(text, data, lines[0])
        table = read_rows(text, data, names, text_columns, declared, depth, lambda _: progress(0.95), found)
    findings += found
    if place in table.texts:
        cause = f"the depth column {names[place]} holds text such as '{table.texts[place][0][:40]}'"
        raise InputError(path, cause, int(table.lines[0]))
    columns = [
        Column(
            item.mnemonic,
            item.unit,
            table.texts.get(n, table.numbers[n]),
            item.description,
            item.line,
            time=sample_time(item),
            api_code=item.value,
        )
        for n, item in enumerate(curves)
        if n != place
    ]
    findings += check_range(table.numbers[place], unit, well, options)
    return las_log(table.numbers[place], unit, columns, table.lines, well_items, parameters, findings)


def las_log(
    index: Floats,
    unit: str,
    columns: list[Column],
    lines: Indices | None,
    well_items: list[Item],
    parameters: list[Item],
    findings: list[Finding],
) -> RawLog:
    """The columns, with the name, the nulls and the header that the items give."""
    well = by_mnemonic(well_items)
    return RawLog(
        name=well["WELL"].value if "WELL" in well else "",
        index=index,
        depth_unit=unit,
        columns=columns,
        lines=lines,
        nulls=_declared_nulls(well_items, findings),
        header=tuple(
            HeaderItem(kind, item.mnemonic, item.unit, item.value, item.description)
            for kind, items in (("well", well_items), ("parameter", parameters))
            for item in items
        ),
    )


def by_mnemonic(items: Sequence[Item]) -> dict[str, Item]:
    return {item.mnemonic.upper(): item for item in reversed(items) if item.value or item.unit}


def _log_sections(text: Text, sections: list[Section], findings: list[Finding]) -> tuple[Section, Section]:
    """The data section to read, and the section that defines its columns."""
    tables = [section for section in sections if section.kind == "data"]
    if not tables:
        raise InputError(text.path, "the file has a header but no data: there is no ~ASCII section")
    definitions = [section for section in sections if section.kind == "curve"]
    logs = [table for table in tables if table.group == "LOG"]

    def known_curves(table: Section) -> int:
        own = definition_of(table, definitions)
        names = [item.mnemonic for item in read_items(text, own, [])] if own else []
        if not names or not (logs or is_depth_name(names[0])):
            return -1
        return sum(match_mnemonic(name) is not None for name in names)

    choices = (logs or tables)[:100]
    data = logs[0] if len(logs) == 1 else max(choices, key=known_curves)
    if not logs and known_curves(data) < 0:
        titles = ", ".join(f"~{_name(table)}" for table in tables[:5])
        raise InputError(
            text.path, f"there is no log section, and the first column of {titles} is not a depth", data.line
        )
    definition = definition_of(data, definitions)
    if definition is None:
        raise InputError(text.path, "there is no ~Curve section to say what the columns are", data.line)
    if not logs:
        findings.append(
            Finding(
                "warning",
                f"There is no log section; ~{_name(data)} was read.",
                data.line,
                code="las.no_log_section",
                action="Check that this section holds the logs that you want.",
            )
        )
    for table in tables:
        if table is not data and table.group == "LOG":
            findings.append(
                Finding(
                    "error",
                    f"This log section was not read; that at line {data.line} was.",
                    table.line,
                    code="las.log_section_unread",
                    action="Save the section as a file of its own, and add it to the well.",
                )
            )
    unread = [s for s in sections if s is not data and s.group != "LOG" and s.kind in ("data", "unknown")]
    if unread := [section for section in unread if not is_tops(section)]:
        titles = ", ".join(f"~{_name(section)}" for section in unread[:20])
        findings.append(
            Finding(
                "info",
                f"Sections that are not logs were not read: {titles}.",
                unread[0].line,
                code="las.other_sections",
            )
        )
    return data, definition


def definition_of(data: Section, definitions: list[Section]) -> Section | None:
    named = data.title.partition("|")[2].strip().upper()
    own = [section for section in definitions if named and section.title.upper().split()[0] == named]
    own = own or [section for section in definitions if section.group == data.group]
    return next((section for section in reversed(own) if section.line < data.line), own[0] if own else None)


def _name(section: Section) -> str:
    return section.title.partition("|")[0].strip()[:40]


def _declared_nulls(well_items: list[Item], findings: list[Finding]) -> list[float]:
    nulls = []
    for item in well_items:
        if item.mnemonic.upper() == "NULL" and (null := parse_number(item.value)) is not None:
            nulls.append(null)
            if abs(null) < 99:
                message = f"NULL is {item.value}, so true readings of {null:g} are missing too."
                findings.append(
                    Finding(
                        "warning",
                        message,
                        item.line,
                        code="las.null_is_plausible",
                        action="If such readings matter, export the file again with a null of -999.25.",
                    )
                )
    if not nulls:
        findings.append(Finding("info", "The file declares no null value.", code="las.no_null"))
    return nulls
