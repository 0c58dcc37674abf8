"""Linear rescaling of one log to the levels of another."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats

MEAN_AND_SPREAD, TWO_POINT = "mean and spread", "two-point"
PERCENTILES = (5, 95)


@dataclass(frozen=True)
class Rescaling:
    gain: float = 1.0
    offset: float = 0.0

    def __call__(self, values: Floats) -> Floats:
        return self.gain * values + self.offset

    def then(self, other: "Rescaling") -> "Rescaling":
        return Rescaling(self.gain * other.gain, self.offset * other.gain + other.offset)

    def __str__(self) -> str:
        return f"× {self.gain:.4g} {'−' if self.offset < 0 else '+'} {abs(self.offset):.3g}"


def levels_of(values: Floats, method: str) -> tuple[float, float]:
    """A low and a high level of finite values: two percentiles, or one deviation either side of the mean."""
    low, high = (
        np.percentile(values, PERCENTILES)
        if method == TWO_POINT
        else values.mean() + np.array([-1, 1]) * values.std()
    )
    return float(low), float(high)


def rescaling(levels: tuple[float, float], wanted: tuple[float, float]) -> Rescaling | None:
    """Takes one pair of levels to another. None if either log is flat."""
    if levels[1] <= levels[0] or wanted[1] <= wanted[0]:
        return None
    gain = (wanted[1] - wanted[0]) / (levels[1] - levels[0])
    return Rescaling(gain, wanted[0] - gain * levels[0])
