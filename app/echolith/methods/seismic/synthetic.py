"""The synthetic seismogram, and its tie to a recorded trace."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.methods.editing.limits import within_log
from echolith.methods.elastic import predicted_logs
from echolith.methods.seismic.checkshots import GROUP
from echolith.methods.seismic.reflectivity import DENSITY_USED, acoustics
from echolith.methods.seismic.wavelets import WaveletParameters, chosen_wavelet
from echolith.model.codes import Origin
from echolith.model.curve import Curve
from echolith.model.display.layout import CurveStyle, Track
from echolith.model.sampling import gaps_after, typical_step
from echolith.physics.seismic import synthetic as physics
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import choice, quantity
from echolith.pipeline.step import Missing, Output, Step

_TRACE, _WIGGLE = "Seismic trace", "Synthetic trace"
_SHIFT_STEP, _LONGEST = 0.00025, 30.0
_SYNTH = Output("SYNTH", "", "Synthetic seismogram, at each depth's two-way time")


@dataclass(frozen=True)
class SyntheticParameters(WaveletParameters):
    backus: float = quantity("Backus length", 0, "m", (0, 100), "Averages thin beds first. Zero is off.")
    shift: float = quantity(
        "Time shift", 0, "ms", (-200, 200), "Positive makes the synthetic later.", of_one_well=True
    )
    reflections: str = choice(
        "Reflections",
        ("all", "sound", "layers"),
        "Sound: without the doubtful ones. Layers: with predicted ones.",
    )
    top: float | None = quantity(
        "Compare from", None, "m", (0, 15000), "The tie's top.", advanced=True, of_one_well=True
    )
    base: float | None = quantity(
        "Compare to", None, "m", (0, 15000), "The tie's base.", advanced=True, of_one_well=True
    )
    search: float = quantity("Search", 40, "ms", (4, 200), "The largest shift to look for.", advanced=True)
    interval: float = quantity("Sample interval", 2, "ms", (0.25, 8), "Of the exported trace.", advanced=True)


@dataclass(frozen=True, eq=False)
class Tie:
    """The recorded trace, scaled to the synthetic, and their correlation at each shift and as it stands."""

    time: Floats
    trace: Floats
    shifts: Floats
    correlations: Floats
    correlation: float

    @property
    def best(self) -> tuple[float, float]:
        index = int(np.nanargmax(self.correlations))
        return float(self.shifts[index]), float(self.correlations[index])


@dataclass(frozen=True, eq=False)
class Synthetic:
    """Sampled evenly from time zero, with the shift applied. `window` is the time that the log covers."""

    time: Floats
    reflectivity: Floats
    trace: Floats
    window: tuple[float, float]
    shift: float
    wavelet: tuple[Floats, Floats]
    tie: Tie | None


def _coefficients(context: Context, parameters: SyntheticParameters) -> Floats:
    if parameters.reflections == "layers":
        context.leave_unused("backus")
        return context.need_derived("RC_LAYER", "layers: switch them on under Seismic")
    coefficients, rock = context.need_derived("RC", "a sonic log"), acoustics(context)
    if parameters.backus and rock:
        length = within_log(context, "synthetic.backus", "Backus length", parameters.backus)
        window = round(length / typical_step(context.depth))
        filled = rock.completed(rock.velocity, rock.density)
        # Each side of the density log's end is averaged by itself.
        velocity, density = physics.backus(rock.velocity, rock.density, window)
        velocity = np.where(np.isnan(density), physics.backus(rock.velocity, filled, window)[0], velocity)
        coefficients = rock.reflections(velocity, density)
        coefficients[:-1][gaps_after(context.depth)] = np.nan
    if parameters.reflections == "sound":
        return np.where(context.derived("RC_DOUBT") == 1, 0.0, coefficients)
    return coefficients


def _tie(context: Context, parameters: SyntheticParameters, time: Floats, synthetic: Floats) -> Tie | None:
    """`time` is that of the synthetic within the log, before its shift."""
    table = context.attachment("seismic")
    if table is None or (trace_time := table.si("time")) is None or (trace := table.si("amplitude")) is None:
        context.leave_unused("search", "top", "base")
        return None
    if len(time) < 8:
        context.warn(
            "Too little of the log lies in the tie's window.",
            code="window_too_short",
            action="Widen the tie's window.",
            controls=("synthetic.top", "synthetic.base"),
        )
        return None
    reach = round(max(parameters.search, abs(parameters.shift)) / _SHIFT_STEP)
    shifts = np.append(np.arange(-reach, reach + 1) * _SHIFT_STEP, parameters.shift)
    found = physics.correlation_by_shift(time, synthetic, trace_time, trace, shifts)
    if np.isnan(found[:-1]).all():
        context.warn(
            "The seismic trace is dead or absent over most of the log's time.",
            code="trace_dead",
            action="Check the trace and the log's datum, or move the tie's window.",
            controls=("checkshots.datum", "synthetic.top", "synthetic.base"),
        )
        return None
    scale = np.std(synthetic) / (np.nanstd(physics.resampled(trace_time, trace, time)) or 1.0)
    tie = Tie(trace_time, trace * scale, shifts[:-1], found[:-1], float(found[-1]))
    shift, best = tie.best
    context.note(
        f"Correlation {tie.correlation:.2f}; the best is {best:.2f}, with a shift of {shift * 1e3:+.2f} ms.",
        code="correlation",
    )
    if -np.nanmin(found) > best:
        context.note(f"The other polarity reaches {-np.nanmin(found):.2f}.", code="other_polarity")
    return tie


def _show_wiggle(context: Context, name: str, title: str, values: Floats, colour: str) -> None:
    peak = float(np.nanmax(np.abs(values), initial=0)) or 1.0
    context.show(Curve(name, "", context.depth, values / peak, description="Scaled to its peak"))
    style = CurveStyle(name, -1.1, 1.1, colour=colour, fill_to="baseline", fill_right=colour)
    context.offer_tracks(Track(title, width=0.8, curves=(style,)))


def run(context: Context, parameters: SyntheticParameters) -> None:
    coefficients, twt = _coefficients(context, parameters), context.need_derived("TWT", "two-way time")
    between = np.append((twt[:-1] + twt[1:]) / 2, np.nan)
    used = between[np.isfinite(between + coefficients)] + parameters.shift
    if not len(used) or not 0 < used.max() < _LONGEST:
        raise Missing(f"reflections at times between 0 and {_LONGEST:g} s")
    step, window = parameters.interval / physics.OVERSAMPLING, (float(used.min()), float(used.max()))
    wavelet = chosen_wavelet(context, parameters, step)
    fine_time = np.arange(round((window[1] + wavelet[0][-1]) / step) + 2.0) * step
    series = physics.spikes(between + parameters.shift, coefficients, step, len(fine_time))
    fine = physics.convolved(series, wavelet[1])
    time, trace = fine_time[:: physics.OVERSAMPLING], physics.decimated(fine)
    timed = np.isfinite(twt)
    ends = np.interp([parameters.top or -np.inf, parameters.base or np.inf], context.depth[timed], twt[timed])
    first, last = np.clip(ends + parameters.shift, *window)
    logged = (time >= first) & (time <= last)
    tie = _tie(context, parameters, time[logged] - parameters.shift, trace[logged])
    reflectivity = physics.decimated(series) * physics.OVERSAMPLING
    context.publish(Synthetic(time, reflectivity, trace, window, parameters.shift, wavelet, tie))
    shifted = np.where(
        np.abs(twt + parameters.shift - np.mean(window)) <= np.ptp(window) / 2, twt + parameters.shift, np.nan
    )
    on_depth, label = np.interp(shifted, fine_time, fine), predicted_logs.sonic_label(context)
    context.put("SYNTH", on_depth, label and _SYNTH.description + label)
    if label:
        rebuilt = context.need_derived("DT_FROM", "a sonic log") == Origin.REBUILT
        context.note("The synthetic rests on a predicted sonic here.", code="predicted", where=rebuilt)
    _show_wiggle(context, _WIGGLE, "Synthetic (predicted)" if label else "Synthetic", on_depth, "#1a1a1a")
    if tie:
        _show_wiggle(context, _TRACE, "Seismic", physics.resampled(tie.time, tie.trace, shifted), "#1766b5")


STEP = Step(
    "synthetic",
    "Synthetic",
    GROUP,
    run,
    SyntheticParameters,
    inputs=("RC", "RC_DOUBT", "RC_LAYER", "TWT", "DT_FROM", DENSITY_USED),
    outputs=(_SYNTH,),
    equation="SYNTH = wavelet convolved with RC in two-way time",
    assumptions="Primaries at normal incidence, with no multiples, absorption or transmission loss.",
    enabled=False,
    reports=("Synthetic",),
    by_zone=False,
)
