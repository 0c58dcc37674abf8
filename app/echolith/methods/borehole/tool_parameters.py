"""What the user can say about the sonic tool."""

from dataclasses import dataclass

from echolith.physics.sonic.sonde import ABOVE, BELOW
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, quantity, switch

COMPENSATED = "compensated"
TWO_ELEMENT = "two-element"
THREE_ELEMENT = "three-element"
CASING = "casing"
SIDES = {"above": ABOVE, "below": BELOW}
HEADER_ITEMS = {"near_spacing": "SPAC1", "far_spacing": "SPAC2", "diameter": "TDIA", "eccentricity": "TECC"}


@dataclass(frozen=True)
class ToolParameters:
    type: str = choice(
        "Type", (AUTO, COMPENSATED, TWO_ELEMENT, THREE_ELEMENT), "On auto: told from the curves present."
    )
    near_spacing: float | None = quantity(
        "Near spacing", None, "m", (0.1, 6), "Transmitter to near receiver."
    )
    far_spacing: float | None = quantity("Far spacing", None, "m", (0.2, 7), "Transmitter to far receiver.")
    diameter: float | None = quantity("Diameter", None, "mm", (20, 200), "Outer diameter of the tool.")
    transmitter: str = choice(
        "Transmitter", (AUTO, *SIDES), "Its side of the receivers. The wrong one doubles the cavern error."
    )
    eccentricity: float | str | None = quantity(
        "Off centre",
        None,
        "mm",
        (0, 150),
        "Distance of the tool's axis from the hole's; casing measures it there.",
        words=(CASING,),
    )
    near_excess: float | None = quantity(
        "δT1",
        None,
        "us",
        (-100, 500),
        "T1 in casing, less 187 µs/m times its spacing.",
        advanced=True,
        of_one_well=True,
    )
    far_excess: float | None = quantity(
        "δT2",
        None,
        "us",
        (-100, 500),
        "T2 in casing, less 187 µs/m times its spacing.",
        advanced=True,
        of_one_well=True,
    )
    casing_bore: float | None = quantity(
        "Casing bore",
        None,
        "mm",
        (50, 1000),
        "Inner diameter of the casing that δT refers to.",
        advanced=True,
        of_one_well=True,
    )
    caliper_shift: float | None = quantity(
        "Caliper shift",
        None,
        "m",
        (-10, 10),
        "Added to the caliper's depths, for the sonic corrections.",
        advanced=True,
        of_one_well=True,
    )
    mud_correction: float | None = quantity(
        "Mud faster by",
        None,
        "m/s",
        (-500, 700),
        "Added to the mud velocity. On auto, caverns correct an assumed one.",
        advanced=True,
        of_one_well=True,
    )
    delay: float = quantity(
        "Delay", 0, "us", (-100, 200), "Time the electronics add to T1 and T2.", advanced=True
    )
    tilt: float = quantity("Tilt", 0, "deg", (0, 20), "Angle between tool and hole.", advanced=True)
    times_centred: bool = switch(
        "Times centred",
        False,
        "T1 and T2 were already moved to the middles of their spacings.",
        advanced=True,
    )


def tool_size(context: Context, parameters: ToolParameters, name: str) -> tuple[float, str] | None:
    """A length as the user gave it, or else as the header does, with the header's mnemonic."""
    given: float | None = getattr(parameters, name)
    return context.well.header_quantity("m", HEADER_ITEMS[name]) if given is None else (given, "")
