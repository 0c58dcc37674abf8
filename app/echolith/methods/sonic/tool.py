"""Which sonic tool made the log, and its size. Gives the uncorrected DT_COR that later steps improve."""

import math
from dataclasses import fields, replace

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.tool_parameters import (
    COMPENSATED,
    SIDES,
    THREE_ELEMENT,
    TWO_ELEMENT,
    ToolParameters,
    tool_size,
)
from echolith.methods.sonic.calibration import find_eccentricity
from echolith.methods.sonic.recording import SLOWNESS_OUTPUTS, Geometry, Recording, put_slowness
from echolith.methods.sonic.repaired_times import sonic_logs
from echolith.methods.sonic.tool_estimates import fitted_to_caverns, likely_side, measured_base
from echolith.methods.sonic.tool_in_zones import lies_as_in_well, wells_recording, with_wells_estimates
from echolith.methods.sonic.tool_signal import measured_geometry, side_word, with_signal, with_wells_signal
from echolith.model.sampling import gaps_after, typical_step
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.sonde import ABOVE, Sonde
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO
from echolith.pipeline.step import Missing, Step

_GEOMETRY = tuple(field.name for field in fields(ToolParameters) if field.name != "type")
_REPORTS = ("Tool estimates", "Casing calibration")
# In m: receivers closer than this are a slip of the keyboard.
_SHORTEST_BASE = 0.01
_UNUSED_BY = {
    COMPENSATED: (*_GEOMETRY, *_REPORTS),
    TWO_ELEMENT: (
        "far_spacing",
        "transmitter",
        "times_centred",
        "far_excess",
        "caliper_shift",
        "mud_correction",
    ),
}


def run(context: Context, parameters: ToolParameters) -> None:
    sonic, near_time, far_time = (_present(log) for log in sonic_logs(context))
    if sonic is None and near_time is None and far_time is None:
        context.leave_unused("type", *_GEOMETRY)
        raise Missing("a sonic log or a transit time")
    wells = wells_recording(context, parameters)
    if wells:
        parameters = with_wells_estimates(context, parameters)
    kind = _kind(context, parameters.type, sonic, near_time, far_time)
    context.leave_unused(*_UNUSED_BY.get(kind, ()))
    if kind == THREE_ELEMENT and near_time is None and far_time is None:
        context.leave_unused("delay", "times_centred")
    depth = context.depth
    recording = Recording(kind, Sampling(depth, typical_step(depth), gaps_after(depth)))
    if wells:
        recording = replace(recording, fit=wells.fit, geometry=wells.geometry)
    elif kind == THREE_ELEMENT:
        recording = replace(recording, base=measured_base(context, parameters, sonic, near_time, far_time))
        if near_time is not None and far_time is not None and not parameters.times_centred:
            recording = _with_geometry(context, parameters, recording, near_time, far_time)
    context.publish(recording)
    if sonic is not None:
        put_slowness(context, sonic)
    if kind == COMPENSATED:
        if sonic is None:
            raise Missing("a slowness log from a compensated tool", ask=("tool.type",))
        return
    sonde = _sonde(context, parameters, recording, has_sonic=sonic is not None)
    stretch = 1 / math.cos(parameters.tilt)
    interval = None if sonic is None else sonic * stretch
    near_time, far_time = (
        None if time is None else time - parameters.delay for time in (near_time, far_time)
    )
    if kind == TWO_ELEMENT:
        recording = replace(recording, sonde=sonde, near_time=_first(near_time, far_time))
        if recording.near_time is None and interval is not None:
            recording = replace(recording, near_time=interval * sonde.near - parameters.delay)
        if sonic is None and recording.near_time is not None:
            put_slowness(context, np.where(recording.near_time > 0, recording.near_time / sonde.near, np.nan))
    else:
        recording = replace(recording, interval=interval, near_time=near_time, far_time=far_time)
        recording = _three_element(context, parameters, recording, sonde, wells)
    if wells and lies_as_in_well(context, parameters):
        recording = replace(recording, off_centre=wells.off_centre, calibration=wells.calibration)
    elif recording.sonde is not None:
        off_centre, calibration = find_eccentricity(context, parameters, recording, recording.sonde)
        recording = replace(recording, off_centre=off_centre, calibration=calibration)
    context.publish(recording)


def _present(log: Floats | None) -> Floats | None:
    return log if log is not None and np.isfinite(log).any() else None


def _first(*logs: Floats | None) -> Floats | None:
    return next((log for log in logs if log is not None), None)


def _kind(
    context: Context, chosen: str, sonic: Floats | None, near: Floats | None, far: Floats | None
) -> str:
    if chosen != AUTO:
        return chosen
    time, name = (far, "T2") if near is None else (near, "T1")
    if time is None:
        kind, reason = COMPENSATED, "the file has a slowness but no transit times"
    elif near is not None and far is not None:
        kind, reason = THREE_ELEMENT, "the file has both T1 and T2"
    elif sonic is None:
        kind, reason = TWO_ELEMENT, f"the file has only {name}"
    elif _is_rescaled(sonic, time):
        kind, reason = TWO_ELEMENT, f"the slowness is only {name} rescaled"
    else:
        kind, reason = THREE_ELEMENT, f"the file has {name} and an independent ΔT"
    context.estimate("type", kind, reason)
    return kind


def _is_rescaled(sonic: Floats, time: Floats) -> bool:
    both = np.isfinite(sonic + time)
    return bool(both.sum() > 2 and np.corrcoef(sonic[both], time[both])[0, 1] > 0.9999)


def _with_geometry(
    context: Context, parameters: ToolParameters, recording: Recording, near_time: Floats, far_time: Floats
) -> Recording:
    base = recording.base.value if recording.base else None
    near, far = (tool_size(context, parameters, name) for name in ("near_spacing", "far_spacing"))
    if base is None and near and far and far[0] > near[0] + _SHORTEST_BASE:
        base = far[0] - near[0]
    along_hole = None if base is None else base * math.cos(parameters.tilt)
    times = near_time - parameters.delay, far_time - parameters.delay
    return replace(recording, geometry=measured_geometry(context, recording.sampling, *times, along_hole))


def _sonde(context: Context, parameters: ToolParameters, recording: Recording, has_sonic: bool) -> Sonde:
    spacings = ("near_spacing",) if recording.kind == TWO_ELEMENT else ("near_spacing", "far_spacing")
    sizes = {}
    for name in (*spacings, "diameter"):
        if found := tool_size(context, parameters, name):
            sizes[name] = found[0]
            if found[1]:
                context.estimate(name, found[0], f"{found[1]} in the header")
    base = recording.base
    if base is not None and base.value is not None:
        _apply_base(context, sizes, base.value)
    if (geometry := recording.geometry) and any(name not in sizes for name in spacings):
        _apply_geometry(context, sizes, geometry, math.cos(parameters.tilt), bool(base and base.value))
    unknown = tuple(f"tool.{name}" for name in (*spacings, "diameter") if name not in sizes)
    problem = None
    if any(name not in sizes for name in spacings):
        enough = "; with the base known, one spacing is enough" if base and base.value else ""
        problem = Missing(f"the tool's geometry, which the file doesn't give{enough}", ask=unknown)
    elif sizes.get("far_spacing", math.inf) < sizes["near_spacing"] + _SHORTEST_BASE:
        problem = Missing("a far spacing longer than the near one", ask=tuple(f"tool.{n}" for n in spacings))
    if problem:
        if has_sonic:
            context.warn(
                "DT_COR is the recorded ΔT, not corrected for the hole: the spacings are not given, and the "
                "logs don't show them.",
                code="no_spacings",
                action="Type the spacings from the log's heading.",
                controls=("tool.near_spacing", "tool.far_spacing"),
            )
        raise problem
    along_hole = math.cos(parameters.tilt)
    caliper, bit_size = _present(context.log("caliper")), context.derived("BIT")
    hole = _first(caliper, bit_size)
    if caliper is not None and bit_size is not None:
        hole = np.where(np.isnan(caliper), bit_size, caliper)
    far = sizes["far_spacing"] * along_hole if "far_spacing" in sizes else None
    near = sizes["near_spacing"] * along_hole
    return Sonde(recording.sampling, near, far, sizes.get("diameter"), ABOVE, caliper, hole)


def _three_element(
    context: Context, parameters: ToolParameters, recording: Recording, sonde: Sonde, wells: Recording | None
) -> Recording:
    side = SIDES.get(parameters.transmitter) or _stated_side(context)
    if side is None and (geometry := recording.geometry):
        side = geometry.side
        context.estimate("transmitter", side_word(side), geometry.reason)
        context.note(f"Transmitter {side_word(side)}: {geometry.reason}.", code="side_found")
    if side is None and parameters.times_centred:
        raise Missing("the transmitter's side, to move T1 and T2 back", ask=("tool.transmitter",))
    sonde = replace(sonde, side=side or ABOVE)
    near, far, interval = recording.near_time, recording.far_time, recording.interval
    if parameters.times_centred:
        near, far = (
            None if time is None else sonde.sampling.read(time, sonde.middle(spacing))
            for time, spacing in ((near, sonde.near), (far, sonde.near + sonde.base))
        )
    if interval is None:
        if near is None or far is None:
            raise Missing("ΔT, or both T1 and T2, from a three-element tool", ask=("tool.type",))
        interval = np.where(far > near, (far - near) / sonde.base, np.nan)
    elif near is not None and far is None:
        far = near + interval * sonde.base
    elif far is not None and near is None:
        near = far - interval * sonde.base
    put_slowness(context, interval)
    recording = replace(recording, interval=interval, near_time=near, far_time=far)
    if side is None:
        evidence = likely_side(context, parameters, sonde, interval, near)
        sonde, recording = replace(sonde, side=evidence.side), replace(recording, side_evidence=evidence)
        side = evidence.side if evidence.convincing else None
    if wells and (shared := with_wells_signal(context, recording, wells)):
        recording = shared
    elif side is not None:
        measured = recording.base.value if recording.base else None
        base = measured * math.cos(parameters.tilt) if measured else sonde.base
        recording = with_signal(context, recording, sonde, base)
    return fitted_to_caverns(context, parameters, recording, sonde)


def _apply_base(context: Context, sizes: dict[str, float], base: float) -> None:
    """Completes the spacings from the measured base, or checks them against it."""
    near, far = sizes.get("near_spacing"), sizes.get("far_spacing")
    if near is not None and far is not None:
        if abs(far - near - base) > 0.03 * base:
            context.warn(
                f"(T2 − T1)/ΔT gives a base of {base:.2f} m, but the spacings give {far - near:.2f} m.",
                code="base_differs",
                action="Check the spacings, and the units of the times.",
                controls=("tool.near_spacing", "tool.far_spacing"),
            )
    elif near is not None:
        sizes["far_spacing"] = near + base
        context.estimate("far_spacing", near + base, "the near spacing plus the base from the logs")
    elif far is not None and far > base + 0.1:
        sizes["near_spacing"] = far - base
        context.estimate("near_spacing", far - base, "the far spacing less the base from the logs")


def _apply_geometry(
    context: Context, sizes: dict[str, float], geometry: Geometry, along_hole: float, base_known: bool
) -> None:
    """Completes the spacings from what T1 and T2 show."""
    base = geometry.base / along_hole
    if not base_known:
        context.warn(
            f"The base of {base:.3f} m is estimated from T1 and T2 alone. It may be out by 2%, and every "
            "slowness with it.",
            code="base_estimated",
            action="Type the spacings from the log's heading.",
            controls=("tool.near_spacing", "tool.far_spacing"),
        )
    if "near_spacing" not in sizes and "far_spacing" not in sizes:
        near = sizes["near_spacing"] = geometry.near / along_hole
        context.estimate("near_spacing", near, f"estimated from T1 and T2: {geometry.reason}")
        context.note(f"Near spacing estimated from T1 and T2: {near:.2f} m.", code="spacing_found")
    _apply_base(context, sizes, base)


def _stated_side(context: Context) -> int | None:
    item = context.well.header_item("TSIDE")
    if item is None or (word := item.value.strip().lower()) not in SIDES:
        return None
    context.estimate("transmitter", word, "TSIDE in the header")
    return SIDES[word]


STEP = Step(
    "tool",
    "Sonic tool",
    "Tool and borehole",
    run,
    ToolParameters,
    inputs=("sonic", "near_time", "far_time", "caliper", "BIT", "CASED"),
    outputs=SLOWNESS_OUTPUTS,
    equation="DT = (T2 - T1)/(l2 - l1); a compensated log is taken as recorded",
    assumptions="A three-element log is recorded at the middle of its base, a two-element log at the middle "
    "of its spacing. A compensated tool cancels the hole's effect itself.",
    enabled=None,
    reports=_REPORTS,
    local=True,
)
