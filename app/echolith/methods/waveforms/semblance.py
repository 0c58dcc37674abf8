"""The slow part of picking: every coherent arrival at every depth, or one receiver's first breaks."""

from dataclasses import dataclass, fields, replace

import numpy as np

from echolith.arrays import Floats
from echolith.methods.waveforms.channels import GROUP, Gather, need_gather
from echolith.physics.waveforms.arrivals import Arrivals, arrivals_in
from echolith.physics.waveforms.semblance import Receivers, Scanner, Search
from echolith.physics.waveforms.traces import Traces, band_passed, correlated_lag, first_breaks
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import quantity
from echolith.pipeline.running.window import Window
from echolith.pipeline.step import Missing, Step

_BLOCK, _PERIODS, _STONELEY_PERIODS = 48, 1.7, 6.0
# The Stoneley wave is sought in low frequencies, where nothing else is that slow and nothing aliases.
_STONELEY_BAND, _STONELEY_RANGE = (0.07, 0.3), (560e-6, 1600e-6)


@dataclass(frozen=True)
class SemblanceParameters:
    fastest: float = quantity("Fastest", 120, "us/m", (80, 400), "The least slowness tried.", advanced=True)
    slowest: float = quantity(
        "Slowest", 750, "us/m", (450, 1500), "The most tried for P and S.", advanced=True
    )
    window: float | None = quantity("Window", None, "us", (20, 1500), "On auto: 1.7 periods.", advanced=True)
    delay: float = quantity(
        "Longest delay",
        400,
        "us",
        (50, 2000),
        "The most time that a wave spends in the mud and the tool.",
        advanced=True,
    )


@dataclass(frozen=True, eq=False)
class Coherent:
    """The arrivals of an array at each of the gather's depths."""

    gather: Gather
    search: Search
    head_waves: Arrivals
    tube_waves: Arrivals

    def on_window(self, window: Window) -> "Coherent":
        rows = window.rows_of(self.gather.depth)
        head_waves, tube_waves = (
            Arrivals(*(getattr(waves, entry.name)[rows] for entry in fields(Arrivals)))
            for waves in (self.head_waves, self.tube_waves)
        )
        return Coherent(self.gather.on_window(window), self.search, head_waves, tube_waves)


@dataclass(frozen=True, eq=False)
class FirstBreaks:
    times: Floats
    depth: Floats

    def on_window(self, window: Window) -> "FirstBreaks":
        rows = window.rows_of(self.depth)
        return FirstBreaks(self.times[rows], self.depth[rows])


def receivers_of(gather: Gather) -> Receivers:
    return Receivers(gather.offsets, gather.start, gather.interval, gather.samples)


def _by_correlation(found: Arrivals, traces: Traces, gather: Gather, search: Search) -> Arrivals:
    """With two receivers, a loss of amplitude biases semblance; normalised cross-correlation ignores it."""
    near, far = np.moveaxis(band_passed(traces, gather.interval, *search.band), 1, 0)
    per_slowness = (gather.offsets[1] - gather.offsets[0]) / gather.interval
    middles = (found.delay + found.slowness * gather.offsets[0] - gather.start) / gather.interval
    lags = [
        correlated_lag(near, far, middle, slowness * per_slowness, search.window / gather.interval)
        for middle, slowness in zip(middles.T, found.slowness.T, strict=True)
    ]
    slowness = np.column_stack(lags) / per_slowness
    return replace(found, slowness=np.where(slowness > 0, slowness, np.nan))


def _joined(parts: list[Arrivals]) -> Arrivals:
    return Arrivals(
        *(np.concatenate([getattr(part, entry.name) for part in parts]) for entry in fields(Arrivals))
    )


def searches(gather: Gather, parameters: SemblanceParameters) -> tuple[Search, Search]:
    """For the head waves, and for the Stoneley wave."""
    window, (low, high) = parameters.window or _PERIODS / gather.frequency, _STONELEY_BAND
    resolution = 1 / (gather.samples * gather.interval)
    band = low * gather.frequency, max(high * gather.frequency, 4 * resolution)
    return (
        Search(
            gather.band,
            (parameters.fastest, parameters.slowest),
            max(window, 4 * gather.interval),
            parameters.delay,
        ),
        Search(band, _STONELEY_RANGE, _STONELEY_PERIODS / gather.frequency, parameters.delay),
    )


def run(context: Context, parameters: SemblanceParameters) -> None:
    gather = need_gather(context)
    if len(gather.channels) == 1:
        context.leave_unused("slowest", "window", "delay")
        earliest = max(
            int((sum(gather.offsets) * parameters.fastest / 2 - gather.start) / gather.interval), 0
        )
        breaks = [
            first_breaks(gather.traces(rows)[:, 0], earliest) for rows in gather.blocks(context, 8 * _BLOCK)
        ]
        context.publish(FirstBreaks(gather.start + gather.interval * np.concatenate(breaks), gather.depth))
        return
    if not gather.offsets:
        raise Missing("the receivers' offsets, which the file doesn't give", ask=("waveforms.offsets",))
    sought = searches(gather, parameters)
    if max(search.window for search in sought) > gather.samples * gather.interval / 2:
        raise Missing("a record of several periods, longer than the window", ask=("semblance.window",))
    context.estimate("window", sought[0].window, f"{_PERIODS} periods at {gather.frequency / 1e3:.1f} kHz")
    scanners = [Scanner(receivers_of(gather), search) for search in sought]
    parts: tuple[list[Arrivals], list[Arrivals]] = [], []
    for rows in gather.blocks(context, _BLOCK):
        spectra = scanners[0].spectra(traces := gather.traces(rows))
        for scanner, search, own in zip(scanners, sought, parts, strict=True):
            found = arrivals_in(scanner.scan(spectra), search.window, float(np.mean(gather.offsets)))
            own.append(_by_correlation(found, traces, gather, search) if len(gather.offsets) == 2 else found)
    context.publish(Coherent(gather, sought[0], *map(_joined, parts)))


STEP = Step(
    "semblance",
    "Arrivals",
    GROUP,
    run,
    SemblanceParameters,
    equation="Coherence = energy of the stack at a slowness/(receivers * energy of the traces), in a window",
    assumptions="The rock is uniform along the array. Two receivers are cross-correlated; one gives "
    "a first break.",
    local=True,
)
