"""The part of cycle-skip repair that checks a compensated log against the well's other logs."""

import numpy as np

from echolith.arrays import Flags, Floats, runs_of
from echolith.methods.editing.edit_rows import sonic_settled_by_hand
from echolith.methods.sonic.recording import need_recording
from echolith.physics.log_prediction import matching_rows
from echolith.physics.sonic.bed_evidence import LIGHTER_THAN_SALT, OtherLogs, other_logs
from echolith.physics.sonic.skips import Skips, allowed_by_density
from echolith.physics.sonic.smoothed_skips import Expectation, expect, find_suspects, impossible, mended
from echolith.pipeline.context import Context

ROLES = ("density", "neutron", "resistivity", "gamma", "caliper")
INPUTS = (*ROLES, "CASED")


def _in_open_hole(context: Context, values: Floats) -> Floats:
    cased = context.derived("CASED")
    return values if cased is None else np.where(cased == 1, np.nan, values)


def _evidence(context: Context) -> tuple[OtherLogs, Expectation]:
    sampling = need_recording(context).sampling
    logs = {role: _in_open_hole(context, log) for role in ROLES if (log := context.log(role)) is not None}
    others = other_logs(sampling, **logs)
    slowness = _in_open_hole(context, context.need_derived("DT_COR", "a slowness log"))
    others = others.part(matching_rows(sampling, slowness, others.predictors()))
    return others, expect(sampling, slowness, others)


def _without_runs(faults: Flags, spared: Flags) -> Flags:
    """Leaves out each run of which half or more is spared. No run is repaired in part."""
    left = faults.copy()
    for start, end in zip(*runs_of(faults), strict=True):
        left[start:end] = 2 * np.count_nonzero(spared[start:end]) < end - start
    return left


def repair_compensated(
    context: Context,
    slowness: Floats,
    allowed: Flags,
    abrupt: Skips,
    *,
    height: float,
    length: float,
    keep_beds: bool,
) -> Flags:
    """Repairs in place, among the allowed samples, and says which.

    `abrupt` spikes are too sharp for rock, so they are faults even where no other log can tell.
    """
    sampling, rock = need_recording(context).sampling, _in_open_hole(context, slowness.copy())
    others, whole = context.overall(_evidence)
    others = others.part(context.window.rows) if context.window else others
    expected = Expectation(context.cut(whole.slowness), context.cut(whole.scatter))
    found = find_suspects(sampling, rock, expected, others, height, length)
    allowed = allowed & np.isfinite(rock)
    faults, beds = (found.faults | abrupt.flags) & allowed, found.beds
    density = context.log("density")
    if density is None and not np.isfinite(others.logs).any():
        context.leave_unused("keep_beds")
    elif keep_beds:
        if density is not None:
            # The match in shape overrules this cruder test, except in rock too light to show a contrast.
            open_to_doubt = (~found.faults | (density < LIGHTER_THAN_SALT)) & ~impossible(rock)
            beds = beds | (allowed_by_density(sampling, slowness, abrupt, density) & open_to_doubt)
        faults = _without_runs(faults, beds)
    else:
        faults |= beds & allowed
    slowness[faults] = mended(sampling, rock, expected.slowness, faults)
    kept = allowed & ~faults & ~sonic_settled_by_hand(context)
    _report(context, beds & kept, found.undecided & kept, impossible(rock) & kept)
    return faults


def _report(context: Context, beds: Flags, undecided: Flags, beyond: Flags) -> None:
    if count := np.count_nonzero(beds):
        context.note(
            f"{count} samples that stand out are kept: the other logs show thin beds there.",
            code="thin_beds_kept",
            where=beds,
        )
    if count := np.count_nonzero(undecided):
        context.warn(
            f"{count} samples that stand out are kept, but may be skips: "
            "the logs that could tell are missing or washed out.",
            code="undecided",
            where=undecided,
            action="Look at these depths, and disqualify the sonic where it is not rock.",
            controls=("skips.spike_height", "curves.roles"),
        )
    if count := np.count_nonzero(beyond):
        context.warn(
            f"{count} samples are faster or slower than any rock, over too long a stretch to repair.",
            code="beyond_rock",
            where=beyond,
            action="Check the sonic's unit, or disqualify it at these depths.",
            controls=("skips.longest_skip",),
        )
