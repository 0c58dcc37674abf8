"""The slow part of picking: every coherent arrival at every depth, or one receiver's first breaks."""

from dataclasses import dataclass, fields, replace
from typing import TypeVar

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.borehole.mud import WATER_BASED_MUD
from echolith.methods.waveforms.bad_receivers import report_faults
from echolith.methods.waveforms.channels import GROUP, Gather, need_gather
from echolith.physics.waveforms import identity
from echolith.physics.waveforms.arrivals import (
    Arrivals,
    arrivals_in,
    chosen,
    compressional_candidates,
    least_coherence,
    pick,
    stoneley_candidates,
)
from echolith.physics.waveforms.faults import Health, examined
from echolith.physics.waveforms.semblance import Receivers, Scan, Scanner, Search
from echolith.physics.waveforms.traces import Traces, band_passed, centred, correlated_lag, first_breaks
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import quantity, switch
from echolith.pipeline.running.window import Window
from echolith.pipeline.step import Missing, Step

_BLOCK, _PERIODS, _STONELEY_PERIODS = 48, 1.7, 6.0
# The Stoneley wave is sought in low frequencies, where nothing else is that slow and nothing aliases.
_STONELEY_BAND, _STONELEY_RANGE = (0.07, 0.3), (560e-6, 1600e-6)
# The coherence, as a share of the way from noise to a perfect match, that is evidence of casing.
_CLEAR = 0.5
_ByDepth = TypeVar("_ByDepth", Arrivals, Health)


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
    casing: bool = switch(
        "Recognise casing", True, "Picks the rock behind a ring at steel's slowness.", by_zone=False
    )


@dataclass(frozen=True, eq=False)
class Coherent:
    """The arrivals of an array at each of the gather's depths.

    `behind_casing` has the head waves that are left once the casing's ring is damped, where it `rings`.
    """

    gather: Gather
    search: Search
    head_waves: Arrivals
    tube_waves: Arrivals
    health: Health
    rings: Flags
    behind_casing: Arrivals

    def on_window(self, window: Window) -> "Coherent":
        rows = window.rows_of(self.gather.depth)

        def cut(whole: _ByDepth) -> _ByDepth:
            return type(whole)(*(getattr(whole, entry.name)[rows] for entry in fields(whole)))

        return Coherent(
            self.gather.on_window(window),
            self.search,
            cut(self.head_waves),
            cut(self.tube_waves),
            cut(self.health),
            self.rings[rows],
            cut(self.behind_casing),
        )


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


def _joined(parts: list[_ByDepth]) -> _ByDepth:
    columns = ([getattr(part, entry.name) for part in parts] for entry in fields(parts[0]))
    return type(parts[0])(*map(np.concatenate, columns))


def _arrivals(scan: Scan, traces: Traces, gather: Gather, search: Search) -> Arrivals:
    found = arrivals_in(scan, search.window, float(np.mean(gather.offsets)))
    return _by_correlation(found, traces, gather, search) if len(gather.offsets) == 2 else found


def _behind_casing(context: Context, found: Coherent, scanner: Scanner) -> Coherent:
    """Scans again, with the ring damped, the depths where the casing rings."""
    gather, waves, sound = found.gather, found.head_waves, found.health.sound
    least = least_coherence(np.maximum(sound.sum(axis=1, keepdims=True), 1), _CLEAR)
    mud = 1 / WATER_BASED_MUD
    clear = compressional_candidates(waves, mud) & (waves.coherence >= least)
    first = pick(waves, clear, least, continuity=False)
    delay = identity.ring_delay(waves, first)
    tube = found.tube_waves
    stoneley = chosen(tube.slowness, pick(tube, stoneley_candidates(tube, mud), least, continuity=False))
    rings = identity.ringing(waves, first, clear, stoneley, mud) & np.isfinite(delay)
    if not rings.any():
        return found
    parts = []
    for rows in gather.blocks(context, _BLOCK):
        if rings[rows].any():
            traces = gather.traces(rows)
            scan = scanner.scan(scanner.spectra(traces) * sound[rows, :, None])
            parts.append(_arrivals(identity.without_ring(scan, delay[rows]), traces, gather, found.search))
        else:
            parts.append(Arrivals(*(getattr(waves, entry.name)[rows] for entry in fields(waves))))
    return replace(found, rings=rings, behind_casing=_joined(parts))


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
        context.leave_unused("slowest", "window", "delay", "casing")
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
    healths = []
    for rows in gather.blocks(context, _BLOCK):
        traces = centred(gather.traces(rows))
        spectra = scanners[0].spectra_of_centred(traces)
        healths.append(examined(traces, scanners[0].in_band(spectra), np.array(gather.offsets)))
        spectra[~healths[-1].sound] = 0
        for scanner, search, own in zip(scanners, sought, parts, strict=True):
            own.append(_arrivals(scanner.scan(spectra), traces, gather, search))
    head_waves, tube_waves = map(_joined, parts)
    no_rings = np.zeros(len(gather.depth), bool)
    found = Coherent(gather, sought[0], head_waves, tube_waves, _joined(healths), no_rings, head_waves)
    report_faults(context, gather, found.health)
    context.publish(_behind_casing(context, found, scanners[0]) if parameters.casing else found)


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
