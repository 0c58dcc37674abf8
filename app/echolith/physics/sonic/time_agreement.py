"""How well T2 agrees with T1. Both cross much the same rock, so one checks a repair of the other."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats, runs_of
from echolith.physics.along_hole import Sampling

# Samples: fewer show no trend.
_FEWEST = 50
# The base over the near spacing is less than this in any tool.
_STEEPEST = 1.6
# In s: the least scatter, since even a uniform well may hold one bed that T1 hardly sees.
_LEAST_SCATTER = 6e-6
# In m: misfits closer than this come from one bed or cavern, and count once.
_INDEPENDENT = 1.0
# In scatters: a misfit that rock seldom reaches.
_GLARING = 4.0
# A true repair leaves less than this share of the squared misfit.
_MOST_LEFT = 0.25


@dataclass(frozen=True)
class Agreement:
    """T2 = `offset` + `ratio`·T1, within `scatter`. Times are in s."""

    offset: float
    ratio: float
    scatter: float

    def misfit(self, near: Floats, far: Floats) -> Floats:
        """In units of the scatter; zero where a time is missing."""
        return np.asarray(np.nan_to_num((far - self.offset - self.ratio * near) / self.scatter))

    def costs(self, sampling: Sampling, near: Floats, far: Floats) -> Floats:
        """Each sample's negative logarithm of likelihood, with long tails for beds and caverns."""
        return np.asarray(2 * np.log1p(self.misfit(near, far) ** 2 / 3) * sampling.step / _INDEPENDENT)

    def confirms(self, times: Floats, added: Floats) -> bool:
        """Whether the two `times` disagree glaringly, and taking `added` off them ends that."""
        before, after = self.misfit(*times) ** 2, self.misfit(*(times - added)) ** 2
        return bool(before.max() > _GLARING**2 and after.sum() < _MOST_LEFT * before.sum())


def agreement_of(times: Floats, added: Floats) -> Agreement | None:
    """A resistant line (Tukey, 1977) through the samples with no repair. None if they are too few."""
    near, far = times[:, np.isfinite(times).all(axis=0) & ~added.any(axis=0)]
    if len(near) < _FEWEST:
        return None
    low, _, high = np.array_split(np.argsort(near), 3)
    span = np.median(near[high]) - np.median(near[low])
    rise = np.median((far - near)[high]) - np.median((far - near)[low])
    ratio = 1 + float(np.clip(rise / max(span, _LEAST_SCATTER), 0, _STEEPEST))
    offset = float(np.median(far - ratio * near))
    scatter = 1.48 * float(np.median(np.abs(far - ratio * near - offset)))
    return Agreement(offset, ratio, max(scatter, _LEAST_SCATTER))


def without_harmful(agreement: Agreement, times: Floats, added: Floats, suspect: bool) -> Floats:
    """`added`, less the repairs that part the two times further. `suspect` ones must be confirmed as well."""
    before, after = agreement.misfit(*times) ** 2, agreement.misfit(*(times - added)) ** 2
    kept = added.copy()
    for start, end in zip(*runs_of((added[0] != 0) | (added[1] != 0)), strict=True):
        rows = slice(start, end)
        # Equal skips in both times leave ΔT as it is, and hardly show in the misfit.
        shared = np.allclose(added[0, rows], added[1, rows], rtol=0, atol=agreement.scatter)
        harmful = not shared and after[rows].mean() > before[rows].mean() + 1
        if harmful or (suspect and not agreement.confirms(times[:, rows], added[:, rows])):
            kept[:, rows] = 0.0
    return kept
