"""The cavern correction of ΔT: by the caliper, by the tool's own two views of the hole, or by both."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats, zero_if_missing
from echolith.methods.borehole.tool_parameters import THREE_ELEMENT
from echolith.methods.sonic.recording import (
    AS_PUBLISHED,
    SLOWNESS_OUTPUTS,
    CavernCorrection,
    eccentricity,
    mud_slowness,
    need_sonde,
    put_corrected,
)
from echolith.physics.sonic.caliper_check import diagnose, distrust, failing_share, is_useless, shows_in
from echolith.physics.sonic.depth_derived import CavernSignal
from echolith.physics.sonic.sonde import Sonde
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice
from echolith.pipeline.step import Missing, Step

CALIPER = "caliper"
DEPTH_DERIVED = "depth-derived"
# A caliper that fails in less than this share of the caverns has no fault worth naming.
_NOTABLE_FAILING = 0.15
# In s/m: dolomite, the fastest common rock, takes 143 µs/m.
_FASTEST_ROCK = 120e-6


@dataclass(frozen=True)
class CavernParameters:
    method: str = choice(
        "Method",
        (AUTO, CALIPER, DEPTH_DERIVED),
        "On auto: both where T1 and T2 bear the caliper out, and elsewhere depth-derived.",
    )
    formula: str = choice(
        "Formula",
        ("exact", AS_PUBLISHED),
        "As published: s0/cos i for s0·cos i, which overcorrects.",
        advanced=True,
    )

    @property
    def caliper_only(self) -> bool:
        return self.method == CALIPER or (self.method == AUTO and self.formula == AS_PUBLISHED)


@dataclass(frozen=True)
class CaliperVerdict:
    """The share of the whole well's caverns in which the caliper fails. A zone is too short to tell."""

    failing: float


def run(context: Context, parameters: CavernParameters) -> None:
    recording, sonde = need_sonde(context, THREE_ELEMENT)
    interval, signal = recording.interval, recording.signal
    if interval is None:
        raise Missing("ΔT, or both T1 and T2")
    if recording.already_compensated and parameters.method == AUTO:
        context.note(
            "ΔT is left as recorded: it is already compensated, as it lacks the caverns that T2 − T1 shows.",
            code="already_compensated",
        )
        return
    if parameters.method == DEPTH_DERIVED:
        if signal is None:
            raise Missing("T1 and T2, and the transmitter's side", ask=("tool.transmitter",))
        context.leave_unused("formula")
        corrected = signal.compensated if recording.already_compensated else signal.taken_off(interval)
    elif parameters.caliper_only or signal is None:
        corrected = _by_caliper(context, parameters, sonde, interval)
    elif sonde.caliper is None:
        context.leave_unused("formula")
        context.estimate("method", DEPTH_DERIVED, "there is no caliper")
        context.note("Depth-derived compensation is used, as there is no caliper.", code="no_caliper")
        corrected = signal.taken_off(interval)
    else:
        corrected = _by_the_better(context, sonde, sonde.caliper, interval, signal)
    if signal and not parameters.caliper_only:
        # A steep cavern wall can make ΔT faster than any rock, so that it was read as missing.
        lost = np.isnan(interval) & (signal.compensated + signal.effect < _FASTEST_ROCK)
        corrected = np.where(lost & (signal.compensated > _FASTEST_ROCK), signal.compensated, corrected)
    put_corrected(context, np.where(corrected > 0, corrected, np.nan), interval)
    largest = np.fmax.reduce(np.abs(corrected - interval), initial=0.0)
    context.note(
        f"Changes ΔT by up to {largest * 1e6:.0f} µs/m where the hole differs between the receivers.",
        code="largest_change",
    )


def _by_caliper(context: Context, parameters: CavernParameters, sonde: Sonde, interval: Floats) -> Floats:
    if sonde.caliper is None:
        raise Missing("a caliper log")
    published = parameters.formula == AS_PUBLISHED
    correction = CavernCorrection(sonde, mud_slowness(context), eccentricity(context), published)
    corrected = correction.apply(interval)
    if parameters.caliper_only:
        return corrected
    failing = float(not shows_in(sonde.sampling, interval, interval - corrected, sonde.base))
    if not is_useless(_in_whole_well(context, failing)):
        context.estimate("method", CALIPER, "the times give no cavern signal, and ΔT bears the caliper out")
        return corrected
    context.warn(
        "ΔT is not corrected for the hole: it lacks the caliper's caverns, and no times can stand in.",
        code="left_out",
        action="Check the transmitter's side and the caliper's depths, or choose the caliper method.",
        controls=("tool.transmitter", "tool.caliper_shift", "caverns.method"),
    )
    return interval


def _in_whole_well(context: Context, failing: float) -> float:
    whole = context.whole
    verdict = (
        whole.product if whole and isinstance(whole.product, CaliperVerdict) else CaliperVerdict(failing)
    )
    context.publish(verdict)
    return verdict.failing


def _by_the_better(
    context: Context, sonde: Sonde, caliper: Floats, interval: Floats, signal: CavernSignal
) -> Floats:
    predicted = interval - sonde.without_caverns(interval, mud_slowness(context), signal.shift)
    share = distrust(sonde.sampling, signal, predicted)
    failing = _in_whole_well(context, failing_share(signal, predicted, share))
    doubted = share > 0.5
    reason = f"the caliper disagrees with T1 and T2 in {failing:.0%} of the caverns"
    if failing > _NOTABLE_FAILING and doubted.any():
        reason += f"; {diagnose(signal, predicted, caliper, doubted).value}"
    if is_useless(failing):
        context.estimate("method", DEPTH_DERIVED, reason)
        context.warn(
            f"Depth-derived compensation is used throughout: {reason}.",
            code="caliper_rejected",
            where=doubted,
            action="Check the caliper and the mud velocity. They spoil ECCENTRICITY there, but not DT_COR.",
            controls=("caverns.method", "tool.caliper_shift", "borehole.mud_velocity"),
        )
        return signal.taken_off(interval)
    share[np.isnan(predicted + caliper)] = 1
    context.estimate("method", "both", f"T1 and T2 bear the caliper out in {1 - failing:.0%} of the caverns")
    context.note(
        "The caliper's correction and the depth-derived one are averaged where they agree.", code="averaged"
    )
    if (replaced := (share > 0.5) & np.isfinite(signal.effect)).any():
        context.note(
            f"The depth-derived one stands alone on {replaced.mean():.1%} of the samples, where the caliper "
            f"is missing or doubtful: {reason}.",
            code="caliper_doubted",
            where=replaced,
        )
    # Their errors are of one size and largely independent, so the mean is better than the caliper's alone.
    weight = np.where(np.isnan(signal.effect), 0.0, (1 + share) / 2)
    effect: Floats = (1 - weight) * zero_if_missing(predicted) + weight * zero_if_missing(signal.effect)
    return interval - effect


STEP = Step(
    "caverns",
    "Cavern correction",
    "Corrections",
    run,
    CavernParameters,
    outputs=SLOWNESS_OUTPUTS,
    equation="Caliper: T2 - T1 = b*s + g*sqrt(s0^2 - s^2), g = (hole diameter at far receiver - at near "
    "receiver)/2. Depth-derived: s = (R + X)/2, the mean of the receiver and transmitter modes",
    assumptions="The caliper is used only where T1 and T2 bear it out. A compensated log is left alone.",
    local=True,
)
