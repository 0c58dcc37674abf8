"""The cost of zones, as a ratio to the same well without them: python tests/benchmarks/zones.py [WELL]"""

import sys
import time

import numpy as np

from echolith.demo.well import demo_well
from echolith.formats import read_well
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.pipeline.graph import Pipeline

# The parameter that every zone overrides, its range of values, the count of zones, and the target.
CASES = (
    ("shale.gamma_shale", (110, 160), 300, 20),
    ("shale.gamma_shale", (110, 160), 2000, None),
    ("porosity.matrix", (160, 190), 300, None),
    ("borehole.mud_velocity", (1450, 1550), 300, None),
    ("lithology.window", (1, 3), 300, None),
)


def seconds(well, recipe, horizons):
    def once():
        start = time.process_time()
        Pipeline().run(well, recipe, horizons)
        return time.process_time() - start

    return min(once() for _ in range(3))


def main():
    well = read_well(sys.argv[1]) if sys.argv[1:] else demo_well(30_000)[0]
    plain = seconds(well, Recipe(), ())
    print(f"{len(well.depth)} rows without zones: {plain:.3f} s")
    for key, values, count, target in CASES:
        tops = np.linspace(well.depth[0], well.depth[-1], count, endpoint=False)
        horizons = tuple(Horizon(f"Z{n}", float(top)) for n, top in enumerate(tops))
        own = np.linspace(*values, count).tolist()
        zones = {horizon.name: {key: value} for horizon, value in zip(horizons, own, strict=True)}
        ratio = seconds(well, Recipe({}, zones), horizons) / plain
        print(
            f"{count} zones with their own {key}: {ratio:.1f} times" + f" (at most {target})" * bool(target)
        )


if __name__ == "__main__":
    main()
