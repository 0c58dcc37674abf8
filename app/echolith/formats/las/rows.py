"""The data section of a LAS file: its separator, its wrapping and its rows."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from echolith.errors import InputError
from echolith.formats.las.header import Section
from echolith.formats.options import MAX_VALUES, Progress
from echolith.formats.text.cells import (
    SEPARATOR_NAMES,
    SEPARATORS,
    Separator,
    best_separator,
    fitted_cells,
    split_cells,
)
from echolith.formats.text.columns import Block, Columns, RowLayout, is_row, parse_columns
from echolith.formats.text.decoding import Text
from echolith.formats.text.numbers import number_style, parse_number
from echolith.model.report import Finding

Line = tuple[int, str]

_SAMPLE_VALUES = 1500


def read_rows(
    text: Text,
    section: Section,
    names: Sequence[str],
    text_columns: Collection[int],
    declared: tuple[Separator, bool],
    depth: tuple[int, float],
    progress: Progress,
    findings: list[Finding],
) -> Columns:
    """`declared` is the separator and the wrapping that the header gives; the rows themselves decide."""
    count, reached = len(names), 0.0

    def blocks() -> Iterator[Block]:
        nonlocal reached
        for first, lines, offset in text.blocks(section.start, section.end, section.line + 1):
            reached = max(reached, 0.95 * offset / len(text.data))
            progress(reached)
            yield range(first, first + len(lines)), lines

    def lines() -> Iterator[Line]:
        return (line for block in blocks() for line in zip(*block, strict=True) if is_row(line[1]))

    sample = list(islice(lines(), max(_SAMPLE_VALUES // count, 20)))
    if not sample:
        raise InputError(text.path, "the file has a header but no data rows", section.line)
    rows = [row for _, row in sample]
    separator, fitting = best_separator(rows, count, declared[0])
    wrapped = False
    if fitting * 2 < len(rows):
        wrapped = declared[1] or (not fitting and _looks_wrapped(rows, count))
        if wrapped:
            separator = declared[0] or _wrapped_separator(rows)
        elif not fitting or _mostly_longer(rows, separator, count):
            raise _count_mismatch(text, sample, count, declared[0])
    if wrapped and not declared[1]:
        findings.append(
            Finding(
                "warning",
                "The rows are wrapped, though the header doesn't say so.",
                code="las.undeclared_wrap",
                action="Compare a row with the file, and set WRAP to YES there.",
            )
        )
    cells = [(line, fitted_cells(row, separator, count)) for line, row in sample]
    style = number_style(text.path, [(line, _without_text(row, text_columns, count)) for line, row in cells])
    if separator != declared[0]:
        findings.append(
            Finding(
                "info",
                f"Values are separated by {SEPARATOR_NAMES[separator]}.",
                sample[0][0],
                code="las.separator",
            )
        )
    if style.decimal == ",":
        findings.append(
            Finding(
                "info",
                "Commas in numbers were read as decimal marks.",
                sample[0][0],
                code="las.decimal_comma",
            )
        )

    def unwrapped() -> Iterator[Block]:
        widths = [len(_wrapped_cells(row, separator)) for row in rows[:2]]
        depth_alone = len(widths) == 2 and widths[0] == 1 < widths[1]
        records = (
            _by_depth_lines(lines(), separator, count)
            if depth_alone
            else _by_count(text, lines(), separator, count)
        )
        while batch := list(islice(records, 500)):
            yield [line for line, _ in batch], [row for _, row in batch]

    most_rows = text.data.count(b"\n", section.start, section.end) + 1
    if wrapped:
        most_rows = (
            sum(len(batch) for batch, _ in unwrapped()) if most_rows * count > len(text.data) else most_rows
        )
    if most_rows * count > MAX_VALUES:
        raise InputError(text.path, f"the file has more than the limit of {MAX_VALUES:,} values")
    layout = RowLayout(names, separator, style, depth)
    return parse_columns(unwrapped if wrapped else blocks, most_rows, layout, text_columns, findings)


def _without_text(cells: list[str], text_columns: Collection[int], count: int) -> list[str]:
    """A label such as "1,5" says nothing about how the numbers are written."""
    if len(cells) != count:
        return cells
    return ["" if n in text_columns else cell for n, cell in enumerate(cells)]


def _wrapped_separator(rows: list[str]) -> Separator:
    """Spaces, unless only another separator leaves nothing but numbers."""
    for separator in SEPARATORS:
        if all(
            parse_number(cell) is not None for row in rows[:10] for cell in _wrapped_cells(row, separator)
        ):
            return separator
    return None


def _mostly_longer(rows: list[str], separator: Separator, count: int) -> bool:
    return sum(len(fitted_cells(row, separator, count)) > count for row in rows) * 2 > len(rows)


def _count_mismatch(text: Text, sample: list[Line], count: int, declared: Separator) -> InputError:
    widths = [len(split_cells(row, declared)) for _, row in sample]
    usual = Counter(widths).most_common(1)[0][0]
    cause = f"the header lists {count} curves but the rows have {usual} values, so they can't be matched"
    return InputError(text.path, cause, sample[widths.index(usual)][0])


def _looks_wrapped(rows: list[str], count: int) -> bool:
    """True if lines add up to whole rows, and only those rows start with a run of depths."""
    starts, depths, filled = [], [], 0
    for cells in map(str.split, rows):
        starts.append(parse_number(cells[0]) if cells else None)
        if not filled:
            depths.append(starts[-1])
        filled += len(cells)
        if filled > count:
            return False
        filled %= count
    return len(depths) > 1 and _in_order(depths) and not _in_order(starts)


def _in_order(depths: Sequence[float | None]) -> bool:
    known = [depth for depth in depths if depth is not None]
    steps = [after - before for before, after in pairwise(known)]
    return len(known) == len(depths) and (min(steps, default=0) >= 0 or max(steps) <= 0)


def row_lines(text: Text, section: Section) -> Iterator[str]:
    blocks = text.blocks(section.start, section.end, section.line + 1)
    return (line for _, block, _ in blocks for line in block if is_row(line))


def first_row_width(text: Text, section: Section) -> int:
    return len(next(row_lines(text, section), "").split())


def before_line(text: Text, section: Section, line: int) -> Section:
    """The section without this line and those after it."""
    end = section.end
    for _ in range(section.line + 2 + text.data.count(b"\n", section.start, end) - line):
        end = text.data.rfind(b"\n", 0, end)
    return replace(section, end=end + 1)


def _wrapped_cells(row: str, separator: Separator) -> list[str]:
    if separator is None:
        return row.split() if "-" not in row and '"' not in row else fitted_cells(row, None, 10**9)
    return split_cells(row.rstrip().removesuffix(separator), separator)


def _joined(parts: list[str], separator: Separator) -> str:
    return (
        separator.join(part.rstrip().removesuffix(separator) for part in parts)
        if separator
        else " ".join(parts)
    )


def _by_depth_lines(lines: Iterator[Line], separator: Separator, count: int) -> Iterator[Line]:
    """The standard's wrapping: a row starts at a lone value that has a fuller line after it."""
    parts: list[str] = []
    start, lone = 0, 0
    for number, row in lines:
        alone = len(_wrapped_cells(row, separator)) == 1
        if lone and not alone and len(parts) > 1:
            yield start, _joined(parts[:-1], separator)
            start, parts = lone, parts[-1:]
        parts.append(row)
        start, lone = start or number, number if alone else 0
    if lone and len(_wrapped_cells(_joined(parts, separator), separator)) == count + 1:
        yield start, _joined(parts[:-1], separator)
        start, parts = lone, parts[-1:]
    yield start, _joined(parts, separator)


def _by_count(text: Text, lines: Iterator[Line], separator: Separator, count: int) -> Iterator[Line]:
    """Any other wrapping. Nothing marks where a row starts, so a lost value must stop the read."""
    parts: list[str] = []
    widths: list[int] = []
    widths_before: list[int] = []
    depths: list[float | None] = []
    start = filled = 0
    for number, row in lines:
        cells = _wrapped_cells(row, separator)
        if not parts:
            start, depths = number, [*depths[-2:], parse_number(cells[0]) if cells else None]
        parts.append(row)
        widths.append(len(cells))
        filled += len(cells)
        if filled < count:
            continue
        # A depth may step back only if the lengths of the lines show that the row is whole.
        whole = widths == widths_before and (len(widths) == 1 or len(set(widths)) > 1)
        if filled > count or not (whole or _in_order(depths)):
            cause = (
                f"the wrapped rows lose count of their {count} values here, so the columns can't be matched"
            )
            raise InputError(text.path, cause, start)
        yield start, _joined(parts, separator)
        parts, widths_before, widths, filled = [], widths, [], 0
    if parts:
        yield start, _joined(parts, separator)
