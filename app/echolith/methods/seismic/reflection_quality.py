"""What can make a reflection that is not in the rock."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags
from echolith.methods.editing.splice import Composite
from echolith.model.sampling import nearest_rows
from echolith.pipeline.context import Context

INPUTS = ("BADHOLE", "SKIP", "BIT", "caliper")
SPLICE = "splice"
_SPLICED = ("sonic", "near_time", "far_time", "density")


@dataclass(frozen=True, eq=False)
class Doubts:
    """The samples that each cause touches."""

    causes: dict[str, Flags]

    @classmethod
    def of(cls, context: Context) -> "Doubts":
        flags = {"washout": context.derived("BADHOLE"), "repaired skip": context.derived("SKIP")}
        causes = {cause: flag == 1 for cause, flag in flags.items() if flag is not None}
        caliper, bit = context.log("caliper"), context.derived("BIT")
        if "washout" in causes and caliper is not None and bit is not None:
            # Mud cake is bad hole too, but it doesn't disturb the sonic.
            causes["washout"] &= caliper > bit
        composite = context.product(Composite)
        causes[SPLICE] = np.zeros(len(context.depth), dtype=bool)
        if seams := [depth for depth, role in (composite.seams if composite else ()) if role in _SPLICED]:
            causes[SPLICE][nearest_rows(context.depth, np.array(seams))] = True
        return cls(causes)

    @property
    def samples(self) -> Flags:
        return np.asarray(np.logical_or.reduce(list(self.causes.values())))
