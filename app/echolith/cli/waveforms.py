"""`echolith waveforms`."""

from argparse import ArgumentParser, Namespace

from echolith.cli import inputs
from echolith.cli.arguments import add_output
from echolith.errors import InputError, ParameterError
from echolith.formats import EXPORT_SUFFIXES


def add_arguments(parser: ArgumentParser) -> None:
    add_output(parser, EXPORT_SUFFIXES)
    parser.add_argument(
        "--offsets", metavar="M,M", help="from the transmitter to each receiver, in the files' order"
    )
    parser.add_argument("--interval", metavar="US", help="the time between samples, if the file doesn't say")
    inputs.add_well(parser)


def run(options: Namespace) -> None:
    options.set += [
        f"waveforms.{name}={value}" for name in ("offsets", "interval") if (value := getattr(options, name))
    ]
    well = inputs.processed_well(options)
    result = well.done.result
    if missing := result.outcome("waveforms").missing or result.outcome("semblance").missing:
        if missing.ask:
            own = {"waveforms.offsets": "--offsets", "waveforms.interval": "--interval"}
            flags = [own.get(key, f"--set {key}") for key in missing.ask]
            raise ParameterError(f"{options.files[0]}: picking needs {missing} (see {', '.join(flags)})")
        raise InputError(options.files[0], "there are no waveforms in it")
    well.done.save(options.output)
    inputs.tell(options, well)
