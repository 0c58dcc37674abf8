"""Flags the intervals where porosities part."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from echolith.arrays import Floats
from echolith.model.sampling import typical_step
from echolith.physics.conditioning import running_mean
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import curves, quantity
from echolith.pipeline.step import Missing, Output, Step

POROSITIES = ("PHIS_SH", "PHID_SH", "PHIN_SH", "PHI_REG")


@dataclass(frozen=True)
class AgreementParameters:
    curves: tuple[str, ...] = curves("Compare", ",".join(POROSITIES), "Porosities, compared pair by pair.")
    tolerance: float = quantity("Apart from", 0.06, "v/v", (0.005, 0.3), "A larger difference is flagged.")
    window: float = quantity(
        "Averaged over", 2, "m", (0, 20), "Tools see thin beds differently.", advanced=True
    )


def differences(depth: Floats, logs: Mapping[str, Floats], window: float) -> dict[tuple[str, str], Floats]:
    rows = round(window / typical_step(depth))
    return {(a, b): running_mean(logs[a] - logs[b], rows) for a, b in combinations(logs, 2)}


def run(context: Context, parameters: AgreementParameters) -> None:
    logs = {source: log for source in parameters.curves if (log := context.chosen(source)) is not None}
    if len(logs) < 2:
        raise Missing("two porosities")
    widest = np.fmax.reduce(np.abs(list(differences(context.depth, logs, parameters.window).values())))
    context.put("PHI_APART", np.where(np.isnan(widest), np.nan, widest > parameters.tolerance))


STEP = Step(
    "agreement",
    "Flag parting porosities",
    "Shale and porosity",
    run,
    AgreementParameters,
    outputs=(Output("PHI_APART", "", "Porosities disagree", discrete=True),),
    equation="Flag where the running mean of any pair's difference exceeds the tolerance",
    assumptions="Sonic above density points to loose or damaged rock, and below it to vugs; neutron below "
    "both to gas.",
    enabled=False,
    reports=("Porosity comparison",),
    local=True,
)
