"""The part of cycle-skip repair that checks a compensated log against the well's other logs."""

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.sonic.recording import need_recording
from echolith.physics.sonic.bed_evidence import OtherLogs, other_logs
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
    return others, expect(sampling, slowness, others)


def repair_compensated(
    context: Context, slowness: Floats, allowed: Flags, abrupt: Flags, height: float, length: float, keep: bool
) -> Flags:
    """Repairs in place, among the allowed samples, and says which. `keep` spares the beds.

    `abrupt` spikes are too sharp for rock, so they are faults unless another log shows a bed.
    """
    sampling, rock = need_recording(context).sampling, _in_open_hole(context, slowness.copy())
    others, whole = context.overall(_evidence)
    others = others.part(context.window.rows) if context.window else others
    expected = Expectation(context.cut(whole.slowness), context.cut(whole.scatter))
    found = find_suspects(sampling, rock, expected, others, height, length, abrupt)
    allowed = allowed & np.isfinite(rock)
    faults = (found.faults if keep else found.faults | found.beds | abrupt) & allowed
    slowness[faults] = mended(sampling, rock, expected.slowness, faults)
    kept = allowed & ~faults
    _report(context, found.beds & kept, found.undecided & kept, impossible(rock) & kept)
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
