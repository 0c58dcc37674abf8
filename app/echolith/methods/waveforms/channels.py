"""Which array channels are sonic waveforms, and how they were recorded."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Floats
from echolith.model.curve import ArrayChannel
from echolith.model.sampling import nearest_rows, typical_step
from echolith.physics.waveforms.traces import Traces, first_arrival_band, first_breaks
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import lengths, quantity, text
from echolith.pipeline.running.window import Window
from echolith.pipeline.step import Missing, Step

GROUP = "Waveforms"
_FEWEST_SAMPLES, _SAMPLED_DEPTHS = 64, 64
# Seconds. NMR echo trains are timed arrays too, but are sampled no faster than this.
_ECHO_SPACING = 199e-6
_WAVEFORM_NAME = re.compile(r"(?i)wf|wav|vdl|rx|fws")


@dataclass(frozen=True)
class WaveformParameters:
    offsets: tuple[float, ...] = lengths(
        "Offsets", "From the transmitter to each receiver, in m: 3.0, 3.15, ...", by_zone=False
    )
    interval: float | None = quantity(
        "Sampling", None, "us", (0.2, 200), "The time between samples.", by_zone=False
    )
    low: float | None = quantity("Pass from", None, "kHz", (0, 50), "The filter's lower edge.")
    high: float | None = quantity("Pass to", None, "kHz", (1, 100), "The filter's upper edge.")
    start: float | None = quantity(
        "First sample", None, "us", (-500, 5000), "Its time after the firing.", advanced=True, by_zone=False
    )
    channels: str = text(
        "Channels", "", "The receivers' array channels, with commas.", advanced=True, by_zone=False
    )


@dataclass(frozen=True)
class Gather:
    """The receivers, nearest first where `offsets` are known.

    `frequency` is the middle of the P wave's spectrum.
    """

    channels: tuple[ArrayChannel, ...]
    offsets: tuple[float, ...]
    start: float
    interval: float
    band: tuple[float, float]
    frequency: float

    @property
    def depth(self) -> Floats:
        return self.channels[0].depth

    @property
    def samples(self) -> int:
        return int(min(channel.values.shape[1] for channel in self.channels))

    @property
    def times(self) -> Floats:
        return self.start + self.interval * np.arange(self.samples)

    def on_window(self, window: Window) -> "Gather":
        channels = []
        for channel in self.channels:
            rows = window.rows_of(channel.depth)
            channels.append(replace(channel, depth=channel.depth[rows], values=channel.values[rows]))
        return replace(self, channels=tuple(channels))

    def traces(self, rows: slice) -> Traces:
        """[depth, receiver, sample]. A receiver with no record at a depth is missing there."""
        depth, reach = self.depth[rows], typical_step(self.depth[:100]) / 2
        found = np.empty((len(depth), len(self.channels), self.samples), np.float32)
        for index, channel in enumerate(self.channels):
            own = nearest_rows(channel.depth, depth)
            found[:, index] = channel.values[own, : self.samples]
            found[np.abs(channel.depth[own] - depth) > reach, index] = np.nan
        return found

    def blocks(self, context: Context, size: int) -> Iterator[slice]:
        """A few depths at a time, which bounds the memory, with progress."""
        for first in range(0, len(self.depth), size):
            context.progress(first / len(self.depth))
            yield slice(first, first + size)


def _channels(context: Context, names: str) -> list[ArrayChannel]:
    """On auto, the largest family of channels that are alike in shape and in name."""
    arrays = {array.name: array for array in context.arrays if array.values.shape[1] >= _FEWEST_SAMPLES}
    if wanted := [name.strip() for name in names.split(",") if name.strip()]:
        if not set(wanted) <= set(arrays):
            raise Missing(f"channels from among {', '.join(arrays) or 'none'}", ask=("waveforms.channels",))
        return [arrays[name] for name in wanted]
    families: dict[object, list[ArrayChannel]] = {}
    for name, array in arrays.items():
        if not context.well.curves:
            families.setdefault((array.values.shape[1], array.sample_interval), []).append(array)
        elif 0 < (array.sample_interval or 0) < _ECHO_SPACING or _WAVEFORM_NAME.search(name):
            families.setdefault((array.values.shape[1], re.sub(r"\d+$", "", name)), []).append(array)
    if not families:
        raise Missing("waveforms")
    chosen = max(families.values(), key=len)
    context.estimate("channels", ", ".join(array.name for array in chosen), "the largest set of like arrays")
    if others := [name for name, array in arrays.items() if array not in chosen]:
        context.warn(
            f"{', '.join(others)}: not used.",
            code="arrays_unused",
            action="Name the channels to choose otherwise.",
            controls=("waveforms.channels",),
        )
    return chosen


def _offsets(context: Context, given: tuple[float, ...], channels: list[ArrayChannel]) -> tuple[float, ...]:
    stated = tuple(channel.offset for channel in channels if channel.offset)
    if not given and len(stated) == len(channels):
        context.estimate("offsets", given := stated, "the file")
    if given and (len(given) != len(channels) or len(set(given)) < len(given)):
        raise Missing(f"{len(channels)} different offsets, one for each receiver", ask=("waveforms.offsets",))
    return given


def _sound_sample(channels: list[ArrayChannel]) -> Traces:
    """Some of the records of the nearest receiver in which arrivals stand out about as often as in any."""
    samples = [channel.values[:: len(channel.depth) // _SAMPLED_DEPTHS + 1] for channel in channels[:3]]
    heard = np.array([np.isfinite(first_breaks(sample)).sum() for sample in samples])
    return samples[int(np.argmax(heard >= 0.8 * heard.max()))]


def run(context: Context, parameters: WaveformParameters) -> None:
    if not any(array.values.shape[1] >= _FEWEST_SAMPLES for array in context.arrays):
        context.hide()
        raise Missing("waveforms")
    channels = _channels(context, parameters.channels)
    if offsets := _offsets(context, parameters.offsets, channels):
        channels = [channels[index] for index in np.argsort(offsets)]
    if len({(channel.sample_interval, channel.start_time) for channel in channels}) > 1:
        raise Missing("receivers that were all sampled at the same times", ask=("waveforms.channels",))
    if (interval := parameters.interval or channels[0].sample_interval) is None:
        raise Missing("the sample interval, which the file doesn't give", ask=("waveforms.interval",))
    start = channels[0].start_time if parameters.start is None else parameters.start
    frequency, top = first_arrival_band(_sound_sample(channels), interval)
    low = 0.35 * frequency if parameters.low is None else parameters.low
    high = min(parameters.high or max(top, 1.6 * frequency), 0.5 / interval)
    for name, value, reason in (
        ("interval", interval, "the file"),
        ("start", start, "the file"),
        ("low", low, "the spectrum"),
        ("high", high, "the spectrum"),
    ):
        if value != getattr(parameters, name):
            context.estimate(name, value, reason)
    if high - low < 4 / (interval * channels[0].values.shape[1]):
        raise Missing("a wider band for the filter", ask=("waveforms.low", "waveforms.high"))
    frequency = min(max(frequency, low), high)
    context.publish(Gather(tuple(channels), tuple(sorted(offsets)), start, interval, (low, high), frequency))


def need_gather(context: Context) -> Gather:
    if (gather := context.product(Gather)) is None:
        context.hide()
        raise Missing("waveforms")
    if not all(len(channel.depth) for channel in gather.channels):
        raise Missing("waveforms at these depths")
    return gather


STEP = Step(
    "waveforms",
    "Receivers and filter",
    GROUP,
    run,
    WaveformParameters,
    equation="A zero-phase band-pass filter, with smooth edges",
    assumptions="A monopole tool. All the receivers in a row belong to one firing.",
    enabled=None,
    reports=("Waveforms",),
)
