"""The declaration of a report: tables and figures that are made only when someone looks at them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

import numpy as np

from echolith.arrays import Floats
from echolith.errors import EcholithError
from echolith.model.curve import Curve
from echolith.model.display.figure import Figure
from echolith.model.display.table import Cell, Columns, Table
from echolith.model.sampling import resample
from echolith.model.unit_system import UnitSystem
from echolith.model.units import from_si, unit_label
from echolith.pipeline.registry import method_module, methods_list
from echolith.pipeline.result import Result
from echolith.pipeline.step import Missing

T = TypeVar("T")
# Text is a caption above the rest.
Part = Table | Figure | str


# The heading under which each package's reports are listed.
_SUBJECTS = {
    "field": "Logs and hole",
    "borehole": "Logs and hole",
    "editing": "Logs and hole",
    "sonic": "Sonic",
    "waveforms": "Sonic",
    "elastic": "Sonic",
    "porosity": "Rock and reservoir",
    "lithology": "Rock and reservoir",
    "reservoir": "Rock and reservoir",
    "seismic": "Seismic",
}


@dataclass(frozen=True)
class Subject:
    """What a report is about. `curves` are the roles or names that the user chose.

    `field` has every open well's result, and `cursor` a depth in metres, for reports that ask for them.
    """

    result: Result
    units: UnitSystem
    curves: tuple[str, ...] = ()
    cursor: float | None = None
    field: tuple[Result, ...] = ()

    def chosen(self) -> dict[str, Curve]:
        """The chosen curves that this well has, by name, in the units on show."""
        found = filter(None, map(self.result.find, self.curves))
        return {self.result.name_of(c): c.converted(self.result.unit_of(c, self.units)) for c in found}

    def need(self, kind: type[T], what: str, ask: tuple[str, ...] = ()) -> T:
        """If a step that is asked for is on already, what it lacks is the reason."""
        if (product := self.result.product(kind)) is not None:
            return product
        for step in (key.removesuffix(".enabled") for key in ask if key.endswith(".enabled")):
            if missing := self.result.outcome(step).missing:
                raise Missing(str(missing), missing.ask)
        raise Missing(what, ask)

    def column(self, name: str, metric: str, si_values: Floats) -> tuple[str, Floats]:
        """A heading, and the values in the unit on show."""
        unit = self.units.unit_for(metric)
        return heading(name, unit), from_si(si_values, unit)

    def at_depths(self, name: str, depths: Floats) -> Floats:
        """A derived curve in SI; missing if the well lacks it."""
        values = self.result.si.get(name)
        return depths * np.nan if values is None else resample(self.result.well.depth, values, depths)


@dataclass(frozen=True, eq=False)
class Report:
    """`make` raises Missing if the well lacks something. `curves` is the first choice, if it takes one."""

    title: str
    make: Callable[[Subject], Sequence[Part]]
    curves: tuple[str, ...] | None = None
    one_curve: bool = False
    follows_cursor: bool = False
    all_wells: bool = False


@cache
def report_groups() -> tuple[tuple[Report, ...], ...]:
    return tuple(method_module(name).REPORTS for name in methods_list("REPORTS"))


@cache
def reports_by_subject() -> dict[str, list[Report]]:
    subjects: dict[str, list[Report]] = {heading: [] for heading in _SUBJECTS.values()}
    for name, reports in zip(methods_list("REPORTS"), report_groups(), strict=True):
        for report in reports:
            heading = "All wells" if report.all_wells else _SUBJECTS.get(name.partition(".")[0], "Other")
            subjects.setdefault(heading, []).append(report)
    return {heading: reports for heading, reports in subjects.items() if reports}


def why_not(report: Report, subject: Subject) -> str:
    """Why the report has nothing to show, if so."""
    try:
        report.make(subject)
    except Missing as missing:
        return f"Needs {missing}."
    except EcholithError as error:
        return str(error)
    return ""


@cache
def all_reports() -> dict[str, Report]:
    return {report.title: report for group in report_groups() for report in group}


def heading(name: str, unit: str) -> str:
    return f"{name} [{unit_label(unit)}]" if unit else name


def table_of(
    title: str, *columns: tuple[str, Sequence[Cell] | Floats], depths: Floats | tuple[()] = ()
) -> Table:
    return Table(title, tuple(name for name, _ in columns), Columns([cells for _, cells in columns]), depths)
