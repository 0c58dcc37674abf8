"""Compressional, shear and Stoneley slowness from the arrivals, or T1. They join the well's logs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Floats, Indices
from echolith.errors import ParameterError
from echolith.methods.borehole.hole import BoreholeParameters
from echolith.methods.borehole.mud import WATER_BASED_MUD
from echolith.methods.waveforms.amplitudes import Picked, amplitude_curves
from echolith.methods.waveforms.channels import GROUP, Gather, need_gather
from echolith.methods.waveforms.first_arrival import first_arrivals, least_for, report_doubts
from echolith.methods.waveforms.semblance import Coherent, FirstBreaks
from echolith.model.curve import Curve
from echolith.model.display.figure import Changes
from echolith.model.display.layout import CurveStyle, Track
from echolith.model.display.marks import Mark
from echolith.model.report import intervals_of
from echolith.model.sampling import nearest_rows
from echolith.model.unit_system import UnitSystem
from echolith.model.units import convert, si_factor
from echolith.model.well import HeaderItem
from echolith.physics.waveforms import arrivals as physics
from echolith.pipeline.context import Context
from echolith.pipeline.mouse import MouseTool, Pick
from echolith.pipeline.parameters import choice, quantity, switch
from echolith.pipeline.rows import as_recipe, rows, with_row
from echolith.pipeline.step import Missing, Step

P, S, STONELEY, FIRST_BREAK = "compressional", "shear", "stoneley", "first break"
CURVES = {P: "DTC_WF", S: "DTS_WF", STONELEY: "DTST_WF", FIRST_BREAK: "T1_WF"}
COHERENCES = {P: "COHC_WF", S: "COHS_WF", STONELEY: "COHST_WF"}
_ROLES = {P: "sonic", S: "shear", FIRST_BREAK: "near_time"}
COLOURS = {P: "#0d47a1", S: "#6a1b9a", STONELEY: "#00897b"}
_TRACKS = (
    Track(
        "Picks",
        width=1.5,
        curves=tuple(CurveStyle(CURVES[w], 1100, 100, "us/m", colour=c) for w, c in COLOURS.items()),
    ),
    Track(
        "Coherence",
        width=0.7,
        curves=tuple(CurveStyle(COHERENCES[w], 0, 1, colour=c) for w, c in COLOURS.items()),
    ),
    Track(
        "Amplitude",
        curves=(
            CurveStyle("AMPC_WF", log=True, colour=COLOURS[P]),
            CurveStyle("AMPS_WF", log=True, colour=COLOURS[S]),
        ),
    ),
    Track(
        "Attenuation",
        curves=(
            CurveStyle("ATTC_WF", -10, 40, colour=COLOURS[P]),
            CurveStyle("ATTS_WF", -10, 40, colour=COLOURS[S]),
        ),
    ),
)
_SNAP = 0.06


@dataclass(frozen=True)
class Correction:
    wave: str = choice("Wave", tuple(CURVES), "The pick to correct.")
    top: float = quantity("Top", 0, "m", (-1000, 15000), "Where the correction starts.")
    base: float = quantity("Base", 0, "m", (-1000, 15000), "Where it ends.")
    slowness: float | None = quantity(
        "Slowness", None, "us/m", (80, 2500), "Goes to a peak within 6%. Empty for none."
    )
    time: float | None = quantity("First break", None, "us", (0, 20000), "For one receiver. Empty for none.")


@dataclass(frozen=True)
class PickParameters:
    least_coherence: float = quantity(
        "Least coherence", 0.5, "", (0.1, 0.95), "As a share of the way from noise to a perfect match."
    )
    continuity: bool = switch(
        "Follow depth", True, "A stray pick moves to the peak that steady neighbours have."
    )
    corrections: tuple[Correction, ...] = rows(
        "Corrections", Correction, "Picks made by mouse.", ("top", "base"), of_one_well=True, by_zone=False
    )


def corrected(known: Sequence[Correction], wave: str, top: float, base: float, value: float) -> Changes:
    """`value` is in SI. It replaces the corrections of that wave that it covers."""
    kept = (c for c in known if not (c.wave == wave and top - 1e-3 <= c.top and c.base <= base + 1e-3))
    new = Correction(wave, top, base, *((None, value) if wave == FIRST_BREAK else (value, None)))
    return {"picks.corrections": as_recipe([*kept, new])}


def _correct(pick: Pick) -> Changes:
    wave = next((wave for wave, name in CURVES.items() if pick.curve and name == pick.curve.name), None)
    if wave is None or pick.curve is None:
        raise ParameterError("start beside one of the picked curves, such as DTC_WF")
    return corrected(
        pick.parameters.corrections, wave, *pick.interval, pick.value * si_factor(pick.curve.unit)
    )


def _rows_of(correction: Correction, depth: Floats) -> slice:
    first, last = nearest_rows(depth, np.sort([correction.top, correction.base]))
    reached = (
        depth[0] - 1 <= max(correction.top, correction.base)
        and min(correction.top, correction.base) <= depth[-1] + 1
    )
    return slice(first, last + 1) if reached else slice(0)


def _wave(
    found: Coherent, parameters: PickParameters, wave: str, arrivals: physics.Arrivals, peaks: Indices
) -> Picked:
    """With the user's corrections. One that is near no peak has no coherence."""
    least, peaks = least_for(found, parameters.least_coherence), peaks.copy()
    wanted = np.full(len(peaks), np.nan)
    for correction in (c for c in parameters.corrections if c.wave == wave):
        peaks[own := _rows_of(correction, found.gather.depth)] = -1
        wanted[own] = correction.slowness or np.nan
    peaks = np.maximum(
        peaks, physics.nearest_peak(arrivals, wanted, arrivals.coherence >= 0.7 * least, _SNAP)
    )
    slowness = np.where(peaks < 0, wanted, physics.chosen(arrivals.slowness, peaks))
    return Picked(slowness, physics.chosen(arrivals.coherence, peaks), physics.chosen(arrivals.delay, peaks))


def _slownesses(context: Context, parameters: PickParameters, found: Coherent) -> dict[str, Picked]:
    stated = context.parameters(BoreholeParameters).mud_velocity
    mud = 1 / (stated if isinstance(stated, float) else WATER_BASED_MUD)
    least, follow = least_for(found, parameters.least_coherence), parameters.continuity
    tube = found.tube_waves
    peaks = physics.pick(tube, physics.stoneley_candidates(tube, mud), least, continuity=follow)
    stoneley = _wave(found, parameters, STONELEY, tube, peaks)
    first = first_arrivals(found, stoneley.slowness, mud, least, continuity=follow)
    picks = {P: _wave(found, parameters, P, first.waves, first.peaks)}
    candidates = physics.shear_candidates(first.waves, picks[P].slowness, mud)
    peaks = physics.pick(first.waves, candidates, least, continuity=follow)
    picks |= {S: _wave(found, parameters, S, first.waves, peaks), STONELEY: stoneley}
    report_doubts(context, found, first, picks[P].slowness)
    counts = {wave: int(np.isfinite(picked.slowness).sum()) for wave, picked in picks.items()}
    total = len(found.gather.depth)
    context.note(
        f"Of {total} depths: {', '.join(f'{wave} at {count}' for wave, count in counts.items())}.",
        code="counts",
    )
    if counts[P] < total / 2:
        context.warn(
            "Most depths have no compressional arrival.",
            code="few_arrivals",
            where=intervals_of(found.gather.depth, np.isnan(picks[P].slowness)),
            action="Check the offsets, their order and the sampling.",
            controls=("waveforms.offsets", "waveforms.channels", "waveforms.interval"),
        )
    elif counts[S] < counts[P]:
        context.note(
            "Where the rock's shear wave is slower than the mud there is no head wave, and none is given.",
            code="no_shear_arrival",
            where=intervals_of(
                found.gather.depth, np.isfinite(picks[P].slowness) & np.isnan(picks[S].slowness)
            ),
        )
    return picks


def _add_logs(context: Context, gather: Gather, curves: list[Curve]) -> None:
    """A pick takes a role only if no log has it."""
    well, names = context.well, {curve.name for curve in curves}
    kept = [replace(c, name=f"{c.name}_IN") if c.name in names else c for c in well.curves]
    taken = {curve.role for curve in kept} | ({"near_time"} if well.by_role("sonic") else set())
    header = well.header
    if len(gather.offsets) == 1 and "near_time" not in taken and not well.header_item("SPAC1"):
        header = (*header, HeaderItem("parameter", "SPAC1", "m", f"{gather.offsets[0]:g}", "Receiver offset"))
    new = (replace(curve, role=None) if curve.role in taken else curve for curve in curves)
    context.put_well(replace(well, curves=(*kept, *new), header=header))


def run(context: Context, parameters: PickParameters) -> None:
    gather, found, breaks = need_gather(context), context.product(Coherent), context.product(FirstBreaks)
    unit, curves = UnitSystem.of(context.well).slowness, []
    if found:
        picks = _slownesses(context, parameters, found)
        for wave, (slowness, coherence, _) in picks.items():
            words = f"{wave.capitalize()} slowness from waveforms"
            curves.append(
                Curve(CURVES[wave], unit, gather.depth, slowness / si_factor(unit), _ROLES.get(wave), words)
            )
            curves.append(
                Curve(COHERENCES[wave], "", gather.depth, coherence, None, f"Coherence of {CURVES[wave]}")
            )
        curves += amplitude_curves(context, found, picks[P], picks[S])
        context.offer_tracks(*_TRACKS)
    elif breaks:
        context.leave_unused("least_coherence", "continuity")
        times = breaks.times.copy()
        for correction in (c for c in parameters.corrections if c.wave == FIRST_BREAK):
            times[_rows_of(correction, gather.depth)] = correction.time or np.nan
        curves.append(
            Curve("T1_WF", "us", gather.depth, convert(times, "s", "us"), "near_time", "First break")
        )
        context.note(
            f"One receiver: a first break at {np.isfinite(times).sum()} of {len(times)} depths.",
            code="first_breaks",
        )
    else:
        raise Missing("arrivals")
    for index, correction in enumerate(parameters.corrections):
        others = with_row(parameters.corrections, index, None)
        on, undo = (CURVES[correction.wave],), {"picks.corrections": others}
        context.mark(Mark("bar", correction.top, correction.base, "corrected", on, removed=undo.copy))
    _add_logs(context, gather, curves)


STEP = Step(
    "picks",
    "Picks",
    GROUP,
    run,
    PickParameters,
    equation="DTC_WF is the fastest coherent arrival; DTS_WF the next to start, 1.35 to 3 times as slow",
    assumptions="A head wave is faster than the mud. The Stoneley wave is the loudest slow one at "
    "low frequency.",
    tools=(
        MouseTool(
            "Correct a pick",
            "Press beside a pick, drag over the depths, and let go at the right value.",
            "drag",
            _correct,
        ),
    ),
    local=True,
)
