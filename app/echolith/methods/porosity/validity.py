"""Where a porosity from one log means something."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats, replaced
from echolith.methods.lithology.matrix import matrix_of
from echolith.pipeline.context import Context

_LIKELY = 0.5  # probability; more likely than not


def in_carbonate(context: Context) -> Flags:
    matrix = matrix_of(context)
    return np.zeros(len(context.depth), dtype=bool) if matrix is None else matrix.carbonate > _LIKELY


def in_bad_hole(context: Context) -> Flags:
    flag = context.derived("BADHOLE")
    return np.zeros(len(context.depth), dtype=bool) if flag is None else flag == 1


@dataclass(frozen=True, eq=False)
class Invalid:
    """Rows where a log gives no porosity. `place` completes "PHID_SH is not given ..."."""

    rows: Flags
    code: str
    place: str


def not_porous(context: Context) -> Invalid:
    place = "in evaporites and coal, where the logs read the mineral and not pores"
    matrix = matrix_of(context)
    rows = np.zeros(len(context.depth), dtype=bool) if matrix is None else matrix.non_porous > _LIKELY
    return Invalid(rows, "not_porous", place)


def put_valid(context: Context, name: str, values: Floats, *faults: Invalid, typed: str = "") -> None:
    """Gives a curve without its invalid rows, and says where they are.

    `typed` is the key of its shale point if the user set that. The curve is then whole, with a warning.
    """
    for fault in faults:
        if not (where := fault.rows & np.isfinite(values)).any():
            continue
        if typed:
            context.warn(
                f"{name} is not valid {fault.place}. It is given because its shale point is typed.",
                code=f"kept_{fault.code}",
                where=where,
                action="Disregard it there, or set the shale point to auto.",
                controls=(typed,),
            )
        else:
            context.note(f"{name} is not given {fault.place}.", code=fault.code, where=where)
            values = replaced(values, where)
    context.put(name, values)
