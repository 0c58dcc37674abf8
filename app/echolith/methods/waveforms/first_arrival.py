"""The P pick: never the casing's ring, and none where it might be the shear wave."""

from dataclasses import dataclass, fields

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.methods.waveforms.semblance import Coherent
from echolith.model.report import intervals_of
from echolith.physics.waveforms import identity
from echolith.physics.waveforms.arrivals import (
    WELL_ABOVE_NOISE,
    Arrivals,
    chosen,
    compressional_candidates,
    least_coherence,
    nearest_peak,
    pick,
)
from echolith.pipeline.context import Context

# A share of a trace's power. Less noise hides no P wave that is within 30 dB of the loudest wave.
_HARMLESS_NOISE = 2e-4
# The share of the way from the least coherence to 1 at which noise no longer moves a pick by 5%.
_NEARLY_PERFECT = 0.75
# The most coherence that a ring keeps when damped.
_RING_REMAINS = 0.7
# A share of slowness. Further from steel's, a wave that is damped with the ring is a blend of the two.
_SAME = 0.02
# A share of slowness by which two readings of one wave may differ.
_SAME_WAVE = 0.06
# A share of steel's slowness. A faster rock's wave runs into the ring, which slows its pick by 5%.
_OUTRUNS_RING = 0.9


@dataclass(frozen=True, eq=False)
class FirstArrivals:
    """`peaks` index `waves`. `withheld` marks the depths whose first arrival couldn't be trusted."""

    waves: Arrivals
    peaks: Indices
    withheld: Flags


def least_for(found: Coherent, share: float) -> Floats:
    """[depth, 1]. The fewer receivers are left, the more coherent noise is."""
    return np.asarray(least_coherence(np.maximum(found.health.sound.sum(axis=1, keepdims=True), 1), share))


def _is_precise(waves: Arrivals, peaks: Indices, least: Floats) -> Flags:
    """A wave that barely clears the noise is read late, among the slower modes behind it."""
    sure = least[:, 0] + _NEARLY_PERFECT * (1 - least[:, 0])
    return np.asarray(
        (chosen(waves.coherence, peaks) >= sure) | (chosen(waves.onset, peaks) > WELL_ABOVE_NOISE)
    )


def _past_the_ring(
    found: Coherent, first: FirstArrivals, stoneley: Floats, mud: float, least: Floats
) -> FirstArrivals:
    waves, damped = found.head_waves, found.behind_casing
    remains = identity.like_steel(damped.slowness) & (damped.coherence < _RING_REMAINS)
    clear = compressional_candidates(damped, mud) & (damped.coherence >= least) & ~remains
    later_peaks = pick(damped, clear, least, continuity=False)
    later, slowness = chosen(damped.slowness, later_peaks), chosen(waves.slowness, first.peaks)
    behind = found.rings & (later_peaks >= 0) & identity.proven(damped, later_peaks, clear, stoneley, mud)
    # A rock as fast as steel is damped with the ring, and then its shear wave comes first.
    as_steel = (np.abs(slowness / identity.STEEL - 1) < _SAME) & identity.could_be_its_shear(later, slowness)
    # But not where the ring is so loud that it hides most rocks.
    as_steel &= 2 * identity.count_around(behind) > identity.count_around(found.rings)
    peaks = np.where(~found.rings | as_steel | (slowness > identity.FASTEST_SHEAR), first.peaks, -1)
    # A wave that stands apart from the ring is better read undamped, at its front.
    apart = (
        (waves.coherence >= least) & ~identity.like_steel(waves.slowness) & (waves.slowness > identity.STEEL)
    )
    undamped = nearest_peak(waves, later, apart, _SAME_WAVE)
    peaks = np.where(behind, np.where(undamped >= 0, undamped, later_peaks), peaks)
    peaks[behind & (later < _OUTRUNS_RING * identity.STEEL)] = -1
    pairs = ((getattr(damped, entry.name), getattr(waves, entry.name)) for entry in fields(Arrivals))
    waves = Arrivals(*(np.where((behind & (undamped < 0))[:, None], *pair) for pair in pairs))
    peaks = np.where(
        ~behind | _is_precise(waves, peaks, least) | (found.health.noise < _HARMLESS_NOISE), peaks, -1
    )
    return FirstArrivals(waves, peaks, (first.withheld | (first.peaks >= 0)) & (peaks < 0))


def first_arrivals(
    found: Coherent, stoneley: Floats, mud: float, least: Floats, *, continuity: bool
) -> FirstArrivals:
    waves = found.head_waves
    candidates = compressional_candidates(waves, mud)
    peaks = pick(waves, candidates, least, continuity=continuity)
    proven = identity.proven(waves, peaks, candidates & (waves.coherence >= least), stoneley, mud)
    slowness = chosen(waves.slowness, peaks)[:, None]
    faint = (
        candidates & (waves.coherence >= 0.7 * least) & identity.could_be_its_shear(slowness, waves.slowness)
    )
    noisy = found.health.noise > _HARMLESS_NOISE
    trusted = np.where(noisy, proven & _is_precise(waves, peaks, least), proven | ~faint.any(axis=1))
    first = FirstArrivals(waves, np.where(trusted, peaks, -1), (peaks >= 0) & ~trusted)
    return _past_the_ring(found, first, stoneley, mud, least) if found.rings.any() else first


def report_doubts(context: Context, found: Coherent, first: FirstArrivals, compressional: Floats) -> None:
    depth, withheld = found.gather.depth, first.withheld & np.isnan(compressional)
    if found.rings.any():
        context.warn(
            f"The casing rings, at steel's slowness, over {found.rings.sum()} of {len(depth)} depths. "
            "The picks there are of the louder waves behind it.",
            code="casing_arrival",
            where=intervals_of(depth, found.rings),
            action="Check picks near steel's slowness. If the hole is open, switch off Recognise casing.",
            controls=("semblance.casing",),
        )
    if withheld.any():
        context.warn(
            f"No P or S pick at {withheld.sum()} of {len(depth)} depths: the P wave is too faint beside "
            "the noise or the casing's ring, and the first clear arrival may be shear.",
            code="compressional_hidden",
            where=intervals_of(depth, withheld),
            action="Narrow the filter, or place the picks in the Waveforms report.",
            controls=("waveforms.low", "waveforms.high", "picks.corrections"),
        )
