"""The tool's eccentricity, from its transit times in casing or from typed ones."""

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.borehole.tool_parameters import CASING, ToolParameters, tool_size
from echolith.methods.editing.runs import depth_text
from echolith.methods.sonic.recording import Calibration, Channel, Decentralisation, Recording, mud_slowness
from echolith.physics.borehole.casing import (
    STEEL_SLOWNESS,
    eccentricity_in_casing,
    reads_steel,
    steel_interval,
)
from echolith.physics.sonic.self_calibration import median_and_error
from echolith.physics.sonic.sonde import Sonde
from echolith.pipeline.context import Context
from echolith.pipeline.step import Missing

_FEWEST_SAMPLES = 10
# In m: what the bore and the tool's diameter can be out by, and so the eccentricity.
_SLACK = 0.005
# In s: pipe gives the same time throughout, to within this.
_STEADY = 5e-6


def find_eccentricity(
    context: Context, parameters: ToolParameters, recording: Recording, sonde: Sonde
) -> tuple[Decentralisation, Calibration | None]:
    """A typed distance wins, then typed δT or `casing`, then the header, then casing that reads steel."""
    given = parameters.eccentricity
    if isinstance(given, float):
        context.leave_unused("near_excess", "far_excess", "casing_bore")
        return Decentralisation(given, given), None
    asked = given == CASING or parameters.near_excess is not None or parameters.far_excess is not None
    if not asked and (stated := tool_size(context, parameters, "eccentricity")):
        context.estimate("eccentricity", stated[0], f"{stated[1]} in the header")
        return Decentralisation(stated[0], stated[0]), None
    try:
        calibration = _calibrate(context, parameters, recording, sonde, asked)
    except Missing as missing:
        if asked:
            context.warn(
                f"The tool is taken as centred: calibrating it needs {missing}.",
                code="not_calibrated",
                action="Supply that, or type the eccentricity.",
                controls=(
                    "tool.eccentricity",
                    "tool.near_excess",
                    "tool.casing_bore",
                    "borehole.casing_shoe",
                ),
            )
        context.estimate("eccentricity", 0.0, "assumed: the tool is centred")
        return Decentralisation(0.0, 0.0), None
    near, far = calibration.channels[0], calibration.channels[-1]
    context.estimate("eccentricity", near.eccentricity, f"δ{near.name} in casing")
    for channel in calibration.channels:
        error = "" if channel.error is None else f" ± {channel.error * 1000:.1f}"
        context.note(
            f"δ{channel.name} = {channel.excess * 1e6:.1f} µs in casing: "
            f"{channel.eccentricity * 1000:.1f}{error} mm off centre.",
            code="eccentricity",
        )
    return Decentralisation(near.eccentricity, far.eccentricity), calibration


def _calibrate(
    context: Context, parameters: ToolParameters, recording: Recording, sonde: Sonde, asked: bool
) -> Calibration:
    if sonde.diameter is None:
        raise Missing("the tool's diameter")
    listed = [("T1", sonde.near, recording.near_time, parameters.near_excess)]
    if sonde.far is not None:
        listed.append(("T2", sonde.far, recording.far_time, parameters.far_excess))
    typed = any(excess is not None for *_, excess in listed)
    rows = _cased_rows(context, recording, sonde, asked and not typed)
    bore, source = _bore(context, parameters, sonde, rows, asked)
    mud, channels = mud_slowness(context, recording), []
    for name, spacing, time, excess in listed:
        error, usable, measured = None, np.zeros_like(rows), np.zeros(0)
        if excess is None and time is not None:
            usable = rows & np.isfinite(time)
            measured = time[usable] + parameters.delay - STEEL_SLOWNESS * spacing
            if len(measured) >= _FEWEST_SAMPLES:
                excess, error = median_and_error(measured)
                if np.median(np.abs(measured - excess)) > _STEADY:
                    raise Missing(f"free pipe, but {name} varies in the casing")
        if excess is not None:
            off_centre, per_second = eccentricity_in_casing(
                excess - parameters.delay, bore, sonde.diameter, mud
            )
            error = None if error is None else max(error * per_second, 1e-4)
            channels.append(Channel(name, excess, off_centre, error, context.depth[usable], measured))
    if not channels:
        raise Missing("transit times in casing: set the shoe, or type δT1")
    if not all(-_SLACK < c.eccentricity < (bore - sonde.diameter) / 2 + _SLACK for c in channels):
        context.warn(
            "The times in casing fit no position in the pipe.",
            code="implausible_casing_times",
            where=rows,
            action="Check the delay, spacings and bore.",
            controls=("tool.delay", "tool.near_spacing", "tool.far_spacing", "tool.casing_bore"),
        )
        if not asked:
            raise Missing("plausible times")
    return Calibration(bore, source, sonde.diameter, tuple(channels))


def _cased_rows(context: Context, recording: Recording, sonde: Sonde, asked: bool) -> Flags:
    """Where the whole tool was in free pipe. Unasked, only known casing that reads steel will do."""
    depth, interval, flag = context.depth, recording.interval, context.derived("CASED")
    cased = np.zeros(len(depth), dtype=bool) if flag is None else flag == 1
    if asked and not cased.any() and interval is not None and (found := steel_interval(depth, interval)):
        cased = (depth >= found[0]) & (depth <= found[1])
        top, base = (depth_text(context.well, end) for end in found)
        context.note(
            f"No shoe is known, so the casing is taken as {top} to {base}, where ΔT reads steel.",
            code="casing_from_steel",
            where=cased,
        )
    if not cased.any():
        return cased
    for end in (sonde.transmitter, -sonde.transmitter):
        cased = cased & (sonde.sampling.read_near(cased.astype(float), end) == 1)
    steel: Flags = np.zeros_like(cased) if interval is None else cased & reads_steel(depth, interval)
    if np.count_nonzero(steel) >= _FEWEST_SAMPLES or not asked:
        return steel
    if interval is not None:
        context.warn(
            "ΔT doesn't read steel in the casing: the channels differ, or the pipe is cemented.",
            code="casing_not_steel",
            where=cased,
            action="Check the shoe, or type the eccentricity.",
            controls=("borehole.casing_shoe", "tool.eccentricity"),
        )
    return cased


def _bore(
    context: Context, parameters: ToolParameters, sonde: Sonde, rows: Flags, asked: bool
) -> tuple[float, str]:
    if parameters.casing_bore is not None:
        return parameters.casing_bore, "as given"
    if (bore := _median(sonde.caliper, rows)) is not None:
        source = "the caliper in casing"
    elif asked and (bore := _median(context.derived("BIT"), rows if rows.any() else ~rows)) is not None:
        source = "assumed: the bit size"
        context.warn(
            "No caliper in casing, so its bore is taken as the bit size.",
            code="bore_assumed",
            where=rows,
            action="Set the casing's bore if you know it.",
            controls=("tool.casing_bore",),
        )
    else:
        raise Missing("the casing's bore")
    context.estimate("casing_bore", bore, source)
    return bore, source


def _median(log: Floats | None, rows: Flags) -> float | None:
    values = np.zeros(0) if log is None else log[rows & np.isfinite(log)]
    return float(np.median(values)) if len(values) else None
