"""Three synthetic wells through one section, and the seismic data of one of them."""

from dataclasses import replace

import numpy as np

from echolith.arrays import Floats
from echolith.demo.reservoir import with_oil
from echolith.demo.section import leba_section
from echolith.demo.well import STEP, Logging, Simulation, simulate
from echolith.model.well import Well
from echolith.physics.seismic.reflectivity import reflection_coefficients
from echolith.physics.seismic.synthetic import ricker

# The beds keep this share of their thickness in the demo well, by the name of their top.
_WEST = {"Triassic claystone": 1.6, "Upper limestone": 0.7, "Rock salt": 1.5, "Lower anhydrite": 0.7}
_EAST = {"Triassic claystone": 0.6, "Upper marl": 1.4, "Rock salt": 0.5, "Lower limestone": 1.4}
_TOOL_ITEMS = ("SPAC1", "SPAC2", "TDIA", "TECC", "VMUD")
# Each skip's depth and length in m, and its height in µs/m.
_SKIPS = ((637.0, 1.6, 160), (706.0, 1.0, 130), (764.0, 0.8, 110), (951.0, 2.0, 150))
# m/s, between the surface and the top of the log.
_OVERBURDEN = 2000.0
# Seismic waves are this much slower than the sonic's, so that there is a drift to remove.
_DISPERSION = 1.03
_SHOT_SPACING, _FREQUENCY, _INTERVAL, _TRACE_LENGTH = 50.0, 30.0, 0.002, 1.0


def _neighbour(shares: dict[str, float], seed: int) -> Simulation:
    beds = [replace(bed, thickness=bed.thickness * shares.get(bed.top, 1)) for bed in leba_section()]
    samples = int(sum(bed.thickness for bed in beds) / STEP)
    return simulate(samples, Logging(seed=seed), beds)


def _named(simulation: Simulation, name: str, well: Well, *, tool_stated: bool) -> Simulation:
    header = tuple(
        replace(item, value=name) if item.mnemonic == "WELL" else item
        for item in well.header
        if tool_stated or item.mnemonic not in _TOOL_ITEMS
    )
    return replace(simulation, well=replace(well, name=name, header=header))


def _compensated(simulation: Simulation, well: Well) -> Well:
    """Such a tool cancels the hole's effect, and its logging unit smooths the edges of a skip."""
    slowness = simulation.slowness * 1e6 + np.random.default_rng(0).normal(size=len(well.depth))
    for depth, length, height in _SKIPS:
        slowness += height * np.exp(-(((well.depth - depth) / (length / 2)) ** 4))
    curves = tuple(
        replace(curve, values=np.round(slowness, 2), description="Compensated sonic")
        if curve.role == "sonic"
        else curve
        for curve in well.curves
        if curve.role not in ("near_time", "far_time")
    )
    return replace(well, curves=curves)


def old_well() -> Simulation:
    """T1 and T2 with a caliper, gamma and resistivity. As in an archive, its header omits the tool."""
    simulation = _neighbour(_WEST, 1964)
    curves = tuple(c for c in simulation.well.curves if c.role not in ("density", "neutron", "shear"))
    return _named(simulation, "OLD-1", replace(simulation.well, curves=curves), tool_stated=False)


def modern_well() -> Simulation:
    """The demo's rocks, oil and core, logged by a compensated tool."""
    simulation = simulate()
    return _named(simulation, "MODERN-2", _compensated(simulation, with_oil(simulation)), tool_stated=False)


def east_well() -> Simulation:
    simulation = _neighbour(_EAST, 1988)
    return _named(simulation, "EAST-3", simulation.well, tool_stated=True)


def one_way_time(simulation: Simulation) -> Floats:
    """The true seismic time at each depth, in s."""
    within = _DISPERSION * STEP * (np.cumsum(simulation.slowness) - simulation.slowness[0])
    time: Floats = simulation.well.depth[0] / _OVERBURDEN + within
    return time


def checkshots(simulation: Simulation) -> tuple[Floats, Floats]:
    """Depths in m and one-way times in s."""
    depth = simulation.well.depth
    levels = np.append(np.arange(depth[0], depth[-1], _SHOT_SPACING), np.floor(depth[-1]))
    return levels, np.interp(levels, depth, one_way_time(simulation))


def seismic_trace(simulation: Simulation) -> tuple[Floats, Floats]:
    """Two-way times in s, and the true reflections' amplitudes with noise of the same bandwidth."""
    time, random = np.arange(0, _TRACE_LENGTH, _INTERVAL), np.random.default_rng(0)
    density = next(curve.values for curve in simulation.well.curves if curve.role == "density")
    reflections = np.nan_to_num(reflection_coefficients(density / simulation.slowness))
    signal = ricker(time[:, None] - 2 * one_way_time(simulation), _FREQUENCY) @ reflections
    noise = ricker(time[:, None] - time, _FREQUENCY) @ random.normal(scale=0.02, size=len(time))
    return time, signal + noise
