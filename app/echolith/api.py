"""Echolith from Python, without Qt. See docs/python.md."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from echolith.arrays import Floats
from echolith.errors import EcholithError, InputError, ParameterError
from echolith.formats import read_well, write_export
from echolith.formats.saved.recipe_file import read_recipe
from echolith.formats.tables.attachments import read_attachment
from echolith.formats.tables.tops import read_tops
from echolith.methods.lithology.learned import check_model
from echolith.model.project import WellState
from echolith.model.recipe import Recipe
from echolith.model.runs import merge_runs
from echolith.model.unit_system import SYSTEMS
from echolith.pipeline.catalogue import check_recipe
from echolith.pipeline.export import build_export
from echolith.pipeline.findings import step_findings
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.result import Result

__all__ = ["EcholithError", "Processed", "load_recipe", "open_well", "process"]

File = str | Path


@dataclass(frozen=True, eq=False)
class Processed:
    """A well's input and derived curves, in one system of units."""

    result: Result
    system: str

    @property
    def curves(self) -> dict[str, Floats]:
        """Arrays of one length by name, with DEPTH first. Missing values are NaN."""
        export = build_export(self.result, self.system)
        return {"DEPTH": export.depth} | {curve.name: curve.values for curve in export.curves}

    @property
    def units(self) -> dict[str, str]:
        export = build_export(self.result, self.system)
        return {"DEPTH": export.depth_unit} | {curve.name: curve.unit for curve in export.curves}

    @property
    def warnings(self) -> list[str]:
        """What the readers and the steps had to assume or repair."""
        findings = (*self.result.source.findings, *step_findings(self.result))
        return [finding.message for finding in findings if finding.severity != "info"]

    def save(self, path: File) -> None:
        """Writes .las, .csv or .xlsx. An input file is never replaced."""
        write_export(build_export(self.result, self.system), path)


def open_well(
    file: File,
    *runs: File,
    tops: File | None = None,
    survey: File | None = None,
    checkshots: File | None = None,
    core: File | None = None,
) -> WellState:
    """A well from its log, or from its runs, with any tables that belong to it."""
    well = merge_runs(map(read_well, (file, *runs)))
    for kind, table in (("survey", survey), ("checkshots", checkshots), ("core", core)):
        if table:
            well = well.with_attachment(read_attachment(table, kind, well.depth_unit, None, well.name))
    horizons, findings = read_tops(tops, well.depth_unit, well.name) if tops else ((), [])
    return WellState(replace(well, report=(*well.report, *findings)), horizons=horizons)


def load_recipe(path: File) -> Recipe:
    """A recipe file, checked. A model that it names is looked for beside it first."""
    recipe = read_recipe(path)
    try:
        check_recipe(recipe)
    except ParameterError as cause:
        raise InputError(path, str(cause)) from None
    model = Path(path).parent / str(recipe.values.get("lithology.model", ""))
    return recipe.with_value("lithology.model", str(model.absolute())) if model.is_file() else recipe


def process(
    well: WellState,
    recipe: Recipe | File | None = None,
    settings: Mapping[str, Any] | None = None,
    units: str = "source",
) -> Processed:
    """`settings`, such as {"porosity.matrix": "47.6us/ft"}, win over the recipe."""
    if units not in SYSTEMS:
        raise ParameterError(f"'{units}' is not a system of units; use {', '.join(SYSTEMS)}")
    base = load_recipe(recipe) if isinstance(recipe, str | Path) else recipe or well.recipe
    check_recipe(chosen := Recipe({**base.values, **(settings or {})}, base.zones))
    check_model(chosen)
    return Processed(Pipeline().run(well.well, chosen, well.horizons), units)
