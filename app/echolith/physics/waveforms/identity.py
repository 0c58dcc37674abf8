"""Whether the first coherent arrival is the rock's P wave, or the casing's ring, or shear. All in SI."""

from dataclasses import replace

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.physics.along_hole import row_quantile, windows_at
from echolith.physics.waveforms.arrivals import Arrivals, chosen
from echolith.physics.waveforms.semblance import Scan

# s/m: the extensional wave in a steel pipe.
STEEL = 187e-6
# The share by which a ring's measured slowness may differ from it.
_LIKE_STEEL = 0.04
# s/m: no rock's shear wave is faster, dolomite's being about 250 µs/m.
FASTEST_SHEAR = 235e-6
# Vp/Vs of rocks that are as fast as steel.
_HARD_ROCK_RATIOS = (1.48, 2.15)
# In energy. A shear wave exceeds its P wave by more, and the guided waves exceed the shear by less.
_LOUDER = 4.0
# The Stoneley wave is this much slower than the mud once the shear wave is too (White, 1983).
_SLOW_ROCK = 1.2
# Depths to each side. Casing is long, so its evidence is pooled.
_NEIGHBOURS = 20
# The ring is damped by this many times its own energy, which takes it below any useful coherence.
_DAMPING = 2.0


def like_steel(slowness: Floats) -> Flags:
    return np.asarray(np.abs(slowness / STEEL - 1) < _LIKE_STEEL)


def louder_behind(arrivals: Arrivals, peaks: Indices, allowed: Flags, least_ratio: float) -> Indices:
    """The fastest allowed arrival that is much louder than each depth's peak, and this many times as slow."""
    slowness, energy = (chosen(values, peaks)[:, None] for values in (arrivals.slowness, arrivals.energy))
    found = allowed & (arrivals.slowness > least_ratio * slowness) & (arrivals.energy > _LOUDER * energy)
    return np.where(found.any(axis=1), found.argmax(axis=1), -1)


def could_be_its_shear(later: Floats, first: Floats) -> Flags:
    return np.asarray((later > _HARD_ROCK_RATIOS[0] * first) & (later < _HARD_ROCK_RATIOS[1] * first))


def proven(arrivals: Arrivals, peaks: Indices, allowed: Flags, stoneley: Floats, mud: float) -> Flags:
    """A peak is no shear wave if it is too fast, has its own shear behind it, or the rock is slow."""
    slowness = chosen(arrivals.slowness, peaks)
    has_shear = louder_behind(arrivals, peaks, allowed, _HARD_ROCK_RATIOS[0]) >= 0
    # A slow mud slows the Stoneley wave too, but then loud guided waves follow the shear.
    loudest = louder_behind(arrivals, peaks, np.isfinite(arrivals.slowness), 1) < 0
    slow_rock = loudest & (stoneley > _SLOW_ROCK * mud)
    return np.asarray((slowness < FASTEST_SHEAR) | has_shear | slow_rock)


def _around(values: Floats) -> Floats:
    return windows_at(values, np.arange(len(values)), _NEIGHBOURS)


def count_around(flags: Flags) -> Floats:
    return np.asarray(np.nansum(_around(flags.astype(float)), axis=1))


def ringing(arrivals: Arrivals, first: Indices, allowed: Flags, stoneley: Floats, mud: float) -> Flags:
    """Where arrivals at steel's slowness are often followed by what can't be their own shear wave.

    That is a louder wave that is too fast or too slow for it, or one that is proven to be a P wave.
    Free pipe is followed by nothing, whereas so hard a rock would have a shear wave.
    """
    slowness = chosen(arrivals.slowness, first)
    second = louder_behind(arrivals, first, allowed, 1 + _LIKE_STEEL)
    foreign = ~could_be_its_shear(chosen(arrivals.slowness, second), slowness)
    foreign |= proven(arrivals, second, allowed, stoneley, mud)
    steel = like_steel(slowness)
    betrayed = steel & (second >= 0) & foreign
    alone = steel & ~(allowed & (arrivals.slowness > _HARD_ROCK_RATIOS[0] * STEEL)).any(axis=1)
    betrayals, lone, suspects = (count_around(flags) for flags in (betrayed, alone, steel))
    free_pipe = alone & (lone >= 5) & (lone >= 0.4 * suspects)
    return np.asarray(betrayed | free_pipe | ((betrayals >= 2) & (betrayals >= 0.1 * suspects)))


def ring_delay(arrivals: Arrivals, first: Indices) -> Floats:
    """The time of the ring's front near each depth. Where the rock's wave joins it, it is read later."""
    steel = like_steel(chosen(arrivals.slowness, first))
    return row_quantile(_around(np.where(steel, chosen(arrivals.delay, first), np.nan)), 0.25)


def without_ring(scan: Scan, delay: Floats) -> Scan:
    """Only what is much louder than the ring stays coherent."""
    times = np.abs(scan.time - delay[:, None]).argmin(axis=1)
    ring = scan.energy[np.abs(scan.slowness - STEEL).argmin(), times, np.arange(len(delay))]
    damped = scan.coherence * scan.energy / (scan.energy + _DAMPING * ring + np.float32(1e-20))
    return replace(scan, coherence=damped)
