"""Mud, bit size, casing and the quality of the hole."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from echolith.arrays import Flags, Floats, runs_of
from echolith.methods.borehole.bit_size import BIT_SIZES, by_depth, estimated_bit_size
from echolith.methods.borehole.casing import CASING_INPUTS, casing_shown
from echolith.methods.borehole.casing_evidence import signs_of_casing
from echolith.methods.borehole.mud import WATER_BASED_MUD, Mud
from echolith.methods.borehole.seabed import Seabed
from echolith.methods.borehole.tool_parameters import COMPENSATED, ToolParameters
from echolith.methods.editing.runs import depth_text
from echolith.model.display.figure import Changes
from echolith.model.display.marks import Mark
from echolith.model.runs import SHOE_ITEMS
from echolith.model.well import Well
from echolith.physics.borehole.casing import shoe_from_caliper
from echolith.physics.borehole.hole import bad_hole
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, quantity
from echolith.pipeline.rows import rows, with_row
from echolith.pipeline.step import Output, Step

_MUD_VELOCITIES = (1000, 2200)

# The share of the rows above a shoe that are cased. The rest are the ends of a run, not open hole.
_MOSTLY = 0.9
# m. A log that is all in casing has its shoe drawn this far below the last row.
_PAST_THE_END = 0.1
_STEEL_GREY = "#546e7a"
_SEA_BLUE = "#0277bd"


@dataclass(frozen=True)
class Section:
    top: float = quantity("From", 0, "m", (0, 12_000), "The depth at which this bit began.")
    bit_size: float | None = quantity("Bit size", None, "mm", BIT_SIZES, "It holds down to the next row.")


@dataclass(frozen=True)
class Casing:
    top: float = quantity("Top", 0, "m", (0, 12_000), "Of the casing or liner.")
    base: float | None = quantity("Shoe", None, "m", (0, 12_000), "Its lower end.")


@dataclass(frozen=True)
class BoreholeParameters:
    mud_velocity: float | None = quantity(
        "Mud velocity", None, "m/s", _MUD_VELOCITIES, "Speed of sound in the mud. Compensated logs ignore it."
    )
    bit_size: float | None = quantity(
        "Bit size",
        None,
        "mm",
        BIT_SIZES,
        "On auto: the bit size curve, else the header and the caliper.",
        of_one_well=True,
    )
    casing_shoe: float | str | None = quantity(
        "Casing shoe",
        None,
        "m",
        (0, 12_000),
        "Depth of the casing's end, or 0 for no casing. Rock above it is not interpreted.",
        words=("caliper", "steel"),
        of_one_well=True,
        by_zone=False,
    )
    seabed: float | None = quantity(
        "Seabed",
        None,
        "m",
        (0, 12_000),
        "Its measured depth, or 0 on land. On auto: from the header, else the checkshots.",
        of_one_well=True,
        by_zone=False,
    )
    sections: tuple[Section, ...] = rows(
        "Bits by depth",
        Section,
        "These win over every other source.",
        ("bit_size",),
        advanced=True,
        of_one_well=True,
        by_zone=False,
    )
    casings: tuple[Casing, ...] = rows(
        "Cased intervals",
        Casing,
        "Where the logs were run in casing, besides above the shoe.",
        ("base",),
        advanced=True,
        of_one_well=True,
        by_zone=False,
    )
    cavern_tolerance: float = quantity(
        "Cavern over", 25, "mm", (0, 300), "Hole this much wider than the bit is bad.", advanced=True
    )
    mud_cake_tolerance: float = quantity(
        "Mud cake over", 15, "mm", (0, 100), "Hole this much narrower than the bit is bad.", advanced=True
    )
    correction_tolerance: float = quantity(
        "Density correction over",
        0.15,
        "g/cm3",
        (0.01, 2),
        "A larger one, of either sign, is bad hole.",
        advanced=True,
    )


def run(context: Context, parameters: BoreholeParameters) -> None:
    if _crosses_mud(context):
        context.publish(Mud(1 / parameters.mud_velocity) if parameters.mud_velocity else _mud(context))
    else:
        context.leave_unused("mud_velocity")
    cased, shoe = context.overall(_casing)
    if shoe:
        _draggable(context, "borehole.casing_shoe", "casing shoe", shoe, _STEEL_GREY)
    _mark_strings(context, parameters.casings)
    if seabed := context.product(Seabed):
        _draggable(context, "borehole.seabed", "seabed", seabed.depth, _SEA_BLUE)
    caliper = context.log("caliper")
    if cased is not None:
        context.put("CASED", context.cut(cased))
    steel = np.zeros(len(context.depth), dtype=bool) if cased is None else context.cut(cased) == 1
    if parameters.bit_size is not None and not parameters.sections:
        bit_size: Floats | None = np.full(len(context.depth), parameters.bit_size)
    else:
        bit_size = context.overall(_bit_size, shoe)
        bit_size = None if bit_size is None else context.cut(bit_size)
    if bit_size is not None:
        context.put("BIT", bit_size)
    _flag_bad_hole(context, parameters, caliper, bit_size, steel)


def _flag_bad_hole(
    context: Context,
    parameters: BoreholeParameters,
    caliper: Floats | None,
    bit_size: Floats | None,
    steel: Flags,
) -> None:
    flags = []
    if (correction := context.log("density_correction")) is None:
        context.leave_unused("correction_tolerance")
    else:
        large = (np.abs(correction) > parameters.correction_tolerance) & ~steel
        flags.append(np.where(np.isnan(correction), np.nan, large))
        if large.any():
            context.note(
                f"{np.count_nonzero(large)} samples count as bad hole: the density correction is too large.",
                code="large_density_correction",
                where=large,
            )
    if caliper is None or bit_size is None:
        context.leave_unused("cavern_tolerance", "mud_cake_tolerance")
        result = "only the density correction flags bad hole" if flags else "bad hole can't be flagged"
        context.note(
            f"No {'caliper' if caliper is None else 'bit size'}, so {result}.", code="bad_hole_unknown"
        )
    else:
        bad = bad_hole(caliper, bit_size, parameters.cavern_tolerance, parameters.mud_cake_tolerance)
        bad[steel] = 0
        flags.append(bad)
        if measured := np.count_nonzero(np.isfinite(bad) & ~steel):
            context.note(
                f"{np.count_nonzero(bad == 1) / measured:.0%} of the open hole is out of gauge.",
                code="out_of_gauge",
                where=bad == 1,
            )
    if flags:
        context.put("BADHOLE", np.fmax.reduce(flags))


def _casing(context: Context) -> tuple[Floats | None, float | None]:
    """The flag of the cased rows, if anything is known of casing, and the shoe."""
    parameters = context.parameters(BoreholeParameters)
    if (seabed := context.product(Seabed)) and parameters.seabed is None:
        context.estimate("seabed", seabed.depth, seabed.source)
    shoe = _casing_shoe(context) if parameters.casing_shoe is None else parameters.casing_shoe
    caliper = context.log("caliper")
    if shoe == "steel":
        shoe = _shoe_from_steel(context)
        context.note(
            f"Shoe at {depth_text(context.well, shoe)}, where the sonic stops reading steel."
            if shoe
            else "The sonic shows no casing.",
            code="shoe_from_steel",
            where=context.depth < (shoe or -np.inf),
        )
    elif isinstance(shoe, str):
        shoe = None if caliper is None else shoe_from_caliper(context.depth, caliper)
        context.note(
            f"Shoe at {depth_text(context.well, shoe)}, where the caliper leaves its steady reading."
            if shoe
            else "The caliper shows no casing.",
            code="shoe_from_caliper",
            where=context.depth < (shoe or -np.inf),
        )
    cased = context.depth < (-np.inf if shoe is None else shoe)
    for casing in parameters.casings:
        cased |= (context.depth >= casing.top) & (context.depth < (casing.base or 0))
    # A casing size that is given at every depth is the last string's, not a sign of casing there.
    if (logged := context.log("casing")) is not None and not (logged > 0).all():
        cased |= logged > 0
    sea = np.zeros(len(cased), dtype=bool) if seabed is None else context.depth < seabed.depth
    if parameters.casing_shoe is None:
        shown = casing_shown(context, cased | sea, stated=shoe is not None)
        cased |= shown
        if (found := _shoe_shown(context.depth, shown, cased | sea)) and found > (shoe or 0):
            shoe = found
            context.estimate("casing_shoe", shoe, "the signs of casing in the logs")
        elif not found and shoe is None:
            _mark_strings(context, parameters.casings, _strings(context.depth, shown))
    cased |= sea
    return (cased.astype(float), shoe) if shoe is not None or cased.any() else (None, None)


def _shoe_shown(depth: Floats, shown: Flags, cased: Flags) -> float | None:
    """The base of the casing that the logs show, unless open hole lies above it."""
    if not shown.any():
        return None
    beyond = len(shown) - int(shown[::-1].argmax())
    if cased[:beyond].mean() < _MOSTLY:
        return None
    return float(depth[beyond]) if beyond < len(depth) else float(depth[-1]) + _PAST_THE_END


def _strings(depth: Floats, shown: Flags) -> tuple[Casing, ...]:
    edges = np.append(depth, depth[-1] + _PAST_THE_END)
    return tuple(
        Casing(float(edges[top]), float(edges[base])) for top, base in zip(*runs_of(shown), strict=True)
    )


def _mark_strings(context: Context, typed: tuple[Casing, ...], found: tuple[Casing, ...] = ()) -> None:
    """The shoes of cased intervals. Moving one that was `found` makes them all the user's own."""
    casings = (*typed, *found)

    def moved(index: int, to: float | None = None) -> Changes:
        top = casings[index].top
        own = None if to is None else Casing(top, max(round(to, 2), top))
        settled = {"borehole.casing_shoe": 0.0} if found else {}
        return {"borehole.casings": with_row(casings, index, own), **settled}

    for index in range(len(typed) if found else 0, len(casings)):
        change, base = partial(moved, index), casings[index].base or 0.0
        context.mark(Mark("line", base, None, "casing shoe", (), _STEEL_GREY, change, change))


def _draggable(context: Context, key: str, label: str, depth: float, colour: str) -> None:
    """Taking the line away sets its depth to 0, which says that there is none."""

    def moved(to: float = 0.0) -> Changes:
        return {key: max(round(to, 2), 0.0)}

    context.mark(Mark("line", depth, None, label, (), colour, moved, moved))


def _crosses_mud(context: Context) -> bool:
    """Whether the sonic tool is one whose path through the mud has to be taken out."""
    if (kind := context.parameters(ToolParameters).type) != AUTO:
        return kind != COMPENSATED
    return any(context.source(role) is not None for role in ("near_time", "far_time"))


def _shoe_from_steel(context: Context) -> float | None:
    steel = (sign for sign in signs_of_casing(context) if sign.kind == "steel")
    return next((sign.base for sign in steel), None)


def _mud(context: Context) -> Mud:
    stated = context.well.header_quantity("m/s", "VMUD", "MUDV")
    if stated and _MUD_VELOCITIES[0] <= stated[0] <= _MUD_VELOCITIES[1]:
        context.estimate("mud_velocity", stated[0], f"{stated[1]} in the header")
        return Mud(1 / stated[0])
    context.estimate("mud_velocity", WATER_BASED_MUD, "assumed: water-based mud")
    return Mud(1 / WATER_BASED_MUD, assumed=True)


def header_shoe(well: Well) -> tuple[float, str] | None:
    """Its depth, and the line that gives it."""
    stated = well.header_quantity("m", *SHOE_ITEMS)
    if stated is None and not well.runs:
        strings = (well.header_quantity("m", f"CBL{n}", f"CBD{n}") for n in range(1, 5))
        stated = max(filter(None, strings), default=None)
    return stated


def _casing_shoe(context: Context) -> float | None:
    if (stated := header_shoe(context.well)) is None:
        return None
    if not (context.depth >= stated[0]).any():
        context.warn(
            f"{stated[1]} in the header puts the casing shoe below the whole log, so it is not used.",
            code="shoe_below_log",
            action="If part of the log is in casing, set the shoe.",
            controls=("borehole.casing_shoe",),
        )
        return None
    context.estimate("casing_shoe", stated[0], f"{stated[1]} in the header")
    return stated[0]


def stated_bit_size(context: Context) -> Floats | None:
    """For an earlier step, in a well without a caliper. This step reports where the size came from."""
    parameters = context.parameters(BoreholeParameters)
    if parameters.bit_size is not None and not parameters.sections:
        return np.full(len(context.depth), parameters.bit_size)
    sizes = _bit_size(context, None)
    context.outcome.estimates.pop("bit_size", None)
    return sizes


def _bit_size(context: Context, shoe: float | None) -> Floats | None:
    if typed := context.parameters(BoreholeParameters).sections:
        return by_depth(context, sorted((row.top, row.bit_size or 0.0) for row in typed))
    return context.settled(estimated_bit_size, shoe)


STEP = Step(
    "borehole",
    "Borehole",
    "Tool and borehole",
    run,
    BoreholeParameters,
    inputs=("bit_size", "casing", "density_correction", *CASING_INPUTS),
    outputs=(
        Output("BIT", "mm", "Bit size used"),
        Output("BADHOLE", "", "Cavern, mud cake or large density correction", discrete=True),
        Output("CASED", "", "In casing or above the seabed", discrete=True),
    ),
    equation="Bad hole where caliper - bit > cavern tolerance, or bit - caliper > mud cake tolerance, "
    "or the density correction exceeds its tolerance",
    assumptions="The hole is round. An estimated bit size is a standard one and never grows with depth.",
    enabled=None,
    local=True,
)
