"""DT_FROM: what each sample of DT_COR is."""

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.sonic.recording import SLOWNESS_OUTPUTS, Recording, put_slowness
from echolith.model.codes import Origin, legend_of
from echolith.model.curve import SplicedCurve
from echolith.model.sampling import resample
from echolith.model.units import si_factor
from echolith.pipeline.context import Context
from echolith.pipeline.step import Output, Step

DT_FROM = Output("DT_FROM", "", f"Origin of DT_COR ({legend_of('DT_FROM')})", discrete=True)
# What a later step declares in order to call `replace_slowness`.
REPLACING_INPUTS = ("DT_COR", DT_FROM.name)
REPLACING_OUTPUTS = (*SLOWNESS_OUTPUTS, DT_FROM)
# s/m: a smaller change is rounding.
_ROUNDING = 1e-12


def replace_slowness(context: Context, rows: Flags, slowness: Floats, origin: Origin | Floats) -> None:
    """Gives DT_COR and VP this slowness at these rows, and DT_FROM this code. Call it once in a step."""
    merged = np.where(rows, slowness, context.need_derived("DT_COR", "a slowness log"))
    codes = np.where(rows, origin, context.need_derived(DT_FROM.name, "a slowness log"))
    put_slowness(context, merged)
    context.put(DT_FROM.name, np.where(np.isnan(merged), np.nan, codes))


def _recorded(context: Context) -> Floats | None:
    """The sonic before any edit or, in a file of transit times alone, the ΔT that they give."""
    if (sonic := context.source("sonic")) is None:
        recording = context.product(Recording)
        interval = recording.interval if recording else None
        return context.derived("DT_TT") if interval is None else interval
    raw = next((curve for curve in context.opened_well.curves if curve.name == sonic.name), None)
    if raw is None or raw.values is sonic.values or isinstance(sonic, SplicedCurve):
        return context.log("sonic")
    return resample(raw.depth, raw.values * si_factor(sonic.unit), context.depth)


def run(context: Context, _: object) -> None:
    context.hide()
    slowness = context.need_derived("DT_COR", "a slowness log")
    codes = np.full(len(slowness), float(Origin.CORRECTED))
    if (recorded := _recorded(context)) is not None:
        codes[np.abs(slowness - recorded) < _ROUNDING] = Origin.RECORDED
    if (skips := context.derived("SKIP")) is not None:
        codes[skips == 1] = Origin.REPAIRED
    context.put(DT_FROM.name, np.where(np.isnan(slowness), np.nan, codes))


STEP = Step(
    "origin",
    "Origin of the sonic",
    "Corrections",
    run,
    inputs=("DT_COR", "DT_TT", "SKIP", "sonic"),
    outputs=(DT_FROM,),
    equation=f"DT_FROM is {legend_of('DT_FROM')}",
    assumptions="A sample that differs from the recording, and is not a repaired skip, counts as corrected.",
    enabled=None,
    local=True,
)
