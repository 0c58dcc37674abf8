"""Which column of a log table is the measured depth, and what its unit is."""

import re
from collections.abc import Sequence

import numpy as np

from echolith.arrays import Floats
from echolith.errors import ColumnsUnclear
from echolith.formats.las.depth import depth_unit
from echolith.formats.las.header import Item
from echolith.formats.options import ReadOptions
from echolith.formats.tables.choices import chosen_columns, list_columns, table_kind
from echolith.formats.tables.header import Heading
from echolith.formats.tables.table import Table
from echolith.formats.text.column_names import is_depth_name, length_unit
from echolith.model.report import Finding
from echolith.model.units import find_unit

_DEPTH_WORD = re.compile(
    r"DEPTH\w*|\w*DEPTH|DPTH?|\w*TEUFE|\w*TIEFE|DIEPTE|DYP|DYBDE|DJUP|HLOUBKA|MELYSEG|DERINLIK|KEDALAMAN"
    r"|AHD\w*|MD(R?KB|RT|DF)|[WC]?MSF|[CD]SF|.*(深度|井深|测深|심도).*"
)
_VERTICAL_WORD = re.compile(
    r"\w*TVD\w*|VERT\w*|ELEV\w*|SUBSEA|(DEPTH|M|FT)?SS|[AB]?MSL|Z|ALTITUDE|АБС\w*|.*(垂|海拔).*"
)
# Water depth, bit depth and the like are lengths that a log may carry beside its own depth.
_OTHER_WORDS = {"TIME", "WATER", "CASING", "SHOE", "INVASION", "SHIFT", "OFFSET", "ERROR", "TOTAL"}
_UNIT_WITH_DATUM = re.compile(
    r"(?i)(?:MD\W*)?(m|ft|feet)\W*(?:MD)?\W*(?:B?R?KB|B?RT|DF|B?GL|BSF|BGS|BLS|AH|CD)?"
)
_DEEPEST_METRES = 12_300  # No well is deeper, and few are longer.
_METRIC_STEPS = (0.0254, 0.0508, 0.0762, 0.1524, 0.3048)  # 1, 2, 3, 6 and 12 inches, in metres.
_FOOT_STEPS = (0.25, 0.5, 1.0)  # Usual in feet, but not rare in metres, so they need a second witness.
# Logs in metres often give slowness per foot, but logs in feet give nothing per metre.
_METRIC_UNITS = {"us/m", "kg/m3", "mm"}
_IMPERIAL_UNITS = {"us/ft", "in", "ft/s", "degF"}


def _is_vertical(heading: Heading) -> bool:
    return any(map(_VERTICAL_WORD.fullmatch, (*heading.words, *Heading(heading.unit).words)))


def _names_depth(heading: Heading) -> bool:
    named = any(is_depth_name(word) or _DEPTH_WORD.fullmatch(word) for word in heading.words)
    return named or heading.name.upper() in ("MBSF", "MBGL", "MBRT", "MCD")


def _length_unit(spelling: str) -> str | None:
    """mbsf, m MD and ftKB also say where the depth is measured from."""
    match = _UNIT_WITH_DATUM.fullmatch(spelling)
    return length_unit(match[1] if match else spelling)


def _runs_one_way(table: Table, column: int) -> bool:
    steps = np.diff(table.numbers(column, [])[0])
    return bool(max((steps > 0).sum(), (steps < 0).sum()) > 0.9 * len(steps) > 0)


def depth_column(table: Table, options: ReadOptions, findings: list[Finding] | None = None) -> int:
    """The one chosen, the one named so, one with such a word in its name, or a first that runs like one."""
    if (chosen := chosen_columns(table, options, table_kind("log")).get("depth")) is not None:
        return chosen
    measured = {n: heading for n, heading in enumerate(table.headings) if not _is_vertical(heading)}
    if (named := next((n for n, h in measured.items() if is_depth_name(h.name)), None)) is not None:
        return named
    numeric = [n for n, h in measured.items() if not _OTHER_WORDS & {*h.words} and table.is_numeric(n)]
    worded = [n for n in numeric if _names_depth(measured[n])]
    lengths = [n for n in numeric[:1] if _length_unit(measured[n].unit or measured[n].name) in ("m", "ft")]
    running = [n for n in worded or lengths if _runs_one_way(table, n)]
    if not (fitting := running or worded):
        vertical = next((h.name for h in table.headings if _is_vertical(h)), None)
        cause = "no column is named as the depth"
        if vertical:
            cause = f"{vertical} is a vertical depth or an elevation, and no column is the measured depth"
        advice = f"choose one (--column depth=N) of {list_columns(table)}"
        raise ColumnsUnclear(table.path, f"{cause}; {advice}", table.header_line or table.rows[0][0])
    if findings is not None:
        findings.append(
            Finding(
                "info" if len(worded) == len(running) == 1 else "warning",
                f"{table.headings[fitting[0]].name} was taken as the measured depth.",
                table.header_line,
                code="depth.column_guessed",
                action="Check that it is; if not, choose the column (--column depth=N).",
            )
        )
    return fitting[0]


def _unit_by_evidence(table: Table, index: Floats, options: ReadOptions) -> tuple[str, str] | None:
    """The unit and its reason, from the strongest evidence that there is."""
    depths = index[np.abs(index) < 1e6]
    steps = np.abs(np.diff(depths))
    step = float(np.median(steps)) if len(steps) else 0.0
    beside = {_length_unit(h.unit) for h in table.headings if _names_depth(h) or _is_vertical(h)} - {None}
    rates = {h.unit.lower().partition("/")[0] for h in table.headings if re.search(r"(?i)/(h|min)", h.unit)}
    units = {known.symbol for heading in table.headings if (known := find_unit(heading.unit))}
    for unit in ("m", "ft"):
        if table.stated.get("depth_unit") == unit:
            return unit, "the text around the table says so"
        if beside == {unit}:
            return unit, "its other depths are"
    if any(abs(step / usual - 1) < 0.004 for usual in _METRIC_STEPS):
        return "m", f"its step, {step:.4g}, is a whole number of inches in metres"
    if len(depths) and np.median(depths) > _DEEPEST_METRES:
        return "ft", "no well is so deep in metres"
    if options.likely_depth_unit:
        return options.likely_depth_unit, "the well's other logs are"
    if rates in ({"m"}, {"ft"}):
        return min(rates), "its rates are"
    if metric := units & _METRIC_UNITS:
        return "m", f"it has a curve in {min(metric)}"
    if step in _FOOT_STEPS and (imperial := units & _IMPERIAL_UNITS):
        return "ft", f"its step is {step:g} and it has a curve in {min(imperial)}"
    return None


def unit_of_depths(
    table: Table, heading: Heading, index: Floats, options: ReadOptions, findings: list[Finding]
) -> str:
    line = table.header_line or table.rows[0][0]
    in_name: Sequence[str] = [word for word in heading.words if word != "F"]
    named = next((unit for word in in_name if (unit := _length_unit(word)) in ("m", "ft")), "")
    spelling = "" if is_depth_name(heading.unit) else heading.unit
    spelling = _length_unit(spelling) or spelling or named or ""
    if not (spelling or options.depth_unit) and (found := _unit_by_evidence(table, index, options)):
        findings.append(
            Finding(
                "warning",
                f"The depth has no unit; it was read in {found[0]}, as {found[1]}.",
                line,
                code="depth.unit_inferred",
                action="If that is wrong, set the depth unit (--depth-unit).",
            )
        )
        return found[0]
    label = Item(mnemonic=heading.name, unit=spelling, value="", description="", line=line)
    return depth_unit(table.path, label, {}, options, findings)
