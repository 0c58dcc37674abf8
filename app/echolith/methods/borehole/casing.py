"""Casing that the logs themselves show."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats, runs_of
from echolith.methods.borehole.casing_evidence import SIGN_INPUTS, Sign, signs_of_casing
from echolith.methods.editing.runs import depth_text
from echolith.model.report import intervals_of
from echolith.physics.borehole.casing import reads_steel
from echolith.physics.borehole.collars import JOINTS, between_collars
from echolith.physics.conditioning import live
from echolith.pipeline.context import Context
from echolith.pipeline.remembered import Remembered

# These can't be logged through steel, so where they read, the hole was open at the time.
_OPEN_HOLE_LOGS = ("resistivity", "medium_resistivity", "flushed_resistivity", "density", "sp")
CASING_INPUTS = tuple(dict.fromkeys((*SIGN_INPUTS, "bond_amplitude", "collar_locator", *_OPEN_HOLE_LOGS)))
# mV. Well-bonded pipe still returns this; the idle channel of an open-hole sonic returns far less.
_LEAST_AMPLITUDE = 0.2
_MOST_LISTED = 4
# m. A sonic tool goes on reading steel for about its own length below a stated shoe.
_SAME_SHOE = 3.0


@dataclass(frozen=True, eq=False)
class Evidence:
    """`cause` says what shows casing in these rows."""

    rows: Flags
    cause: str


_logged = Remembered[tuple[list[Evidence], Flags]]()


def _bond_log(context: Context) -> Evidence | None:
    if (curve := context.source("bond_amplitude")) is None:
        return None
    amplitude = context.need_log("bond_amplitude")
    floor = _LEAST_AMPLITUDE if curve.unit == "mV" else 0.0
    rows = live(context.depth, amplitude) & (amplitude > floor)
    return Evidence(rows, f"{curve.name} is a cement bond log")


def _collars(context: Context) -> Evidence | None:
    if (curve := context.source("collar_locator")) is None:
        return None
    rows = between_collars(context.depth, context.need_log("collar_locator"))
    return Evidence(rows, f"{curve.name} shows casing collars")


def _widened(depth: Floats, rows: Flags, reach: float) -> Flags:
    wide = np.zeros(len(depth), dtype=bool)
    for start, end in zip(*runs_of(rows), strict=True):
        wide[slice(*np.searchsorted(depth, [depth[start] - reach, depth[end - 1] + reach]))] = True
    return wide


def _logged_open(context: Context) -> Flags:
    """A file may hold an open-hole run beside a later one in casing. Its sonic may be from either."""
    depth, rows = context.depth, np.zeros(len(context.depth), dtype=bool)
    for role in _OPEN_HOLE_LOGS:
        if (log := context.log(role)) is not None:
            rows |= live(depth, log)
    rows = _widened(depth, rows, JOINTS[1])
    sonic = context.log("sonic")
    return rows if sonic is None else rows & ~_widened(depth, reads_steel(depth, sonic), 1.0)


def _listed(context: Context, rows: Flags) -> str:
    spans = intervals_of(context.depth, rows)
    more = f" and {len(spans) - _MOST_LISTED} more intervals" if len(spans) > _MOST_LISTED else ""
    return ", ".join(depth_text(context.well, *span) for span in spans[:_MOST_LISTED]) + more


def _cased_hole_logs(context: Context) -> tuple[list[Evidence], Flags]:
    """What the logs made for casing show and, if they show any, the rows that were also logged open."""
    found = [own for find in (_bond_log, _collars) if (own := find(context)) and own.rows.any()]
    return found, _logged_open(context) if found else np.zeros(0, dtype=bool)


def casing_shown(context: Context, known: Flags, *, stated: bool) -> Flags:
    """The rows that were logged in casing. Warns if they go beyond those that are `known` to be cased.

    Beside a shoe that is `stated`, only steel itself counts.
    """
    depth, cased = context.depth, _logged_cased(context, known)
    signs = [sign for sign in signs_of_casing(context) if not stated or (sign.sure and sign.kind != "gamma")]
    for sign in sorted(signs, key=lambda sign: not sign.sure):
        rows = (depth >= sign.top) & (depth < sign.base)
        new = depth[rows & ~known & ~cased]
        if not len(new) or new[-1] - new[0] < _SAME_SHOE:
            continue
        if not sign.sure:
            _suspect(context, sign, rows)
            break
        cased |= rows
        context.warn(
            f"{sign.cause}. So {_listed(context, rows)} is taken as cased and is not interpreted as rock.",
            code="casing_found",
            where=rows,
            action="Drag the shoe if it is misplaced. If this is open hole, set the casing shoe to 0.",
            controls=("borehole.casing_shoe",),
        )
    return cased


def _suspect(context: Context, sign: Sign, rows: Flags) -> None:
    message = f"{sign.cause}, down to {depth_text(context.well, sign.base)}."
    if sign.kind == "caliper":
        context.note(f"{message} If so, set the shoe to caliper.", code="caliper_reads_casing", where=rows)
    elif sign.kind == "steel":
        context.warn(
            f"{message} No other log confirms casing, so it is interpreted as rock.",
            code="sonic_reads_steel",
            where=rows,
            action="If that is casing, set the shoe to steel. If it is rock, set the shoe to 0.",
            controls=("borehole.casing_shoe",),
        )
    else:
        context.warn(
            f"{message} It is interpreted as open hole, but through casing it gives too little shale.",
            code="gamma_may_be_cased",
            where=rows,
            action="Set the casing shoe: 0 for none.",
            controls=("borehole.casing_shoe",),
        )


def _logged_cased(context: Context, known: Flags) -> Flags:
    found, logged_open = _logged.get(context.well, None, lambda: _cased_hole_logs(context))
    if not found:
        return np.zeros(len(context.depth), dtype=bool)
    shown = np.logical_or.reduce([own.rows for own in found])
    causes = " and ".join(own.cause for own in found)
    if (both := shown & logged_open & ~known).any():
        context.warn(
            f"{causes}, but open-hole logs also read at {_listed(context, both)}, so that is taken as rock.",
            code="open_hole_beside_casing",
            where=both,
            action="If the logs there were run in casing, add it under Cased intervals.",
            controls=("borehole.casings",),
        )
    # The sensors of one tool string start and stop up to a joint apart.
    cased = _widened(context.depth, shown, JOINTS[1]) & ~logged_open
    if (cased & ~known).any():
        context.warn(
            f"{causes}, so {_listed(context, cased)} is taken as cased and is not interpreted as rock.",
            code="casing_logged",
            where=cased,
            action="If this is open hole, set the casing shoe: 0 for none.",
            controls=("borehole.casing_shoe",),
        )
    return cased
