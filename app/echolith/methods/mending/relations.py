"""The published relations that predict a log when no well can teach it."""

from collections.abc import Iterator

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.seabed import Seabed
from echolith.methods.borehole.survey import WellPath
from echolith.methods.elastic.estimated_shear import estimated_shear
from echolith.physics.seismic.reflectivity import faust_velocity, gardner_density, gardner_velocity
from echolith.pipeline.context import Context

RELATION_INPUTS = ("LITH", "VSH")
# m/s. From water to the fastest dolomite: the relations themselves have no bounds.
_VELOCITIES = (1500.0, 7000.0)


def _burial(context: Context) -> Floats:
    path, seabed = context.product(WellPath), context.product(Seabed)
    return (path.vertical if path else context.depth) - (seabed.vertical if seabed else 0.0)


def by_relations(context: Context, role: str, logs: dict[str, Floats]) -> Iterator[tuple[str, Floats]]:
    """Each relation that these logs allow, best first, with words that name it."""
    if role == "sonic" and "resistivity" in logs:
        velocity = faust_velocity(logs["resistivity"], _burial(context))
        yield "from resistivity and depth (Faust)", 1 / np.clip(velocity, *_VELOCITIES)
    if role == "sonic" and "density" in logs:
        yield "from density (Gardner)", 1 / np.clip(gardner_velocity(logs["density"]), *_VELOCITIES)
    if role == "density" and "sonic" in logs:
        yield "from the sonic (Gardner)", gardner_density(1 / logs["sonic"])
    if role == "shear" and "sonic" in logs and all(context.derived(n) is not None for n in RELATION_INPUTS):
        velocity = estimated_shear(context, 1 / logs["sonic"])
        yield "from the sonic and lithology (Greenberg-Castagna)", 1 / velocity
