"""Kinds of argument that several commands take."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable, Sequence
from pathlib import Path


def _listed(suffixes: Sequence[str]) -> str:
    *others, last = suffixes
    return f"{', '.join(others)} or {last}" if others else last


def ending_in(suffixes: Sequence[str]) -> Callable[[str], Path]:
    def output(text: str) -> Path:
        if Path(text).suffix.lower() not in suffixes:
            raise ArgumentTypeError(f"{text}: the name must end in {_listed(suffixes)}")
        return Path(text)

    return output


def add_output(parser: ArgumentParser, suffixes: Sequence[str]) -> None:
    purpose = f"a {_listed(suffixes)} file"
    parser.add_argument(
        "-o", "--output", required=True, type=ending_in(suffixes), metavar="OUT", help=purpose
    )


def checked(parse: Callable[[str], object]) -> Callable[[str], object]:
    """An argument type whose ValueError is shown with its own words."""

    def convert(text: str) -> object:
        try:
            return parse(text)
        except ValueError as cause:
            raise ArgumentTypeError(str(cause)) from None

    return convert
