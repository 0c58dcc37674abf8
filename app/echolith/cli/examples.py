"""`echolith examples`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from echolith.demo.files import write_examples


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="made if need be; no file is replaced")


def run(options: Namespace) -> None:
    print(*write_examples(options.folder), sep="\n")
