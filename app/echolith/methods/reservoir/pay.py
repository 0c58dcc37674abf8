"""Net reservoir and pay, from cut-offs."""

from dataclasses import dataclass

import numpy as np

from echolith.methods.reservoir.constants import GROUP
from echolith.methods.reservoir.saturation import POROSITY_USED, SaturationParameters, porosity_name
from echolith.model.display.layout import CurveStyle, Track
from echolith.model.sampling import sample_edges
from echolith.physics.reservoir.net_pay import Cutoffs, net_and_pay
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import curves, quantity
from echolith.pipeline.step import Missing, Output, Step

SHALE_USED = "pay shale"
TOO_SHALY = "pay too shaly"
NEEDS_SATURATION = "water saturation: switch it on and give Rw"


@dataclass(frozen=True)
class PayParameters:
    porosity_cutoff: float = quantity("Porosity cut-off", 0.1, "v/v", (0, 1), "Net has at least this.")
    shale_cutoff: float = quantity(
        "Shale cut-off", 0.5, "v/v", (0, 1), "Net has at most this. At 1, no shale volume is needed."
    )
    saturation_cutoff: float = quantity(
        "Saturation cut-off", 0.5, "v/v", (0, 1), "Pay is net with at most this water saturation."
    )
    least_thickness: float = quantity(
        "Least thickness", 0, "m", (0, 10), "Thinner beds of net or pay, along the hole, don't count."
    )
    shale: tuple[str, ...] = curves(
        "Shale volume", "VSH", "The curve that the shale cut-off applies to.", several=False, advanced=True
    )


def run(context: Context, parameters: PayParameters) -> None:
    saturation = context.need_derived("SW_CALC", NEEDS_SATURATION)
    porosity = context.need_derived(POROSITY_USED, NEEDS_SATURATION)
    shale_name = parameters.shale[0] if parameters.shale else "VSH"
    shale = context.chosen(shale_name)
    if shale is None and parameters.shale_cutoff < 1:
        raise Missing(f"the shale volume {shale_name}, or a shale cut-off of 1", ("pay.shale_cutoff",))
    shale = porosity * np.nan if shale is None else shale
    cutoffs = Cutoffs(
        parameters.porosity_cutoff,
        parameters.shale_cutoff,
        parameters.saturation_cutoff,
        parameters.least_thickness,
    )
    net, pay = net_and_pay(porosity, shale, saturation, sample_edges(context.depth), cutoffs)
    context.put("IS_NET", net)
    context.put("IS_PAY", pay)
    context.put(SHALE_USED, shale.copy())
    context.put(TOO_SHALY, (shale > parameters.shale_cutoff).astype(np.float64))
    if (undecided := np.isnan(pay) & (net != 0) & np.isfinite(porosity)).any():
        context.warn(
            "Rock with a porosity lacks a saturation or a shale volume, so it may be pay that isn't counted.",
            code="undecided",
            where=undecided,
            action="Fill the gaps in the logs, or read the summary's pay as a least value.",
        )
    pores = porosity_name(context.parameters(SaturationParameters))
    # The interpretation layout shows the same porosity as Pores.
    context.draw_level("porosity_cutoff", pores, "Pores")
    context.draw_level("shale_cutoff", shale_name)
    context.draw_level("saturation_cutoff", "SW_CALC")
    context.offer_tracks(
        Track("Porosity cut-off", width=0.7, curves=(CurveStyle(pores, 0.5, 0, "v/v"),)),
        Track("Shale cut-off", width=0.7, curves=(CurveStyle(shale_name, 0, 1, "v/v"),)),
        Track("Saturation cut-off", width=0.7, curves=(CurveStyle("SW_CALC", 1, 0, "v/v"),)),
        Track("Net", width=0.3, curves=(CurveStyle("IS_NET"),)),
        Track("Pay", width=0.3, curves=(CurveStyle("IS_PAY"),)),
    )


STEP = Step(
    "pay",
    "Net and pay",
    GROUP,
    run,
    PayParameters,
    inputs=("SW_CALC", POROSITY_USED),
    outputs=(
        Output("IS_NET", "", "Net reservoir", discrete=True),
        Output("IS_PAY", "", "Net pay", discrete=True),
    ),
    equation="Net: porosity >= its cut-off and shale <= its cut-off. Pay: net, and Sw <= its cut-off",
    assumptions="The porosity is the one that saturation used. Where an input is missing, so is the flag.",
    enabled=None,
    reports=("Reservoir summary", "Cut-off sensitivity"),
    passes=(SHALE_USED, TOO_SHALY),
    local=True,
)
