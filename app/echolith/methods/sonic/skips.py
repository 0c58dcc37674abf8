"""Cycle-skip repair."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.borehole.tool_parameters import COMPENSATED
from echolith.methods.editing.edit_rows import sonic_settled_by_hand
from echolith.methods.sonic.compensated_skips import INPUTS, repair_compensated
from echolith.methods.sonic.recording import (
    AS_PUBLISHED,
    DT_T1,
    DT_T2,
    SLOWNESS_OUTPUTS,
    Recording,
    need_recording,
    put_slowness,
)
from echolith.methods.sonic.repaired_times import RepairedTimes
from echolith.methods.waveforms.picks import CURVES, P
from echolith.physics.sonic.skips import spikes
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import choice, quantity, switch
from echolith.pipeline.step import Missing, Output, Step

# A steady difference between T1 and ΔT above this, in s/m, points to a wrong setting.
_NOTABLE_BIAS = 8e-6
_NOTABLE_SHARE = 0.15


@dataclass(frozen=True)
class SkipParameters:
    rule: str = choice(
        "Rule",
        ("comparison", AS_PUBLISHED),
        "As published: any ΔT over a fixed limit is a skip.",
        advanced=True,
    )
    limit: float = quantity(
        "Fixed limit", 400, "us/m", (150, 1000), "As published: the slowest real rock.", advanced=True
    )
    limit_below: float = quantity(
        "Limit below",
        400,
        "m",
        (0, 12_000),
        "As published: the depth from which the limit holds.",
        advanced=True,
        of_one_well=True,
    )
    tolerance: float = quantity(
        "Least skip",
        30,
        "us/m",
        (5, 300),
        "In T1 or T2: the least that a period adds to ΔT over a 0.5 m base.",
        advanced=True,
    )
    spike_height: float = quantity(
        "Spike height", 40, "us/m", (5, 300), "Without T1: the least height of a spike or a skip."
    )
    spike_width: float = quantity(
        "Spike width", 1.0, "m", (0.1, 5), "Without T1: the longest abrupt spike.", advanced=True
    )
    longest_skip: float = quantity(
        "Longest skip", 5.0, "m", (0.1, 7), "On a compensated log: anything longer is a bed.", advanced=True
    )
    keep_beds: bool = switch(
        "Keep thin beds", True, "On a compensated log, keep a spike where the other logs show a bed."
    )


def run(context: Context, parameters: SkipParameters) -> None:
    if (sonic := context.well.by_role("sonic")) and sonic.name == CURVES[P]:
        raise Missing("a recorded sonic log; picks from waveforms don't skip cycles")
    recording = need_recording(context)
    slowness = context.need_derived("DT_COR", "a slowness log")
    repaired = slowness.copy()
    earlier = context.derived("SKIP")
    # The four-channel step has better evidence, so its verdict stands wherever it gave one.
    settled = np.zeros(len(slowness), dtype=bool) if earlier is None else np.isfinite(earlier)
    if parameters.rule == AS_PUBLISHED:
        context.leave_unused("tolerance", "spike_height", "spike_width", "longest_skip", "keep_beds")
        flags = _over_limit(context, recording, repaired, ~settled, parameters)
        reason = "ΔT is over the fixed limit"
    else:
        context.leave_unused("limit", "limit_below")
        flags, reason = _by_comparison(context, recording, repaired, ~settled, parameters)
    kept = sonic_settled_by_hand(context, ("keep",))
    repaired[kept] = slowness[kept]
    flags = flags & ~sonic_settled_by_hand(context)
    known = flags | np.isfinite(slowness)
    context.put("SKIP", np.where(known, flags if earlier is None else flags | (earlier == 1), np.nan))
    put_slowness(context, repaired)
    if count := np.count_nonzero(flags):
        share = count / np.count_nonzero(known)
        samples = "samples" if earlier is None else "samples that the four channels don't cover"
        context.note(f"{count} {samples} ({share:.1%}) replaced: {reason}.", code="replaced", where=flags)
        if share > _NOTABLE_SHARE:
            context.warn(
                "That is a large share.",
                code="large_share",
                where=flags,
                action="Check the tool's spacings, and whether the hole is cased.",
                controls=("tool.near_spacing", "tool.far_spacing", "borehole.casing_shoe"),
            )
    elif earlier is not None and (count := np.count_nonzero(earlier == 1)):
        context.note(
            f"No skips besides the {count} samples that the four-channel step repaired.", code="none"
        )
    else:
        context.note("No skips found.", code="none")


def _over_limit(
    context: Context, recording: Recording, slowness: Floats, allowed: Flags, parameters: SkipParameters
) -> Flags:
    """Gives each flagged sample, in place, the least of ΔT and the slownesses from T1 and T2."""
    recorded = slowness if recording.interval is None else recording.interval
    flags = allowed & (recorded > parameters.limit) & (context.depth > parameters.limit_below)
    others = [log for name in ("DT_T1", "DT_T2") if (log := context.derived(name)) is not None]
    if others and recording.interval is not None:
        slowness[flags] = np.fmin.reduce([log[flags] for log in (slowness, *others)])
    elif flags.any():
        slowness[flags] = np.nan
        context.warn(
            "There is no second channel to take a slowness from, so flagged samples are left blank.",
            code="left_blank",
            where=flags,
            action="If these readings are real, raise the limit.",
            controls=("skips.limit", "skips.rule"),
        )
    return flags


def _by_comparison(
    context: Context, recording: Recording, slowness: Floats, allowed: Flags, parameters: SkipParameters
) -> tuple[Flags, str]:
    """Repairs in place, and says where and why."""
    flags, unchecked = np.zeros(len(slowness), dtype=bool), allowed & np.isfinite(slowness)
    reason = "they jump away from their neighbours and back"
    if recording.kind == COMPENSATED:
        reason = "they stand out from the rock around, and no other log shows a bed there"
    if recording.interval is not None and (near := context.derived("DT_T1")) is not None:
        _check_agreement(context, recording.interval, near)
    if times := context.product(RepairedTimes):
        flags, unchecked = times.flags, unchecked & ~times.checked
        if flags.any():
            reason = f"a transit time skipped, or {reason}" if unchecked.any() else "a transit time skipped"
    else:
        context.leave_unused("tolerance")
    if unchecked.any():
        flags = flags | _despike(context, recording, slowness, unchecked, parameters)
    else:
        context.leave_unused("spike_height", "spike_width", "longest_skip", "keep_beds")
    return flags, reason


def _check_agreement(context: Context, interval: Floats, near: Floats) -> None:
    stride = max(len(near) // 1000, 1)
    difference = near[::stride] - interval[::stride]
    difference = difference[np.isfinite(difference)]
    if len(difference) and abs(bias := float(np.median(difference))) > _NOTABLE_BIAS:
        context.warn(
            f"T1 reads {abs(bias) * 1e6:.0f} µs/m {'slower' if bias > 0 else 'faster'} than ΔT throughout.",
            code="channels_disagree",
            action="Check the eccentricity, mud velocity and delay.",
            controls=("tool.eccentricity", "borehole.mud_velocity", "tool.delay"),
        )


def _despike(
    context: Context, recording: Recording, slowness: Floats, allowed: Flags, parameters: SkipParameters
) -> Flags:
    """Replaces spikes in place, among the allowed samples, and says which."""
    found = spikes(recording.sampling, slowness, parameters.spike_height, parameters.spike_width)
    if recording.kind == COMPENSATED:
        return repair_compensated(
            context,
            slowness,
            allowed,
            found,
            height=parameters.spike_height,
            length=parameters.longest_skip,
            keep_beds=parameters.keep_beds,
        )
    context.leave_unused("longest_skip", "keep_beds")
    flags = found.flags & allowed
    slowness[flags] = found.replacement[allowed[found.flags]]
    return flags


STEP = Step(
    "skips",
    "Cycle-skip repair",
    "Corrections",
    run,
    SkipParameters,
    inputs=("DT_COR", DT_T1.name, DT_T2.name, "SKIP", *INPUTS),
    outputs=(Output("SKIP", "", "Cycle skip or spike", discrete=True), *SLOWNESS_OUTPUTS),
    equation="Skip where T1 or T2 is late by whole periods; without them, a spike "
    "that the other logs don't show",
    assumptions="A skip in T1 starts and ends with a jump. Only flagged samples are replaced.",
    local=True,
)
