"""The wavelet that the user chose."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.physics.seismic.synthetic import ormsby, quadrature, resampled, ricker, rotated
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, quantity
from echolith.pipeline.step import Missing

_CORNERS = ("low_cut", "low_pass", "high_pass", "high_cut")


@dataclass(frozen=True)
class WaveletParameters:
    wavelet: str = choice(
        "Wavelet", (AUTO, "ricker", "ormsby", "imported"), "On auto: imported, else Ricker."
    )
    frequency: float = quantity("Frequency", 30, "Hz", (5, 150), "The Ricker wavelet's peak frequency.")
    low_cut: float = quantity("Low cut", 5, "Hz", (0, 100), "Ormsby's first corner.")
    low_pass: float = quantity("Low pass", 10, "Hz", (1, 100), "Ormsby's second corner.")
    high_pass: float = quantity("High pass", 50, "Hz", (5, 250), "Ormsby's third corner.")
    high_cut: float = quantity("High cut", 70, "Hz", (5, 250), "Ormsby's fourth corner.")
    phase: float = quantity("Phase", 0, "deg", (-180, 180), "A constant rotation of the wavelet.")
    length: float = quantity("Length", 256, "ms", (32, 1000), "Of a Ricker or Ormsby wavelet.", advanced=True)


def _axis(reach: float, step: float) -> Floats:
    return np.arange(-(half := round(reach / step)), half + 1.0) * step


def _imported(context: Context, step: float) -> tuple[Floats, Floats]:
    table = context.attachment("wavelet")
    if table is None or (time := table.si("time")) is None or (column := table.field("amplitude")) is None:
        raise Missing("a wavelet: use File > Import > Wavelet")
    time, rows = np.unique(time, return_index=True)
    amplitude = column.values[rows]
    if len(time) < 4 or not amplitude.any() or np.ptp(time) > 4:
        raise Missing("an imported wavelet of at least four samples, at most 4 s long and not all zero")
    peak = int(np.argmax(np.hypot(amplitude, quadrature(amplitude))))
    if time[0] >= 0 and abs(peak / (len(time) - 1) - 0.5) < 1 / 6:
        context.note(
            "The wavelet has no negative times and peaks near its middle, so that is taken as time zero.",
            code="wavelet_centred",
        )
        time = time - time[len(time) // 2]
    axis = _axis(float(np.abs(time).max()), step)
    return axis, np.nan_to_num(resampled(time, amplitude / np.abs(amplitude).max(), axis))


def chosen_wavelet(context: Context, parameters: WaveletParameters, step: float) -> tuple[Floats, Floats]:
    """Times at this step, with zero in the middle, and amplitudes."""
    if (kind := parameters.wavelet) == AUTO:
        kind = "imported" if context.attachment("wavelet") else "ricker"
        context.estimate(
            "wavelet", kind, "a wavelet was imported" if kind == "imported" else "none was imported"
        )
    used = {"ricker": ("frequency", "length"), "ormsby": (*_CORNERS, "length"), "imported": ()}[kind]
    context.leave_unused(*{"frequency", "length", *_CORNERS}.difference(used))
    time = _axis(parameters.length / 2, step)
    if kind == "imported":
        time, amplitude = _imported(context, step)
    elif kind == "ricker":
        amplitude = ricker(time, parameters.frequency)
    else:
        corners = parameters.low_cut, parameters.low_pass, parameters.high_pass, parameters.high_cut
        if not corners[0] < corners[1] <= corners[2] < corners[3]:
            raise Missing(
                "corner frequencies that increase", ask=tuple(f"synthetic.{name}" for name in _CORNERS)
            )
        amplitude = ormsby(time, corners)
    return time, rotated(amplitude, parameters.phase)
