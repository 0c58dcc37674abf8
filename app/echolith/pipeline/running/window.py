"""The part of a well that a zone's run of a step sees."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Floats
from echolith.model.horizons import Zone
from echolith.model.well import Well

# In m, either side of a zone: more than half of the longest running window, and than a sonic tool's length.
MARGIN = 15.0


def rows_between(depth: Floats, top: float, base: float) -> slice:
    """The top is included and the base is not, as in a zone."""
    return slice(int(depth.searchsorted(top)), int(depth.searchsorted(base)))


@dataclass(frozen=True, eq=False)
class Window:
    """From `top` to `base`, in m. `rows` are those of the common sampling, and `depth` their depths."""

    top: float
    base: float
    rows: slice
    depth: Floats

    @classmethod
    def around(cls, parts: list[Zone], depth: Floats) -> "Window":
        """`parts` are the zones of one name, in order of depth."""
        top, base = parts[0].top - MARGIN, parts[-1].base + MARGIN
        rows = rows_between(depth, top, base)
        return cls(top, base, rows, depth[rows])

    def rows_of(self, depth: Floats) -> slice:
        """The rows of any other sampling."""
        return rows_between(depth, self.top, self.base)

    def cut(self, values: Floats | None) -> Floats | None:
        return None if values is None else values[self.rows]

    def of_well(self, well: Well) -> Well:
        """The logs that have samples here, cut short. Those on one sampling still share their depths."""
        depths: dict[int, Floats] = {id(well.depth): self.depth}
        curves = []
        for curve in well.curves:
            rows = self.rows_of(curve.depth)
            depth = depths.setdefault(id(curve.depth), curve.depth[rows])
            if np.size(depth):
                curves.append(replace(curve, depth=depth, values=curve.values[rows]))
        return replace(well, curves=tuple(curves))
