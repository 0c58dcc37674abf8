"""`echolith process`."""

from argparse import ArgumentParser, Namespace

from echolith.cli import inputs
from echolith.cli.arguments import add_output
from echolith.cli.depths import add_depth_range
from echolith.formats import EXPORT_SUFFIXES
from echolith.formats.traces.segy import SEGY_SUFFIXES


def add_arguments(parser: ArgumentParser) -> None:
    add_output(parser, (*EXPORT_SUFFIXES, *SEGY_SUFFIXES))
    inputs.add_well(parser)
    inputs.add_offsets(parser)
    add_depth_range(parser)
    parser.add_argument("--curves", metavar="NAME,NAME", help="only these curves (default: all)")


def run(options: Namespace) -> None:
    well = inputs.processed_well(options)
    well.done.save(options.output, curves=options.curves, top=options.top, base=options.base)
    inputs.tell(options, well)
