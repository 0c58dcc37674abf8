"""Makes the user's edits of the sonic. They come after every correction, so that none undoes them.

An interval of another log is rebuilt here too, now that the good hole is known.
"""

import numpy as np

from echolith.methods.editing.edit_rows import ADJUSTING, edits_in_force
from echolith.methods.mending.hand_edits import differing, edited, waits, with_edit_made
from echolith.methods.mending.rebuilding import INPUTS
from echolith.methods.sonic.origin import REPLACING_INPUTS, REPLACING_OUTPUTS, replace_slowness
from echolith.model.codes import Origin
from echolith.model.curve import Curve
from echolith.model.units import si_factor
from echolith.pipeline.context import Context
from echolith.pipeline.step import Output, Step

_UNIT = "us/m"
_ORIGINS = {"rebuild": Origin.REBUILT, "keep": Origin.RECORDED}


def run(context: Context, _: object) -> None:
    every = edits_in_force(context)
    edits = [(index, edit) for index, edit in enumerate(every) if waits(context.well, every, index)]
    if not edits:
        return context.hide()
    depth, slowness = context.depth, context.derived("DT_COR")
    log = None if slowness is None else Curve("DT_COR", _UNIT, depth, slowness / si_factor(_UNIT), "sonic")
    well, origins = context.well, np.full(len(depth), np.nan)
    for index, edit in edits:
        if not edit.is_of_sonic(well):
            well = with_edit_made(context, well, edit, index)
        elif (new := edited(context, well, log, edit, index)) and log:
            rows = differing(log, new) if edit.action in ADJUSTING else edit.rows_of(depth)
            # A slowness from transit times alone is no recording, so it keeps the origin that it had.
            from_times = edit.action == "keep" and well.by_role("sonic") is None
            origins[rows] = np.nan if from_times else _ORIGINS.get(edit.action, Origin.EDITED_BY_HAND)
            log = new
    if well is not context.well:
        context.put_well(well)
    touched = np.isfinite(origins)
    if log is None or not touched.any():
        return
    replace_slowness(context, touched, log.values * si_factor(_UNIT), origins)
    if (skips := context.derived("SKIP")) is not None:
        context.put("SKIP", np.where(touched, np.where(np.isnan(log.values), np.nan, 0.0), skips))


STEP = Step(
    "sonic_edits",
    "Sonic edits and rebuilt intervals",
    "Corrections",
    run,
    inputs=tuple(dict.fromkeys((*REPLACING_INPUTS, "SKIP", *INPUTS))),
    outputs=(*REPLACING_OUTPUTS, Output("SKIP", "", "Cycle skip or spike", discrete=True)),
    equation="The sonic's rows of Edits by hand, made to DT_COR in order",
    assumptions="No correction or repair follows an edit.",
    enabled=None,
    by_zone=False,
)
