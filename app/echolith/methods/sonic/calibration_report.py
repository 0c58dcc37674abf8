"""How the tool was calibrated, and what its logs say about it."""

import numpy as np

from echolith.methods.borehole.tool_parameters import THREE_ELEMENT
from echolith.methods.sonic.recording import Recording
from echolith.methods.sonic.tool_signal import side_word
from echolith.model.display.figure import Figure, FigureAxis, Series
from echolith.model.display.table import Cell, Table
from echolith.model.units import convert
from echolith.physics.sonic.self_calibration import Determination, undetermined
from echolith.pipeline.report import Part, Report, Subject, heading
from echolith.pipeline.step import Missing

# In m: the scatter of the near spacing over simulated tools.
_SPACING_ERROR = 0.02
_COLOURS = {"T1": "#d55e00", "T2": "#009e73"}


def _casing(subject: Subject) -> list[Part]:
    recording = subject.result.product(Recording)
    if recording is None or (found := recording.calibration) is None:
        raise Missing("an uncompensated tool calibrated in casing: set Off centre to casing, or type δT1")
    unit, small = subject.units.depth, subject.units.unit_for("mm")
    per_metre = float(convert(np.ones(1), "m", small)[0])
    rows: list[list[Cell]] = []
    series: list[Series] = []
    for channel in found.channels:
        error = None if channel.error is None else channel.error * per_metre
        apparent = (found.diameter + 2 * channel.eccentricity) * per_metre
        samples = "typed" if error is None else len(channel.depth)
        rows.append(
            [channel.name, channel.excess * 1e6, samples, apparent, channel.eccentricity * per_metre, error]
        )
        if error is not None:
            depth, colour = convert(channel.depth, "m", unit), _COLOURS[channel.name]
            series += [
                Series(depth, channel.measured * 1e6, channel.name, "points", colour),
                Series(depth[[0, -1]], np.full(2, channel.excess * 1e6), f"δ{channel.name}", "line", colour),
            ]
    lengths = (heading(name, small) for name in ("Apparent diameter", "Off centre", "Standard error"))
    caption = (
        f"Bore {found.bore * per_metre:.4g} {small} ({found.bore_source}). The standard error covers the "
        "scatter of the times, not a wrong bore, delay or mud velocity."
    )
    axes = FigureAxis(heading("Depth", unit)), FigureAxis(heading("Time over steel's", "us"))
    figures = [Figure("Fit in casing", *axes, tuple(series))] if series else []
    return [caption, *figures, Table("Channels", ("Channel", heading("δT", "us"), "Samples", *lengths), rows)]


def _estimates(subject: Subject) -> list[Part]:
    recording = subject.result.product(Recording)
    if recording is None or recording.kind != THREE_ELEMENT or recording.base is None:
        raise Missing("a three-element sonic log")

    def row(name: str, found: Determination, metric: str) -> list[Cell]:
        unit = subject.units.depth if metric == "m" else subject.units.unit_for(metric)
        if found.value is None:
            return [heading(name, unit), None, None, f"Can't tell: {found.reason}"]
        return [
            heading(name, unit),
            *convert(np.array([found.value, found.error]), metric, unit),
            found.reason,
        ]

    fit = recording.fit or undetermined("the spacings are unknown")
    side: list[Cell] = [
        "Transmitter",
        None,
        None,
        "Given" if recording.sonde else "Can't tell: the spacings are unknown",
    ]
    if (evidence := recording.side_evidence) and evidence.convincing:
        side[1] = side_word(evidence.side)
        side[3] = f"It fits better than the other side by {evidence.score:.1f} standard errors"
    elif (geometry := recording.geometry) and recording.sonde:
        side[1], side[3] = side_word(geometry.side), geometry.reason.capitalize()
    elif evidence:
        side[3] = "Can't tell: the logs fit either side"
    near = Determination("T1 and T2 show too few beds and caverns")
    if found := recording.geometry:
        near = Determination(found.reason.capitalize(), found.near, _SPACING_ERROR)
    rows = [
        row("Base", recording.base, "m"),
        side,
        row("Caliper shift", fit.shift, "m"),
        row("Mud velocity", fit.mud_velocity, "m/s"),
        row("Near spacing", near, "m"),
    ]
    return [
        "A shift, or a change to an assumed mud velocity, is used only if it exceeds three standard errors.",
        Table("From the logs", ("Quantity", "Estimate", "Standard error", "Evidence"), rows),
    ]


REPORTS = (Report("Casing calibration", _casing), Report("Tool estimates", _estimates))
