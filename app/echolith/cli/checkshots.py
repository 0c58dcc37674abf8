"""`echolith checkshots`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from echolith import api
from echolith.api.assembly import add_table
from echolith.cli import inputs
from echolith.cli.arguments import add_output
from echolith.cli.findings import warn
from echolith.cli.reading import add_reading, read_options
from echolith.errors import InputError
from echolith.formats.tables.attachments import read_velocity_survey
from echolith.formats.tables.table_out import TABLE_SUFFIXES, write_table
from echolith.methods.seismic.time_depth_report import velocity_table
from echolith.model.project import WellState
from echolith.pipeline.catalogue import parse_value
from echolith.pipeline.report import Subject


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("table", type=Path, metavar="TABLE", help="reduced times, or raw shots")
    add_output(parser, TABLE_SUFFIXES)
    parser.add_argument("--boundaries", metavar="DEPTH,DEPTH", help="between complexes (default: found)")
    parser.add_argument("--survey", type=Path, metavar="TABLE", help="a deviation survey")
    inputs.add_recipe(parser)
    parser.set_defaults(units="metric")
    add_reading(parser)


def run(options: Namespace) -> None:
    recipe = inputs.recipe_of(options)
    if options.boundaries:
        boundaries = [{"depth": depth} for depth in options.boundaries.split(",")]
        parse_value("checkshots.boundaries", boundaries)
        recipe = recipe.with_value("checkshots.boundaries", boundaries)
    state = WellState(read_velocity_survey(options.table, read_options(options, "checkshots")))
    if options.survey:
        state, _ = add_table(state, "survey", options.survey, read_options(options, "survey", main=False))
    done = api.process(state, recipe, units=options.units)
    result, units = done.result, done.unit_system
    if missing := result.outcome("checkshots").missing:
        raise InputError(options.table, f"the velocities need {missing}")
    table = velocity_table(Subject(result, units))
    write_table(table, options.output, [*done.inputs, *filter(None, [options.recipe])])
    for attachment in state.well.attachments:
        warn(attachment.source, attachment.report, units)
    warn(options.table, result.outcome("checkshots").notes, units)
