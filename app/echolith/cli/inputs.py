"""The options that commands share, and the processed well that they describe."""

from argparse import ArgumentParser, Namespace
from dataclasses import dataclass, replace
from pathlib import Path

from echolith import api
from echolith.api.assembly import load_project, well_of_runs
from echolith.api.opening import Extras, Said, assemble, open_logs, project_among, well_named, wells_of
from echolith.api.recipes import SYNTHETIC, recipe_for
from echolith.cli.arguments import ending_in
from echolith.cli.findings import record_of, warn, write_findings
from echolith.cli.reading import TABLES, add_reading, read_options
from echolith.errors import ParameterError
from echolith.formats import is_table, read_wells
from echolith.formats.traces.segy import SEGY_SUFFIXES
from echolith.model.accepted import marked
from echolith.model.display.layout import Layout
from echolith.model.project import WellState
from echolith.model.recipe import Recipe
from echolith.model.unit_system import SYSTEMS
from echolith.pipeline.catalogue import with_assignments
from echolith.pipeline.files import check_files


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


def add_offsets(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--offset",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="a well to learn from, with rebuild.enabled=true; repeatable",
    )


def recipe_of(options: Namespace, own: Recipe | None = None) -> Recipe:
    """--recipe takes the place of a well's `own`, and --set wins over either."""
    base = api.load_recipe(options.recipe) if options.recipe else own or Recipe()
    recipe = with_assignments(base, options.set)
    check_files(recipe)
    return recipe


def add_well(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="the well's log, its runs, or a project"
    )
    parser.add_argument("--well", metavar="NAME", help="which well of a project, or of a log table")
    parser.add_argument(
        "--findings",
        type=ending_in([".json"]),
        metavar="OUT.json",
        help="every finding, with its code, severity, depths and action",
    )
    parser.add_argument(
        "--reference", type=Path, metavar="FILE", help="a well to normalise gamma and neutron to"
    )
    add_recipe(parser)
    for kind, purpose in TABLES.items():
        parser.add_argument(f"--{kind}", type=Path, metavar="TABLE", help=purpose)
    parser.add_argument("--seismic", type=Path, metavar="FILE.sgy", help="a trace to tie the synthetic to")
    parser.add_argument("--trace", type=int, metavar="N", help="which trace, counting from 1")
    add_reading(parser)


@dataclass(frozen=True)
class Worked:
    """A processed well. `source` names it in messages, and `said` has the findings of its tables."""

    done: api.Processed
    source: str
    said: Said
    layout: Layout | None = None

    def findings(self) -> Said:
        """Each finding once, beside the file that it is about."""
        of_tables = {finding for _, findings in self.said for finding in findings}
        own = [finding for finding in self.done.findings if finding not in of_tables]
        said = [(source, marked(findings, self.done.accepted)) for source, findings in self.said]
        return [*said, (self.source, own)]


def _work(options: Namespace, state: WellState, source: str, *, in_field: bool = False) -> Worked:
    extras = Extras(
        {kind: getattr(options, kind) for kind in TABLES},
        {kind: read_options(options, kind, main=False) for kind in TABLES},
        options.reference,
        options.seismic,
        options.trace,
        field_tops=in_field,
        offsets=tuple(dict.fromkeys(getattr(options, "offset", ()))),
    )
    state, said = assemble(state, extras)
    recipe = recipe_of(options, state.recipe)
    if options.output.suffix.lower() in SEGY_SUFFIXES:
        recipe = recipe.with_value(SYNTHETIC, True)
    recipe = recipe_for(state.well, recipe) if options.recipe else recipe
    done = api.process(replace(state, recipe=recipe), units=options.units)
    return Worked(replace(done, recipe_file=options.recipe), source, said)


def _project_path(options: Namespace) -> Path | None:
    """Wrong usage is found here, before any large file is read."""
    recipe_of(options)
    path = project_among(options.files)
    if options.well and not path and not all(map(is_table, options.files)):
        raise ParameterError(
            "--well chooses among the wells of a project or a log table, and no project is given"
        )
    return path


def processed_well(options: Namespace) -> Worked:
    if path := _project_path(options):
        project = load_project(path)
        state = well_named(wells_of(project, path), options.well, path)
        return replace(_work(options, state, state.well.name), layout=project.layout)
    state = open_logs(options.files, read_options(options))
    return _work(options, state, str(options.files[0]) if len(options.files) == 1 else state.well.name)


def processed_field(options: Namespace) -> list[Worked]:
    """Each file is a well, but a project or a table of several gives them all."""
    if options.well:
        return [processed_well(options)]
    if path := _project_path(options):
        wells = [(state, state.well.name) for state in api.open_project(path)]
    else:
        paths = dict.fromkeys(options.files)
        wells = [
            (well_of_runs([well]), str(one))
            for one in paths
            for well in read_wells(one, read_options(options))
        ]
    return [_work(options, state, source, in_field=len(wells) > 1) for state, source in wells]


def tell(options: Namespace, *wells: Worked) -> None:
    """Called once the output is written, so that an error is the only line."""
    said = [(source, found, well.done.unit_system) for well in wells for source, found in well.findings()]
    if options.findings:
        records = [record_of(source, one, units) for source, found, units in said for one in found]
        write_findings(records, options.findings, [path for well in wells for path in well.done.inputs])
    for source, found, units in said:
        warn(source, found, units)
