"""Tells from a three-element log which side its transmitter was on."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Floats
from echolith.physics.sonic.resampling import running_mean
from echolith.physics.sonic.sonde import ABOVE, BELOW, Sonde

# The choice hardly depends on the mud, so water stands for it.
_WATER = 1 / 1500
# Cycle skips count for no more than this, in s/m.
_LARGEST_MISFIT = 25e-6
# Misfits are summed over stretches this long, in m, which are then taken as independent.
_STRETCH = 3.0
# The better side must win by this many standard errors, and by this factor.
_CONVINCING_SCORE, _CONVINCING_RATIO = 3.0, 1.05


@dataclass(frozen=True)
class SideEvidence:
    """The better side, the mean misfit in s/m with it and with the other, and whether that settles it.

    `score` is its lead in standard errors.
    """

    side: int
    misfit: float
    other_misfit: float
    convincing: bool
    score: float = 0.0


def _misfit(sonde: Sonde, recorded: Floats, near_time: Floats | None) -> Floats:
    """Disagreement of ΔT with T1 or, without T1, the roughness that the cavern correction leaves."""
    sampling, corrected = sonde.sampling, sonde.without_caverns(recorded, _WATER)
    if near_time is None:
        difference = corrected - running_mean(sampling, corrected, 4 * sonde.base)
    else:
        difference = corrected - sonde.slowness_from_time(near_time, sonde.near, _WATER, 0.0)
        difference -= sampling.level(difference, 50.0)
    return np.minimum(np.abs(difference), _LARGEST_MISFIT)


def find_side(sonde: Sonde, recorded: Floats, near_time: Floats | None) -> SideEvidence:
    """Beds and caverns reach T1 before or after ΔT, depending on the side; only one side lines them up."""
    above, below = (_misfit(replace(sonde, side=side), recorded, near_time) for side in (ABOVE, BELOW))
    both = np.isfinite(above + below)
    if not both.any():
        return SideEvidence(ABOVE, 0.0, 0.0, convincing=False)
    above, below = above[both], below[both]
    gains = np.add.reduceat(below - above, np.arange(0, len(above), max(sonde.sampling.rows_in(_STRETCH), 1)))
    score = float(abs(gains.sum()) / np.sqrt(np.sum(gains**2))) if gains.any() else 0.0
    better, worse = sorted((float(above.mean()), float(below.mean())))
    convincing = score > _CONVINCING_SCORE and worse > _CONVINCING_RATIO * better
    return SideEvidence(ABOVE if gains.sum() >= 0 else BELOW, better, worse, convincing, score)
