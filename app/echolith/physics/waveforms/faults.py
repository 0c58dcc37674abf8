"""Which receivers of an array can't be trusted, at each depth. Each is judged against the others."""

from dataclasses import dataclass
from enum import IntEnum
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from echolith.arrays import Flags, Floats
from echolith.physics.along_hole import row_quantile
from echolith.physics.waveforms.semblance import Spectra
from echolith.physics.waveforms.traces import Traces

# Samples: long enough to measure noise, and short enough to fit before the first arrival.
_STRETCH = 32
# A share of a trace's power. Steady noise has this much even in its quietest stretch.
_ALL_NOISE = 0.35
# A share of a trace's power. A receiver with less noise than this is kept, however quiet the others are.
_TOLERABLE_NOISE = 1e-3
# Samples at a trace's extremes. A rounded crest has one or two.
_AT_THE_RAIL = 6
# dB from the array's trend. Interfering modes move a sound receiver by less.
_WRONG_GAIN = 4.0
# With fewer receivers, there is no telling which one is the odd one.
_FEWEST_FOR_GAIN = 4
_FEWEST_FOR_POLARITY = 5
# Each reversal supposed must improve the match between pairs by this factor.
_REVERSAL_COST = 1.25


class Fault(IntEnum):
    NONE = 0
    DEAD = 1
    NOISE = 2
    CLIPPED = 3
    GAIN = 4
    REVERSED = 5


@dataclass(frozen=True, eq=False)
class Health:
    """`faults` and the noise's power, `floor`, are [depth, receiver].

    By depth, `noise` is its share of a sound trace's power, and `clipped` says that too many receivers are
    clipped to leave them out.
    """

    faults: NDArray[np.int8]
    floor: Floats
    noise: Floats
    clipped: Flags

    @property
    def sound(self) -> Flags:
        return np.asarray(self.faults == Fault.NONE)


def _median(values: Floats, among: Flags) -> Floats:
    return row_quantile(np.where(among, values, np.nan), 0.5)[:, None]


def trend(levels: Floats, offsets: Floats) -> tuple[Floats, Floats]:
    """Each row's slope and intercept, by the medians of Theil (1950) and Sen (1968). NaNs are left out."""
    near, far = np.triu_indices(len(offsets), 1)
    slope = row_quantile((levels[:, far] - levels[:, near]) / (offsets[far] - offsets[near]), 0.5)
    return slope, row_quantile(levels - slope[:, None] * offsets, 0.5)


def _powers(traces: Traces) -> tuple[Floats, Floats, Flags]:
    """The mean power, that of the quietest stretch that isn't blank, and whether any is blank."""
    count = traces.shape[-1] // _STRETCH
    stretches = traces[..., : count * _STRETCH].reshape(*traces.shape[:2], count, _STRETCH)
    power = np.einsum("...s,...s->...", stretches, stretches).astype(np.float64) / _STRETCH
    about_mean = power - (np.einsum("...s->...", stretches) / _STRETCH) ** 2
    blank = about_mean <= 1e-5 * power
    return power.mean(axis=-1), np.where(blank, np.inf, about_mean).min(axis=-1), blank.any(axis=-1)


def _reversed(spectra: Spectra, sound: Flags, offsets: Floats) -> Flags:
    """Pairs that are equally far apart have like cross-spectra, and a reversed receiver negates its own."""
    gaps, count = np.diff(offsets), len(offsets)
    usable = sound[:, 1:] & sound[:, :-1] & np.isclose(gaps, np.median(gaps), rtol=0.1)
    cross = np.ascontiguousarray(spectra[:, 1:] * spectra[:, :-1].conj()).view(np.float32)
    match = (cross @ cross.transpose(0, 2, 1)).astype(np.float64)
    weight = usable / np.sqrt(np.einsum("dpp->dp", match) + 1e-30)
    match *= weight[:, :, None] * weight[:, None, :]
    suspects = [chosen for size in range(3) for chosen in combinations(range(count), size)]
    flipped = np.array([[receiver in chosen for receiver in range(count)] for chosen in suspects])
    signs = np.where(flipped[:, 1:] == flipped[:, :-1], 1.0, -1.0)
    score = ((signs @ match) * signs).sum(axis=-1) / _REVERSAL_COST ** flipped.sum(axis=1)
    best = score.argmax(axis=1)
    pairs = usable.sum(axis=1)
    agreed = score.max(axis=1) > 0.4 * pairs**2
    return np.asarray(flipped[best] & sound & (agreed & (pairs >= _FEWEST_FOR_POLARITY - 1))[:, None])


def examined(traces: Traces, spectra: Spectra, offsets: Floats) -> Health:
    """From centred traces [depth, receiver, sample], and their spectra in the band of the waves."""
    faults = np.zeros(traces.shape[:2], np.int8)

    def blame(fault: Fault, found: Flags) -> Flags:
        faults[found & (faults == Fault.NONE)] = fault
        return np.asarray(faults == Fault.NONE)

    top, bottom = traces.max(axis=-1, keepdims=True), traces.min(axis=-1, keepdims=True)
    sound = blame(Fault.DEAD, (top == bottom)[..., 0])
    power, quietest, silent = _powers(traces)
    power = np.maximum(power, 1e-300)
    noise = np.where(np.isfinite(quietest), quietest, 0) / power
    usual = row_quantile(np.where(sound, noise, np.nan), 0.25)[:, None]
    noisy = noise > np.maximum(2.5 * usual, _ALL_NOISE)
    # A coarsely digitised trace falls silent, and then its quietest stretch is signal.
    noisy |= ~silent & (noise > np.maximum(30 * usual, _TOLERABLE_NOISE))
    sound = blame(Fault.NOISE, noisy)
    at_rail = ((traces == top) | (traces == bottom)).view(np.uint8)
    clipped = sound & (np.add.reduce(at_rail, axis=-1, dtype=np.uint16) >= _AT_THE_RAIL)
    mostly = 2 * clipped.sum(axis=1) >= np.maximum(sound.sum(axis=1), 1)
    sound = blame(Fault.CLIPPED, clipped & ~mostly[:, None])
    levels = np.where(sound, 10 * np.log10(power), np.nan)
    slope, intercept = trend(levels, offsets)
    astray = np.abs(levels - intercept[:, None] - slope[:, None] * offsets) > _WRONG_GAIN
    sound = blame(Fault.GAIN, astray & (sound.sum(axis=1, keepdims=True) >= _FEWEST_FOR_GAIN))
    sound = blame(Fault.REVERSED, _reversed(spectra, sound, offsets))
    return Health(faults, noise * power, _median(noise, sound)[:, 0], mostly)
