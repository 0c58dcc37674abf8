"""What the logs of a three-element tool say about it, and which of those estimates are put to use."""

from dataclasses import replace

from echolith.arrays import Floats
from echolith.methods.borehole.mud import WATER_BASED_MUD, Mud
from echolith.methods.borehole.tool_parameters import ToolParameters
from echolith.methods.sonic.recording import Recording
from echolith.methods.sonic.tool_signal import side_word
from echolith.physics.sonic.self_calibration import (
    CavernFit,
    Determination,
    find_base,
    fit_caverns,
    undetermined,
    with_caliper_moved,
)
from echolith.physics.sonic.sonde import Sonde
from echolith.physics.sonic.transmitter import SideEvidence, find_side
from echolith.pipeline.context import Context
from echolith.pipeline.remembered import Remembered

_evidence = Remembered[SideEvidence]()
_fits = Remembered[CavernFit]()


def _tell(context: Context, name: str, found: Determination, unit: str, digits: int) -> None:
    if found.value is None:
        context.note(f"The logs don't show the {name}: {found.reason}.", code="undetermined")
    else:
        amount = f"{found.value:z.{digits}f} ± {found.error:.{digits}f} {unit}"
        context.note(f"{name.capitalize()} from the logs: {amount}.", code="determined")


def _settings(parameters: ToolParameters, sonde: Sonde, interval: Floats) -> object:
    """Everything besides the well that the side and the fit depend on."""
    hole = None if sonde.hole is None else sonde.hole.tobytes()
    return (
        sonde.sampling.depth[0],
        len(sonde.sampling.depth),
        sonde.near,
        sonde.far,
        sonde.diameter,
        sonde.side,
        parameters.delay,
        parameters.tilt,
        parameters.times_centred,
        hole,
        interval.tobytes(),
    )


def measured_base(
    context: Context,
    parameters: ToolParameters,
    sonic: Floats | None,
    near: Floats | None,
    far: Floats | None,
) -> Determination:
    if sonic is None or near is None or far is None:
        return Determination("that takes all of T1, T2 and ΔT")
    if parameters.times_centred:
        return Determination("T1 and T2 were moved apart")
    base = find_base(near, far, sonic)
    _tell(context, "base", base, "m", 3)
    return base


def likely_side(
    context: Context, parameters: ToolParameters, sonde: Sonde, interval: Floats, near_time: Floats | None
) -> SideEvidence:
    sonde = with_caliper_moved(sonde, parameters.caliper_shift or 0.0)
    evidence = _evidence.get(
        context.well, _settings(parameters, sonde, interval), lambda: find_side(sonde, interval, near_time)
    )
    word = side_word(evidence.side)
    test = "the corrected ΔT is rough" if near_time is None else "ΔT and T1 differ"
    misfit, other = evidence.misfit * 1e6, evidence.other_misfit * 1e6
    reason = f"{test} by {misfit:.1f} µs/m, against {other:.1f} on the other side"
    if evidence.convincing:
        context.note(f"Transmitter {word}: {reason}.", code="side_found")
    else:
        reason = "a guess: the logs fit either side"
        context.warn(
            f"The logs don't show the transmitter's side. It is taken as {word}.",
            code="side_guessed",
            action="Set the side if you know it.",
            controls=("tool.transmitter",),
        )
    context.estimate("transmitter", word, reason)
    return evidence


def fitted_to_caverns(
    context: Context, parameters: ToolParameters, recording: Recording, sonde: Sonde
) -> Recording:
    """Moves the caliper and changes an assumed mud velocity, if the fit plainly calls for it."""
    interval, time = recording.interval, recording.near_time
    if recording.fit:
        fit = recording.fit
    elif interval is None or time is None:
        fit = undetermined("there is no transit time to compare with ΔT")
    elif (signal := recording.signal) is None:
        fit = undetermined("the transmitter's side is unknown")
    elif recording.already_compensated:
        fit = undetermined("ΔT is already compensated")
    elif sonde.diameter is None:
        fit = undetermined("the tool's diameter is unknown")
    else:
        fit = _fits.get(
            context.well,
            _settings(parameters, sonde, interval),
            lambda: fit_caverns(sonde, interval, time, signal.effect),
        )
    if fit.shift.value is None and fit.shift == fit.mud_velocity:
        _tell(context, "caliper shift or the mud velocity", fit.shift, "", 0)
    else:
        _tell(context, "caliper shift", fit.shift, "m", 2)
        _tell(context, "mud velocity", fit.mud_velocity, "m/s", 0)
    if (shift := parameters.caliper_shift) is None:
        shift, reason = 0.0, "assumed: the logs show no mismatch"
        if fit.shift.value is not None and fit.shift.differs_from(0):
            shift, reason = fit.shift.value, fit.shift.reason
            context.warn(
                f"The caliper is off depth: the sonic corrections read it {abs(shift):.2f} m "
                f"{'deeper' if shift > 0 else 'shallower'}.",
                code="caliper_off_depth",
                action="Compare the caliper with the sonic at a cavern, and type the shift if it is wrong.",
                controls=("tool.caliper_shift",),
            )
        context.estimate("caliper_shift", shift, reason)
    change = _mud_correction(context, parameters, fit.mud_velocity)
    return replace(recording, sonde=with_caliper_moved(sonde, shift), fit=fit, mud_correction=change)


def _mud_correction(context: Context, parameters: ToolParameters, fitted: Determination) -> float:
    if parameters.mud_correction is not None:
        return parameters.mud_correction
    change, reason = 0.0, "none: the mud velocity under Borehole stands"
    if (
        fitted.value
        and fitted.differs_from(WATER_BASED_MUD)
        and (mud := context.product(Mud))
        and mud.assumed
    ):
        change, reason = fitted.value - WATER_BASED_MUD, fitted.reason
        context.note(
            f"That mud velocity is used in place of the assumed {WATER_BASED_MUD:.0f} m/s.",
            code="mud_velocity_fitted",
        )
    context.estimate("mud_correction", change, reason)
    return change
