"""Slowness-time coherence of an array of receivers. Times are in s, offsets in m and slowness in s/m."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from echolith.arrays import Floats
from echolith.physics.waveforms.traces import Traces, band_gains, centred

Spectra = NDArray[np.complex64]

# The share by which each trial slowness exceeds the last.
_SLOWNESS_STEP = 0.025
_POINTS_PER_WINDOW = 6


@dataclass(frozen=True)
class Receivers:
    """Increasing offsets from the transmitter, and the timing of the records."""

    offsets: tuple[float, ...]
    start: float
    interval: float
    samples: int


@dataclass(frozen=True)
class Search:
    """A wave of slowness s reaches offset z at s·z plus its time in the mud, which is at most `delay`."""

    band: tuple[float, float]
    slowness_range: tuple[float, float]
    window: float
    delay: float

    @property
    def slowness(self) -> Floats:
        low, high = self.slowness_range
        return np.geomspace(low, high, max(round(np.log(high / low) / _SLOWNESS_STEP), 4) + 1)

    def taper(self, apart: Floats) -> Traces:
        """The window's weight at these times from its middle."""
        return (np.cos(np.pi * np.clip(apart / (1.5 * self.window), -0.5, 0.5)) ** 2).astype(np.float32)


@dataclass(frozen=True, eq=False)
class Scan:
    """`coherence` and the stack's `energy` are [slowness, time, depth].

    A time is that of a window's middle.
    """

    slowness: Floats
    time: Floats
    coherence: Traces
    energy: Traces


def balanced(traces: Traces) -> Traces:
    """Each trace scaled to one energy, so that a receiver's gain doesn't matter."""
    return _scaled(centred(traces))


def _scaled(data: Traces) -> Traces:
    size = np.sqrt(np.einsum("...s,...s->...", data, data, dtype=np.float64))
    return data / np.where(size > 0, size, 1).astype(np.float32)[..., None]


class Scanner:
    """Semblance: the energy of the stack in a window, over the count times the energy of the traces.

    Only the band's frequencies are shifted and stacked. They give the analytic signal, whose energy is smooth
    and so needs far fewer samples than the record. Times are less s·z, and cover only the corridor where a
    wave can arrive. With `whole`, they are times at the nearest receiver, and cover the record.
    """

    def __init__(self, receivers: Receivers, search: Search, *, whole: bool = False) -> None:
        from scipy import fft, sparse

        offsets, self.slowness = np.array(receivers.offsets), search.slowness
        self._length = fft.next_fast_len(receivers.samples + receivers.samples // 8, real=True)
        frequency, span = fft.rfftfreq(self._length, receivers.interval), self._length * receivers.interval
        gains = band_gains(frequency, *search.band)
        self._bins = slice(int(np.argmax(gains > 0)), len(gains) - int(np.argmax(gains[::-1] > 0)))
        self._gains, frequency = gains[self._bins].astype(np.float32), frequency[self._bins]
        points = max(len(frequency), round(_POINTS_PER_WINDOW * span / search.window))
        step, reach = span / points, 0.75 * search.window
        recorded = int(receivers.samples * receivers.interval / step)
        first, count = (
            (receivers.start, recorded) if whole else (-reach, int((search.delay + 3 * reach) / step))
        )
        self.time = first + np.arange(count) * step
        delays = np.outer(self.slowness, offsets - (offsets[0] if whole else 0)) + first - receivers.start
        self._steering = np.exp(2j * np.pi * frequency[:, None, None] * delays).astype(np.complex64)

        def transform(count: int) -> tuple[Spectra, Traces]:
            """To the samples that the windows at `count` times reach, and from their power to the windows."""
            times = np.arange(-int(reach / step), count + int(reach / step)) * step
            to_time = np.exp(2j * np.pi * np.outer(times, frequency)).astype(np.complex64)
            return to_time, search.taper(times - np.arange(count)[:, None] * step)

        self._of_stack, self._of_traces = transform(count), transform(recorded)
        # Each row gathers the receivers' energies at one slowness and time, from the two samples beside each.
        place = np.arange(count)[None, :, None] + delays[:, None, :] / step
        self._recorded = ((place[..., :1] >= 0) & (place[..., -1:] < recorded - 1)).astype(np.float32)
        share, row = np.modf(np.clip(place, 0, recorded - 1.001))
        columns = row.astype(np.intp) + recorded * np.arange(len(offsets))
        self._gather = sparse.csr_array(
            (
                np.stack([1 - share, share], axis=-1).astype(np.float32).ravel(),
                np.stack([columns, columns + 1], axis=-1).ravel(),
                np.arange(len(self.slowness) * count + 1) * 2 * len(offsets),
            ),
            shape=(len(self.slowness) * count, len(offsets) * recorded),
        )

    def spectra(self, traces: Traces) -> Spectra:
        """From [depth, receiver, sample]. Scanners of the same receivers can share them."""
        return self.spectra_of_centred(centred(traces))

    def spectra_of_centred(self, traces: Traces) -> Spectra:
        """As `spectra`, for traces that are centred already."""
        from scipy import fft

        return np.asarray(fft.rfft(_scaled(traces), self._length))

    def in_band(self, spectra: Spectra) -> Spectra:
        return spectra[..., self._bins] * self._gains

    def scan(self, spectra: Spectra) -> Scan:
        live = (spectra[..., 1:4] != 0).any(axis=-1).sum(axis=1)
        band = np.ascontiguousarray(self.in_band(spectra).T)
        stacked = _windowed_energy(self._steering @ band, *self._of_stack) * self._recorded
        energies = _windowed_energy(band, *self._of_traces)
        total = (self._gather @ energies.reshape(-1, len(spectra))).reshape(stacked.shape)
        coherence = stacked / (total * live.astype(np.float32) + np.float32(1e-9)) * (live > 1)
        return Scan(self.slowness, self.time, np.minimum(coherence, 1), stacked)


def _windowed_energy(spectra: Spectra, to_time: Spectra, taper: Traces) -> Traces:
    """From [frequency, trace, depth] to [trace, time, depth]."""
    analytic = (to_time @ spectra.reshape(len(spectra), -1)).reshape(-1, *spectra.shape[1:])
    power = analytic.real**2
    power += analytic.imag**2
    return np.asarray(taper @ power.transpose(1, 0, 2))
