"""The `echolith` command: picks the subcommand and turns errors into one line and a status."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from echolith import __version__
from echolith.errors import OUT_OF_MEMORY, EcholithError, ParameterError

COMMANDS = {
    "info": "header, curves and the load report",
    "process": "corrected and derived curves",
    "plot": "the log display as PDF, SVG or PNG",
    "report": "any report of the window, as a table or a picture",
    "checkshots": "average, smoothed, interval and complex velocities",
    "waveforms": "slownesses from full waveforms",
    "train": "a lithology model from labelled wells",
    "batch": "one recipe's curves for a folder of wells",
    "examples": "the synthetic files that the manual's tasks use",
}
BAD_INPUT, WRONG_USAGE, INTERRUPTED = 1, 2, 130


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(WRONG_USAGE, f"{self.prog}: {one_line(message)} (see {self.prog} --help)\n")


def one_line(text: str) -> str:
    """Text from a file can neither break the line nor steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def complain(message: object) -> None:
    print(f"echolith: {one_line(str(message))}", file=sys.stderr)


def parser_for(command: str | None) -> Parser:
    """Only the chosen command's module is imported, which keeps each one quick to start."""
    if command:
        parser = Parser(prog=f"echolith {command}", description=f"Gives {COMMANDS[command]}.")
    else:
        listing = "\n".join(f"  echolith {name:<11} {summary}" for name, summary in COMMANDS.items())
        parser = Parser(
            prog="echolith",
            description="Opens the window on wells or a project.",
            epilog=f"commands that need no display:\n{listing}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        parser.add_argument("--version", action="version", version=f"echolith {__version__}")
    module = import_module(f"echolith.cli.{command or 'window'}")
    module.add_arguments(parser)
    parser.set_defaults(run=module.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    command = words.pop(0) if words and words[0] in COMMANDS else None
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        options = parser_for(command).parse_intermixed_args(words)
        status: int = options.run(options) or 0
        sys.stdout.flush()
    except SystemExit as stop:
        return int(stop.code or 0)
    except EcholithError as error:
        complain(error)
        return WRONG_USAGE if isinstance(error, ParameterError) else BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # A reader such as `head` has had enough.
        _drop_output()
        return 0
    except MemoryError:
        complain(OUT_OF_MEMORY)
        return BAD_INPUT
    except OSError as error:
        complain(f"{error.filename or 'the command stopped'}: {error.strerror or error}")
        try:
            sys.stdout.flush()
        except OSError:
            _drop_output()
        return BAD_INPUT
    return status


def _drop_output() -> None:
    """Python would complain again when it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
