"""Rw from the logs. With a temperature the result is at the chart temperature, else as it is in the rock."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.porosity.hydrocarbon import HydrocarbonParameters, filtrate_resistivity
from echolith.model.report import intervals_of
from echolith.physics.reservoir.water import from_static_sp
from echolith.pipeline.context import Context
from echolith.pipeline.step import Missing

# Shale volumes. Below the first, clay adds little conductivity; above the second, rock is shale.
_CLEAN = 0.15
SHALE = 0.7
# Below this porosity, its error and that of m swamp Rwa.
_POROUS = 0.08
# m. A thinner bed is not resolved by a deep resistivity tool.
_LEAST_LEG = 3.0
# Percent of clean rock. Low enough for a short water leg, and high enough to pass over spikes.
_LOWEST = 5
# Rwa of one water scatters by about this factor.
_SCATTER = 1.4
# Clean rock whose Rwa is this many times the shale's holds hydrocarbon, or much fresher water.
_ABOVE_SHALE = 3.0
# ohm.m. Water this resistive is nearly fresh, which Rwa can't tell from hydrocarbon.
_FRESH = 1.0
# mV. A smaller deflection is within the wander of the shale baseline.
_LEAST_DEFLECTION = 5.0
_ASK = ("saturation.rw",)


@dataclass(frozen=True)
class WaterEstimate:
    """`no_leg` says why the rock that gave it may not hold water alone."""

    resistivity: float
    reason: str
    intervals: tuple[tuple[float, float], ...]
    no_leg: str = ""


def good_hole(context: Context) -> Flags:
    good = np.ones(len(context.depth), dtype=bool)
    for flag in (context.derived("BADHOLE"), context.derived("CASED")):
        if flag is not None:
            good &= flag != 1
    return good


def clean_and_porous(context: Context, porosity: Floats) -> Flags:
    volume = context.derived("VSH")
    return good_hole(context) & (porosity >= _POROUS) & (volume is None or volume <= _CLEAN)


def from_apparent(context: Context, apparent: Floats, porosity: Floats) -> WaterEstimate:
    """The lowest level that Rwa keeps in clean, porous rock."""
    if (volume := context.derived("VSH")) is None:
        raise Missing("Rw, or a shale volume to find clean rock by", ask=_ASK)
    usable = good_hole(context) & (apparent > 0)
    clean, shale = usable & clean_and_porous(context, porosity), usable & (volume >= SHALE)
    if clean.sum() < 2:
        raise Missing("Rw: the well shows no water leg, since it has no clean, porous rock", ask=_ASK)
    lowest = np.percentile(apparent[clean], _LOWEST, method="nearest")
    leg = clean & (apparent >= lowest / _SCATTER) & (apparent <= lowest * _SCATTER)
    level, no_leg = float(np.median(apparent[leg])), ""
    if np.gradient(context.depth)[leg].sum() < _LEAST_LEG:
        no_leg = "too little clean rock keeps one low Rwa"
    elif shale.any() and level > _ABOVE_SHALE * np.median(apparent[shale]):
        no_leg = "even the lowest Rwa of clean rock is far above the shale's"
    elif level > _FRESH:
        no_leg = "even the lowest Rwa of clean rock is that of hydrocarbon or nearly fresh water"
    return WaterEstimate(
        level, "the lowest Rwa of clean, porous rock", intervals_of(context.depth, leg), no_leg
    )


def from_sp(context: Context, temperature: Floats) -> WaterEstimate:
    """The fullest deflection of clean rock from a baseline through the shales."""
    sp, curve, depth = context.need_log("sp"), context.source("sp"), context.depth
    if curve and curve.unit.lower() not in ("mv", ""):
        raise Missing(f"an SP in mV, not in {curve.unit}", ask=_ASK)
    volume = context.need_derived("VSH", "a shale volume")
    typed = context.parameters(HydrocarbonParameters).filtrate
    if typed:
        filtrate, origin = np.full(len(depth), typed), "the typed Rmf"
    else:
        filtrate, origin = filtrate_resistivity(context, temperature)
    usable = good_hole(context) & np.isfinite(sp + temperature)
    clean, shale = usable & (volume <= _CLEAN), usable & (volume >= SHALE)
    if not clean.any() or not shale.any():
        raise Missing("Rw, or an SP over both shale and clean rock", ask=_ASK)
    deflection = sp - np.interp(depth, depth[shale], sp[shale])
    full = clean & (np.abs(deflection) >= np.percentile(np.abs(deflection[clean]), 80))
    static = float(np.median(deflection[full]))
    level = float(np.median(from_static_sp(deflection[full], filtrate[full], temperature[full])))
    if abs(static) < _LEAST_DEFLECTION or not level > 0:
        raise Missing("Rw: the SP shows no usable deflection in clean rock", ask=_ASK)
    reason = f"a static SP of {static:.0f} mV and {origin}"
    return WaterEstimate(level, reason, intervals_of(depth, full))
