"""Leaves out the rows where the logs do not see rock."""

from echolith.arrays import Floats, replaced
from echolith.pipeline.context import Context


def without_cased(log: Floats, cased: Floats | None) -> Floats:
    """The log without its cased rows, which show steel and cement rather than rock."""
    return log if cased is None else replaced(log, cased == 1)


def in_open_hole(context: Context, log: Floats | None) -> Floats | None:
    cased = context.derived("CASED")
    return None if log is None else without_cased(log, cased)
