"""Depths as arguments."""

from argparse import ArgumentParser

from echolith.cli.arguments import checked
from echolith.model.units import parse_quantity


def _depth(text: str) -> str:
    parse_quantity(text, "m")
    return text


def add_depth(parser: ArgumentParser, flag: str, purpose: str = "") -> None:
    form = "in the output's depth unit, or with its own: 1650m"
    parser.add_argument(flag, type=checked(_depth), metavar="DEPTH", help=purpose + form)


def add_depth_range(parser: ArgumentParser) -> None:
    add_depth(parser, "--top")
    add_depth(parser, "--base")
