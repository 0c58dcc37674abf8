"""The volumes of water, hydrocarbon and shale, stacked for the tracks."""

import numpy as np

from echolith.methods.reservoir.constants import GROUP
from echolith.methods.reservoir.pay import TOO_SHALY
from echolith.methods.reservoir.saturation import POROSITY_USED
from echolith.model.curve import Curve
from echolith.pipeline.context import Context
from echolith.pipeline.step import NoParameters, Step


def run(context: Context, parameters: NoParameters) -> None:
    context.hide()
    if (pores := context.computed(POROSITY_USED)) is None:
        return
    context.show(Curve("Pores", "v/v", context.depth, pores, description="The porosity that saturation used"))
    if (shale := context.derived("VSH")) is not None:
        stacked = np.minimum(pores + shale, 1)
        context.show(
            Curve("Pores and shale", "v/v", context.depth, stacked, description="The rest is matrix")
        )
    if (too_shaly := context.computed(TOO_SHALY)) is not None:
        description = "Beyond the shale cut-off, where no hydrocarbon is shaded"
        context.show(Curve("Too shaly", "", context.depth, too_shaly, description=description))


STEP = Step(
    "volumes",
    "Volumes",
    GROUP,
    run,
    inputs=("VSH",),
    equation="Matrix = 1 - porosity - VSH, and at least 0; hydrocarbon = porosity - BVW_CALC",
    assumptions="For the tracks alone. With a total porosity, the water in shale counts twice. "
    "No hydrocarbon is shaded beyond the shale cut-off, where organic matter and bound water mislead.",
    enabled=None,
    by_zone=False,
)
