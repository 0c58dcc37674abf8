"""`echolith plot`."""

from argparse import ArgumentParser, Namespace

from echolith.cli import inputs
from echolith.cli.arguments import add_output, checked
from echolith.cli.depths import add_depth_range
from echolith.formats.saved.layout_file import find_layout
from echolith.model.display.plot import CONTINUOUS, PAPERS_MM, PLOT_SUFFIXES, parse_scale


def add_arguments(parser: ArgumentParser) -> None:
    add_output(parser, PLOT_SUFFIXES)
    inputs.add_well(parser)
    inputs.add_offsets(parser)
    add_depth_range(parser)
    parser.add_argument("--scale", type=checked(parse_scale), help="200 for 1:200 (default: fit to a page)")
    parser.add_argument(
        "--paper", choices=[CONTINUOUS, *PAPERS_MM], default=CONTINUOUS, help="pages of a PDF"
    )
    parser.add_argument("--layout", metavar="NAME", help="a layout's name or file")


def run(options: Namespace) -> None:
    layout = find_layout(options.layout) if options.layout else None
    well = inputs.processed_well(options)
    well.done.plot(
        options.output,
        top=options.top,
        base=options.base,
        scale=options.scale,
        paper=options.paper,
        layout=layout or well.layout,
    )
    inputs.tell(options, well)
