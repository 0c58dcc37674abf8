"""Any report of the window, without the window."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from echolith.errors import EcholithError, InputError, ParameterError
from echolith.formats.atomic import atomic_write
from echolith.formats.tables.table_out import TABLE_SUFFIXES, check_fits_sheet, write_sheets, write_table
from echolith.model.display.figure import Figure
from echolith.model.display.plot import PLOT_SUFFIXES
from echolith.model.display.table import Table
from echolith.pipeline.report import Part, Report, Subject, all_reports
from echolith.pipeline.step import Missing

REPORT_SUFFIXES = (*TABLE_SUFFIXES, *PLOT_SUFFIXES)


def report_names() -> list[str]:
    return list(all_reports())


def _plain(name: str) -> str:
    return re.sub(r"[\s_-]+", " ", name).strip().casefold()


def find_report(name: str) -> Report:
    """`zone-table` finds `Zone table`."""
    for title, report in all_reports().items():
        if _plain(title) == _plain(name):
            return report
    raise ParameterError(f"there is no report '{name}'; there are {', '.join(all_reports())}")


@dataclass(frozen=True, eq=False)
class Reported:
    """A report's captions, tables and figures. `inputs` are the files that `save` never replaces."""

    title: str
    wells: tuple[str, ...]
    parts: tuple[Part, ...]
    inputs: tuple[str | Path, ...] = ()

    @property
    def captions(self) -> list[str]:
        return [part for part in self.parts if isinstance(part, str)]

    @property
    def tables(self) -> list[Table]:
        return [part for part in self.parts if isinstance(part, Table)]

    @property
    def figures(self) -> list[Figure]:
        return [part for part in self.parts if isinstance(part, Figure)]

    def __repr__(self) -> str:
        return f"<Reported {self.title!r}: {len(self.tables)} tables, {len(self.figures)} figures>"

    def save(self, path: str | Path, table: str | None = None) -> None:
        """A .pdf, .png or .svg file has everything, .xlsx the tables, and .csv the first table.

        `table` is the title of the only one to write.
        """
        suffix = Path(path).suffix.lower()
        if suffix not in REPORT_SUFFIXES:
            raise InputError(path, f"the name must end in {', '.join(REPORT_SUFFIXES)}")
        tables = self.tables if table is None else [self._table(table)]
        if suffix in PLOT_SUFFIXES:
            from echolith.ui.headless import draw_report

            parts = [part for part in self.parts if not isinstance(part, Table)]
            draw_report(f"{self.title}: {', '.join(self.wells)}", [*parts, *tables], Path(path), self.inputs)
        elif not tables:
            raise InputError(path, f"the report {self.title} has no table; use {', '.join(PLOT_SUFFIXES)}")
        elif suffix == ".csv":
            write_table(tables[0], path, self.inputs)
        else:
            for one in tables:
                check_fits_sheet(one, path)
            with atomic_write(path, self.inputs) as temporary:
                write_sheets(tables, temporary)

    def _table(self, title: str) -> Table:
        for table in self.tables:
            if _plain(table.title) == _plain(title):
                return table
        titles = ", ".join(table.title for table in self.tables) or "none"
        raise ParameterError(f"the report {self.title} has no table '{title}'; it has {titles}")


def _check_choices(report: Report, subject: Subject) -> None:
    curves = subject.curves
    if curves and report.curves is None:
        raise ParameterError(f"the report {report.title} takes no choice of curves")
    if len(curves) > 1 and report.one_curve:
        raise ParameterError(f"the report {report.title} takes one curve")
    for name in curves:
        if not any(result.find(name) for result in subject.field or [subject.result]):
            raise ParameterError(f"there is no curve {name}; there are {', '.join(subject.result.curves)}")
    if not report.follows_cursor:
        return
    if subject.cursor is None:
        raise ParameterError(f"the report {report.title} is of one depth; give it (--depth)")
    top, base = subject.result.well.depth[[0, -1]]
    if not top <= subject.cursor <= base:
        logged = f"{subject.units.text(top, 'm')} to {subject.units.text(base, 'm')}"
        raise EcholithError(f"that depth is outside the log, which runs from {logged}")


def make_report(report: Report, subject: Subject, inputs: Sequence[str | Path]) -> Reported:
    """`subject.curves` is the user's choice; without one the report's own stands."""
    _check_choices(report, subject)
    names = tuple(result.well.name for result in subject.field or [subject.result])
    try:
        parts = report.make(replace(subject, curves=subject.curves or report.curves or ()))
    except Missing as missing:
        asked = f"; set {', '.join(missing.ask)}" if missing.ask else ""
        raise EcholithError(f"{', '.join(names)}: the report {report.title} needs {missing}{asked}") from None
    return Reported(report.title, names, tuple(parts), tuple(inputs))
