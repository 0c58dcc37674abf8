"""`echolith report`."""

from argparse import Action, ArgumentParser, Namespace
from typing import Any

from echolith import api
from echolith.api.reports import REPORT_SUFFIXES, find_report
from echolith.cli import inputs
from echolith.cli.arguments import add_output
from echolith.cli.depths import add_depth
from echolith.cli.main import complain


class _ListReports(Action):
    """Like --help, it needs no other argument."""

    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        print("\n".join(api.report_names()))
        parser.exit()


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--name", required=True, help="the report; for a field report each FILE is a well")
    parser.add_argument("--list", action=_ListReports, nargs=0, help="name the reports")
    add_output(parser, REPORT_SUFFIXES)
    inputs.add_well(parser)
    inputs.add_offsets(parser)
    parser.add_argument("--curves", metavar="NAME,NAME", help="for a report that takes a choice of curves")
    add_depth(parser, "--depth", "for a report of one depth, ")
    parser.add_argument("--table", metavar="TITLE", help="only this table (default: all; in CSV, the first)")


def run(options: Namespace) -> None:
    if find_report(options.name).all_wells:
        wells = inputs.processed_field(options)
        report = api.field_report([well.done for well in wells], options.name, curves=options.curves)
    else:
        wells = [inputs.processed_well(options)]
        report = wells[0].done.report(options.name, curves=options.curves, depth=options.depth)
    report.save(options.output, options.table)
    inputs.tell(options, *wells)
    if options.output.suffix.lower() == ".csv" and not options.table and len(report.tables) > 1:
        first, *others = (table.title for table in report.tables)
        complain(f"{options.output} has the table {first}; --table or .xlsx gives {', '.join(others)}")
