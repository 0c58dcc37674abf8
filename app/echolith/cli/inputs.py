"""The options that commands share, and the processed well that they describe."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path

from echolith.api import load_recipe
from echolith.cli.main import complain
from echolith.cli.reading import TABLES, add_reading, read_options
from echolith.formats import read_well
from echolith.formats.tables.attachments import read_attachment
from echolith.formats.tables.tops import read_tops
from echolith.formats.traces.segy import SEGY_SUFFIXES, read_trace
from echolith.methods.lithology.learned import check_model
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.model.reference import reference_from
from echolith.model.report import Finding
from echolith.model.runs import merge_runs
from echolith.model.unit_system import SYSTEMS
from echolith.pipeline.catalogue import with_assignments
from echolith.pipeline.findings import step_findings
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.result import Result


def add_recipe(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--recipe", type=Path, metavar="FILE.toml", help="parameters, as the window saves them"
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="STEP.NAME=VALUE",
        help="one parameter; wins over the recipe",
    )
    parser.add_argument(
        "--units", choices=SYSTEMS, default="source", help="units of the output (default: %(default)s)"
    )


def recipe_of(options: Namespace) -> Recipe:
    recipe = with_assignments(load_recipe(options.recipe) if options.recipe else Recipe(), options.set)
    check_model(recipe)
    return recipe


def add_well(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="the well's log, or its runs")
    parser.add_argument(
        "--reference", type=Path, metavar="FILE", help="a well to normalise gamma and neutron to"
    )
    add_recipe(parser)
    for kind, purpose in TABLES.items():
        parser.add_argument(f"--{kind}", type=Path, metavar="TABLE", help=purpose)
    parser.add_argument("--seismic", type=Path, metavar="FILE.sgy", help="a trace to tie the synthetic to")
    parser.add_argument("--trace", type=int, metavar="N", help="which trace, counting from 1")
    add_reading(parser)


def input_files(options: Namespace) -> list[Path]:
    """Everything that an output must never replace."""
    return [
        *options.files,
        *filter(None, (getattr(options, name) for name in ("recipe", "reference", "seismic", *TABLES))),
    ]


def warn(source: object, findings: Iterable[Finding]) -> None:
    for finding in findings:
        if finding.severity != "info":
            complain(f"{source}: {finding}")


def processed_well(options: Namespace) -> tuple[Result, list[tuple[object, Iterable[Finding]]]]:
    """The result, and each input's findings. These wait for the output, so an error is one line."""
    recipe = recipe_of(options)
    wells = {path: read_well(path, read_options(options)) for path in dict.fromkeys(options.files)}
    well, path = merge_runs(wells.values()), options.files[0]
    reports: list[tuple[object, Iterable[Finding]]] = [(path if len(wells) == 1 else well.name, well.report)]
    if options.reference:
        other = Pipeline().run(read_well(options.reference)).well
        well = well.with_attachment(reference_from(other))
    horizons: tuple[Horizon, ...] = ()
    for kind in TABLES:
        if not (table := getattr(options, kind)):
            continue
        choices = read_options(options, kind, main=False)
        if kind == "tops":
            horizons, findings = read_tops(table, well.depth_unit, well.name, options=choices)
            reports.append((table, findings))
        else:
            attachment = read_attachment(table, kind, well.depth_unit, choices, well.name)
            well = well.with_attachment(attachment)
            reports.append((table, attachment.report))
    if options.seismic:
        well = well.with_attachment(trace := read_trace(options.seismic, options.trace))
        reports.append((options.seismic, trace.report))
    if options.seismic or options.wavelet or options.output.suffix.lower() in SEGY_SUFFIXES:
        recipe = recipe.with_value("synthetic.enabled", True)
    result = Pipeline().run(well, recipe, horizons)
    return result, [*reports, (reports[0][0], step_findings(result))]
