"""Shear velocity from compressional velocity and lithology."""

import numpy as np

from echolith.arrays import Floats
from echolith.model.lithology import rock_name
from echolith.physics.elastic import greenberg_castagna
from echolith.pipeline.context import Context

# The mineral that each class is taken for. The relation was not made for the others, nor for gas.
_MINERALS = {
    "sandstone": ("sandstone", "shaly sandstone", "shale"),
    "limestone": ("limestone", "marl"),
    "dolomite": ("dolomite",),
}


def estimated_shear(context: Context, vp: Floats) -> Floats:
    codes, shale = context.need_derived("LITH", "lithology"), context.need_derived("VSH", "shale volume")
    vs = np.full(len(vp), np.nan)
    for mineral, classes in _MINERALS.items():
        rows = np.isin(codes, [rock.code for rock in context.legend if rock_name(rock) in classes])
        vs[rows] = greenberg_castagna(vp[rows], mineral, shale[rows])
    return vs
