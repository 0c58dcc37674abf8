"""Runs the steps over a well, and gives the result in every form."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from echolith.api.assembly import File
from echolith.api.objects import as_dataframe
from echolith.api.recipes import load_recipe, recipe_for
from echolith.api.reports import Reported, find_report, make_report
from echolith.arrays import Floats
from echolith.errors import ParameterError
from echolith.formats import write_export
from echolith.formats.las.objects import export_to_lasio
from echolith.formats.saved.layout_file import default_layout, find_layout
from echolith.formats.traces.segy import SEGY_SUFFIXES, write_trace
from echolith.model.accepted import Accepted, marked
from echolith.model.display.layout import Layout
from echolith.model.display.plot import CONTINUOUS, PAPERS_MM, PlotOptions, parse_scale
from echolith.model.export import Export
from echolith.model.project import WellState
from echolith.model.recipe import Recipe
from echolith.model.report import Finding
from echolith.model.unit_system import SYSTEMS, UnitSystem
from echolith.model.units import parse_quantity
from echolith.pipeline.catalogue import check_recipe
from echolith.pipeline.export import build_export
from echolith.pipeline.files import check_files, files_of
from echolith.pipeline.findings import step_findings
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.report import Subject
from echolith.pipeline.result import Result

# A number in the output's depth unit, or text with its own, such as "1650m".
Depth = float | str | None
Names = Sequence[str] | str | None


def _listed(names: Names) -> tuple[str, ...]:
    words = names.split(",") if isinstance(names, str) else names or ()
    return tuple(word.strip() for word in words if word.strip())


def _columns(export: Export) -> list[str]:
    return [*(curve.name for curve in export.curves), *(text.name for text in export.texts)]


@dataclass(frozen=True, eq=False)
class Processed:
    """A well's input and derived curves, in one system of units. `recipe_file` is where the recipe was."""

    result: Result
    system: str
    recipe_file: File | None = None
    accepted: tuple[Accepted, ...] = ()

    def __repr__(self) -> str:
        counts = f"{len(self.result.curves)} curves, {len(self.warnings)} warnings"
        return f"<Processed {self.result.well.name!r}: {counts}, {self.system} units>"

    @cached_property
    def _export(self) -> Export:
        return build_export(self.result, self.system)

    @cached_property
    def unit_system(self) -> UnitSystem:
        return UnitSystem.of(self.result.well, self.system)

    @property
    def inputs(self) -> tuple[File, ...]:
        """The files that it was made from, which no output replaces."""
        recipe = [self.recipe_file] if self.recipe_file else []
        return *self.result.source.sources, *recipe, *files_of(self.result.recipe)

    @property
    def curves(self) -> dict[str, Floats]:
        """Arrays of one length by name, with DEPTH first. Missing values are NaN."""
        export = self._export
        return {"DEPTH": export.depth.copy()} | {curve.name: curve.values for curve in export.curves}

    @property
    def units(self) -> dict[str, str]:
        export = self._export
        return {"DEPTH": export.depth_unit} | {curve.name: curve.unit for curve in export.curves}

    @property
    def findings(self) -> list[Finding]:
        """All that the readers and the steps had to say. Their `intervals` are in metres."""
        return marked([*self.result.source.findings, *step_findings(self.result)], self.accepted)

    @property
    def warnings(self) -> list[str]:
        """What the readers and the steps had to assume or repair."""
        return [finding.message for finding in self.findings if finding.severity != "info"]

    def to_lasio(self) -> Any:
        """A `lasio.LASFile` with what `save` writes to a .las file."""
        return export_to_lasio(self._export)

    def to_dataframe(self) -> Any:
        """A pandas DataFrame, indexed by DEPTH. `attrs["units"]` has the units."""
        return as_dataframe(self._export)

    def save(self, path: File, *, curves: Names = None, top: Depth = None, base: Depth = None) -> None:
        """Writes .las, .csv or .xlsx, or the synthetic as .sgy. An input file is never replaced."""
        if Path(path).suffix.lower() not in SEGY_SUFFIXES:
            export = self._part(_listed(curves), self._metres(top), self._metres(base))
            write_export(export, path, self.inputs)
            return
        from echolith.methods.seismic.synthetic_report import synthetic_of

        synthetic = synthetic_of(self.result)
        write_trace(Path(path), synthetic.time, synthetic.trace, self.result.well.name, self.inputs)

    def plot(
        self,
        path: File,
        *,
        top: Depth = None,
        base: Depth = None,
        scale: float | str | None = None,
        paper: str = CONTINUOUS,
        layout: Layout | File | None = None,
    ) -> None:
        """Draws the log display to .pdf, .png or .svg, with or without a display."""
        from echolith.ui.headless import draw

        if paper not in (CONTINUOUS, *PAPERS_MM):
            raise ParameterError(f"'{paper}' is not a paper; use {', '.join((CONTINUOUS, *PAPERS_MM))}")
        try:
            ratio = None if scale is None else parse_scale(str(scale))
        except ValueError as cause:
            raise ParameterError(str(cause)) from None
        if not isinstance(layout, Layout):
            layout = find_layout(str(layout)) if layout else default_layout()
        options = PlotOptions(self._metres(top), self._metres(base), ratio, paper, self.system)
        draw(self.result, layout, options, Path(path), self.inputs)

    def report(self, name: str, *, curves: Names = None, depth: Depth = None) -> Reported:
        """A report of the window. Some take a choice of `curves`, and some are of one `depth`."""
        report = find_report(name)
        field = (self.result,) if report.all_wells else ()
        subject = Subject(self.result, self.unit_system, _listed(curves), self._metres(depth), field)
        return make_report(report, subject, self.inputs)

    def _metres(self, depth: Depth) -> float | None:
        if depth is None:
            return None
        try:
            return self.unit_system.to_metres(parse_quantity(str(depth), self.unit_system.depth))
        except ValueError as cause:
            raise ParameterError(str(cause)) from None

    def _part(self, names: Sequence[str], top: float | None, base: float | None) -> Export:
        if not names and top is None and base is None:
            return self._export
        limits = -math.inf if top is None else top, math.inf if base is None else base
        export = build_export(self.result, self.system, names or None, *limits)
        if unknown := [name for name in names if name not in (*self.result.curves, *_columns(export))]:
            known = ", ".join(_columns(self._export))
            raise ParameterError(f"this well has no curve {unknown[0]}; it has {known}")
        return export


def process(
    well: WellState,
    recipe: Recipe | File | None = None,
    settings: Mapping[str, Any] | None = None,
    units: str = "source",
    *,
    zones: Mapping[str, Mapping[str, Any]] | None = None,
) -> Processed:
    """`settings`, such as {"porosity.matrix": "47.6us/ft"}, win over the recipe, or else the well's own.

    `zones` holds such settings by the name of a zone's top.
    """
    if not isinstance(well, WellState):
        raise ParameterError(f"process takes a well from open_well, not {type(well).__name__}")
    if units not in SYSTEMS:
        raise ParameterError(f"'{units}' is not a system of units; use {', '.join(SYSTEMS)}")
    recipe_file = recipe if isinstance(recipe, str | Path) else None
    given = load_recipe(recipe) if isinstance(recipe, str | Path) else recipe
    base = recipe_for(well.well, given) if given else well.recipe
    by_zone = {name: {**base.zones.get(name, {}), **values} for name, values in (zones or {}).items()}
    chosen = Recipe({**base.values, **(settings or {})}, {**base.zones, **by_zone})
    check_recipe(chosen)
    check_files(chosen)
    return Processed(Pipeline().run(well.well, chosen, well.horizons), units, recipe_file, well.accepted)


def field_report(wells: Sequence[Processed], name: str, *, curves: Names = None) -> Reported:
    """A report over several wells, in the units of the first."""
    report = find_report(name)
    if not report.all_wells:
        raise ParameterError(f"the report {report.title} is of one well")
    if not wells:
        raise ParameterError(f"the report {report.title} needs a well")
    field = tuple(well.result for well in wells)
    subject = Subject(field[0], wells[0].unit_system, _listed(curves), None, field)
    return make_report(report, subject, [path for well in wells for path in well.inputs])
