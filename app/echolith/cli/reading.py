"""Options that override what a file says, or tell a reader what it can't know."""

from argparse import ArgumentParser, Namespace

from echolith.cli.arguments import checked
from echolith.formats import ReadOptions
from echolith.formats.options import TableOptions

LOG = "log"
# Each is a flag of its own, and a prefix for the options below.
TABLES = {
    "tops": "horizons, which also define the zones",
    "checkshots": "a velocity survey",
    "survey": "a deviation survey",
    "core": "core plugs",
    "wavelet": "a wavelet for the synthetic",
}


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.rpartition("=")
    if not equals:
        raise ValueError(f"'{text}' has no =")
    return name.strip(), value.strip()


def _depths(text: str) -> tuple[float, float]:
    first, _, step = text.partition(",")
    return float(first), float(step)


def add_reading(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(
        "reading",
        f"For another table, start the value with {', '.join(f'{kind}:' for kind in TABLES)}",
    )
    group.add_argument("--encoding", help="of every file: utf-8, cp1250, cp1251, cp866, koi8-r...")
    group.add_argument(
        "--depth-unit", choices=("m", "ft"), help="the unit that the log's depths are really in"
    )
    group.add_argument(
        "--depths", type=checked(_depths), metavar="FIRST,STEP", help="of a NumPy array's rows"
    )
    group.add_argument("--part", action="append", default=[], metavar="KEY", help="a frame, as info lists it")
    group.add_argument("--sheet", action="append", default=[], metavar="NAME", help="a workbook's sheet")
    for flag, form, purpose in (
        ("--column", "ROLE=COLUMN", "which column of a table, by name or number, has a role"),
        ("--unit", "COLUMN=UNIT", "the unit that a curve or column is really in"),
    ):
        group.add_argument(flag, action="append", default=[], type=checked(_pair), metavar=form, help=purpose)


def _meant_for(kind: str, main: bool, text: str) -> str | None:
    prefix, _, rest = text.partition(":")
    if prefix in TABLES and rest:
        return rest if prefix == kind else None
    return text if main else None


def read_options(options: Namespace, kind: str = LOG, *, main: bool = True) -> ReadOptions:
    columns, units = (
        tuple((own, value) for name, value in pairs if (own := _meant_for(kind, main, name)))
        for pairs in (options.column, options.unit)
    )
    sheet = next(filter(None, (_meant_for(kind, main, name) for name in options.sheet)), "")
    return ReadOptions(
        encoding=options.encoding,
        depth_unit=options.depth_unit if main else None,
        units=units if kind == LOG else (),
        parts=tuple(options.part) if main else (),
        depths=options.depths,
        well=getattr(options, "well", None) if kind == LOG else None,
        table=TableOptions(sheet, columns, units),
    )
