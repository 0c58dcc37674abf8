"""How the steps after Rebuild take its predictions, and say so."""

import numpy as np

from echolith.arrays import Floats
from echolith.model.codes import Origin
from echolith.pipeline.context import Context

INPUTS = ("DT_FROM", "RHOB_PRED")


def completed_density(context: Context) -> Floats | None:
    """The density log, with RHOB_PRED where it is missing."""
    log, predicted = context.log("density"), context.derived("RHOB_PRED")
    if predicted is None:
        return log
    return predicted if log is None else np.where(np.isnan(log), predicted, log)


def _has_rebuilt_sonic(context: Context) -> bool:
    origin = context.derived("DT_FROM")
    return origin is not None and bool((origin == Origin.REBUILT).any())


def _has_predicted_density(context: Context) -> bool:
    log, predicted = context.log("density"), context.derived("RHOB_PRED")
    return predicted is not None and (log is None or bool((np.isnan(log) & np.isfinite(predicted)).any()))


def sonic_label(context: Context) -> str:
    """The end of the description of a curve that comes from the sonic."""
    rebuilt = context.overall(_has_rebuilt_sonic)
    return f"; from a predicted sonic where DT_FROM is {Origin.REBUILT.value}" if rebuilt else ""


def density_label(context: Context) -> str:
    """The same for one that comes from `completed_density`."""
    return "; density is predicted where it was not logged" if context.overall(_has_predicted_density) else ""
