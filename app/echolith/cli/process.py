"""`echolith process`."""

import math
from argparse import ArgumentParser, Namespace

from echolith.cli import inputs
from echolith.cli.arguments import add_output
from echolith.cli.depths import add_depth_range, depth_range
from echolith.errors import ParameterError
from echolith.formats import EXPORT_SUFFIXES, write_export
from echolith.formats.traces.segy import SEGY_SUFFIXES, write_trace
from echolith.methods.seismic.synthetic_report import synthetic_of
from echolith.pipeline.export import build_export
from echolith.pipeline.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    add_output(parser, (*EXPORT_SUFFIXES, *SEGY_SUFFIXES))
    inputs.add_well(parser)
    add_depth_range(parser)
    parser.add_argument("--curves", metavar="NAME,NAME", help="only these curves (default: all)")


def run(options: Namespace) -> None:
    result, reports = inputs.processed_well(options)
    if options.output.suffix.lower() in SEGY_SUFFIXES:
        synthetic = synthetic_of(result)
        write_trace(
            options.output, synthetic.time, synthetic.trace, result.well.name, inputs.input_files(options)
        )
    else:
        _write_curves(options, result)
    for source, findings in reports:
        inputs.warn(source, findings)


def _write_curves(options: Namespace, result: Result) -> None:
    names = [name.strip() for name in options.curves.split(",")] if options.curves else None
    known = [*result.curves, *(text.name for text in result.well.texts)]
    if unknown := [name for name in names or () if name not in known]:
        raise ParameterError(f"this well has no curve {unknown[0]}; it has {', '.join(known)}")
    top, base = depth_range(options, result)
    export = build_export(
        result, options.units, names, -math.inf if top is None else top, math.inf if base is None else base
    )
    write_export(export, options.output, inputs.input_files(options))
