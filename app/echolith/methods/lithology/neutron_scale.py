"""The matrix scale of the neutron log. Everything that computes with that log reads it through here."""

from collections.abc import Callable
from functools import partial

import numpy as np

from echolith.arrays import Floats
from echolith.model.curve import Curve
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO

LIMESTONE = "limestone"
SCALES = (LIMESTONE, "sandstone", "dolomite")
CONVERTED = "PHIN_LS"
NEUTRON_INPUTS = ("neutron", CONVERTED)

Find = Callable[[str], Floats | None]


def scale_of(curve: Curve | None, chosen: str = AUTO) -> tuple[str, str]:
    """The scale, and where it came from."""
    if chosen != AUTO:
        return chosen, "as set"
    if curve is not None and curve.matrix in SCALES:
        return curve.matrix, f"as the file states for {curve.name}"
    return LIMESTONE, "assumed: the file states no scale"


def on_limestone_scale(find: Find, source: str) -> Floats | None:
    """What `find` gives for a role or a derived curve, but the neutron in limestone units."""
    values = find(source)
    if source != "neutron" or values is None or (converted := find(CONVERTED)) is None:
        return values
    # A zone may have a scale of its own, and then only that zone is converted.
    return np.where(np.isnan(converted), values, converted)


def _in_context(context: Context, source: str) -> Floats | None:
    return context.derived(source) if source.isupper() else context.log(source)


def scaled_log(context: Context, source: str) -> Floats | None:
    """The same for a step, which declares `NEUTRON_INPUTS`."""
    return on_limestone_scale(partial(_in_context, context), source)
