"""Rebuilds a compensated ΔT from TT1 to TT4, and repairs its skips from the channels that didn't skip."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.tool_parameters import COMPENSATED
from echolith.methods.editing.edit_rows import sonic_settled_by_hand
from echolith.methods.sonic.recording import SLOWNESS_OUTPUTS, Recording, put_slowness
from echolith.model.sampling import gaps_after, typical_step
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.four_channel import (
    LONG_SPACED,
    STANDARD,
    FourChannelTool,
    Placing,
    channel_skips,
    one_way_slowness,
    pair_readings,
    tool_for,
)
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, quantity
from echolith.pipeline.step import Missing, Output, Step

ROLES = ("time_1", "time_2", "time_3", "time_4")
_TOOLS = {"3-5 ft": STANDARD, "8-10-12 ft": LONG_SPACED}
# No head wave is slower than the mud.
_WATER = 620e-6
_NOTABLE_MISFIT = 10e-6


@dataclass(frozen=True)
class FourChannelParameters:
    spacings: str = choice("Spacings", (AUTO, *_TOOLS), "On auto: told from the order of the four times.")
    tolerance: float = quantity(
        "Late by", 40, "us", (5, 200), "A time this much later than the others allow has skipped."
    )


def _placing(context: Context, sampling: Sampling, times: Floats, tool: FourChannelTool) -> Placing:
    """How the times were put on depth: the way that gives the recorded ΔT, if there is one."""
    if (recorded := context.log("sonic")) is None:
        context.note(
            "With no recorded ΔT to check, each time is taken to be at the middle of its span.",
            code="placing_assumed",
        )
        return Placing()
    misfits = {}
    for placing in (
        Placing(centred, rows * sampling.step) for centred in (True, False) for rows in (0, 1, -1)
    ):
        difference = np.abs(one_way_slowness(sampling, times, tool, placing).mean(axis=0) - recorded)
        misfits[placing] = float(np.nanmean(difference)) if np.isfinite(difference).any() else np.inf
    best = min(misfits, key=lambda placing: misfits[placing])
    message = f"The rebuilt ΔT differs from the recorded one by {misfits[best] * 1e6:.1f} µs/m on average."
    if misfits[best] > _NOTABLE_MISFIT:
        context.warn(
            message,
            code="rebuilt_differs",
            action="Check the spacings, and which curves are TT1 to TT4.",
            controls=("four_channel.spacings", "curves.roles"),
        )
    else:
        context.note(message, code="rebuilt_agrees")
    return best


def _times(context: Context) -> tuple[Sampling, Floats]:
    times = np.array([log for role in ROLES if (log := context.log(role)) is not None])
    if len(times) < len(ROLES) or not np.isfinite(times.sum(axis=0)).any():
        context.hide()
        raise Missing("the four transit times TT1 to TT4")
    return Sampling(context.depth, typical_step(context.depth), gaps_after(context.depth)), times


def _tool_and_placing(context: Context, spacings: str) -> tuple[FourChannelTool, Placing]:
    sampling, times = _times(context)
    tool = _TOOLS.get(spacings) or tool_for(times)
    if spacings == AUTO:
        name = next(name for name in _TOOLS if _TOOLS[name] is tool)
        context.estimate("spacings", name, "the order of the four times")
    return tool, _placing(context, sampling, times, tool)


def run(context: Context, parameters: FourChannelParameters) -> None:
    sampling, times = _times(context)
    tool, placing = context.overall(_tool_and_placing, parameters.spacings)
    halves = one_way_slowness(sampling, times, tool, placing)
    skipped, sound = channel_skips(sampling, times, tool, parameters.tolerance)
    spoilt = (pair_readings(sampling, skipped.astype(float), tool, placing) > 1e-3).any(axis=1)
    spoilt |= halves > _WATER
    # Near the log's ends a pair can't be checked, so its half of ΔT is judged by the sound slowness.
    recorded, rebuilt = context.log("sonic"), halves.mean(axis=0)
    raw = rebuilt if recorded is None else np.where(np.isnan(recorded), rebuilt, recorded)
    slack = parameters.tolerance / (tool.spacings[0] - tool.spacings[1])
    flags = spoilt.any(axis=0) | (np.isnan(rebuilt) & (raw - sound > slack / 2))
    flags &= ~sonic_settled_by_hand(context, ("keep",))
    # Where one pair skipped the signal is weak, so the other is trusted only near the sound slowness.
    clean = np.fmin.reduce(np.where(spoilt | (halves > sound + slack / 2), np.nan, halves))
    repaired = np.where(flags, np.where(np.isnan(clean), sound, clean), raw)
    earlier, checked = context.derived("DT_COR"), np.isfinite(sound + raw)
    flags &= checked
    context.put("DT_TT", rebuilt)
    put_slowness(context, repaired if earlier is None else np.where(checked, repaired, earlier))
    context.put("SKIP", np.where(checked, flags, np.nan))
    if context.product(Recording) is None:
        context.publish(Recording(COMPENSATED, sampling))
    counts = ", ".join(f"TT{n} {count}" for n, count in enumerate(skipped.sum(axis=1), 1))
    context.note(
        f"Skipped samples: {counts}. {flags.sum()} samples of ΔT ({flags.sum() / max(checked.sum(), 1):.1%}) "
        "are taken from the sound channels.",
        code="replaced",
        where=flags,
    )


STEP = Step(
    "four_channel",
    "Four-channel ΔT",
    "Corrections",
    run,
    FourChannelParameters,
    inputs=(*ROLES, "sonic", "DT_COR"),
    outputs=(
        Output("DT_TT", "us/m", "Slowness rebuilt from TT1 to TT4"),
        Output("SKIP", "", "Cycle skip or spike", discrete=True),
        *SLOWNESS_OUTPUTS,
    ),
    equation="DT = (TT1 - TT2 + TT3 - TT4)/(2*base); long-spaced: (TT1 - TT2 + TT4 - TT2)/(2*base), each "
    "on depth",
    assumptions="At least one channel has not skipped, and the time in the mud is steady along the log.",
    local=True,
)
