"""How loud an arrival is, and how fast it fades along the array."""

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.physics.waveforms.faults import trend
from echolith.physics.waveforms.traces import Traces


def amplitudes(traces: Traces, middles: Floats, half: float) -> Floats:
    """That of a sine with the same power, in a Hann window `half` samples to each side of each middle.

    `middles` is [depth, receiver], in samples. A window that leaves the record gives NaN.
    """
    reach = int(half) + 1
    inside = (middles >= reach) & (middles < traces.shape[-1] - reach - 1)
    middles = np.where(inside, middles, 0)[..., None]
    samples = middles.round().astype(np.intp) + np.arange(-reach, reach + 1)
    apart = np.clip((samples - middles).astype(np.float32) / np.float32(half), -1, 1)
    taper = 1 + np.cos(np.float32(np.pi) * apart)
    taper /= taper.sum(axis=-1, keepdims=True)
    starts = np.arange(0, traces.size, traces.shape[-1]).reshape(middles.shape)
    values = traces.take(samples + starts, mode="clip")
    values = values - np.einsum("drs,drs->dr", values, taper)[..., None]
    power = np.einsum("drs,drs,drs->dr", values, values, taper).astype(np.float64)
    return np.where(inside & (power > 0), np.sqrt(2 * power), np.nan)


def decay(amplitude: Floats, sound: Flags, offsets: Floats) -> tuple[Floats, Floats]:
    """The amplitude at the nearest offset, and its loss in dB/m, from a line through the sound receivers."""
    slope, level = trend(np.where(sound, 20 * np.log10(amplitude), np.nan), offsets - offsets[0])
    return 10 ** (level / 20), -slope
