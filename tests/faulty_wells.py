"""Seeded three-element wells from the ray-path model, with the faults of the field. Everything is in SI."""

from dataclasses import dataclass

import numpy as np

from echolith.model.curve import Curve
from echolith.model.recipe import Recipe
from echolith.model.well import Well
from echolith.physics.sonic.ray_path import quickest_times
from echolith.pipeline.catalogue import all_steps
from echolith.pipeline.graph import Pipeline

TOP, LENGTH, CELL = 600.0, 200.0, 0.01
BIT, TOOL = 0.216, 0.07
CALIPERS = ("good", "missing", "off depth", "saturated", "noisy", "grown", "riding")


@dataclass
class Faulty:
    well: Well
    settings: dict
    truth: np.ndarray
    recorded: np.ndarray
    eccentricity: np.ndarray
    noise: float
    near: float
    base: float
    side: int
    mud: float

    def error(self, slowness):
        """RMS without 6 m at each end. A missing sample makes it NaN."""
        inner = np.abs(self.well.depth - TOP - LENGTH / 2) < LENGTH / 2 - 6
        return np.sqrt(np.mean((slowness - self.truth)[inner] ** 2))


def corrected(well, settings=None):
    """Runs the steps as far as the last sonic correction."""
    steps = list(all_steps())
    last = [step.name for step in steps].index("refraction")
    return Pipeline(steps[: last + 1]).run(well, Recipe(settings or {}))


def faulty(seed, caliper=None, skips=None, wander=None, step=None):
    """Whatever is left as None is drawn from the seed, as are the tool, the rock and the mud."""
    random = np.random.default_rng(seed)
    drawn = random.choice(CALIPERS), random.random() < 0.4, random.random() < 0.4
    caliper, skips, wander = (
        d if g is None else g for g, d in zip((caliper, skips, wander), drawn, strict=True)
    )
    step = step or random.choice([0.05, 0.1, 0.1524, 0.2])
    near, base, side = random.uniform(0.5, 3), random.uniform(0.3, 0.8), random.choice([1, -1])
    mud, timing = 1 / random.uniform(1400, 1650), random.uniform(0.1e-6, 0.6e-6)
    grid, depth = np.arange(TOP - 12, TOP + LENGTH + 12, CELL), np.arange(TOP, TOP + LENGTH, step)
    tops = grid[0] + np.cumsum(0.3 + random.exponential(random.choice([2, 6]), 300))
    slowness = random.uniform(160e-6, random.uniform(280e-6, 420e-6), 301)[np.searchsorted(tops, grid)]
    caverns, largest = np.zeros(len(grid)), random.choice([0.03, 0.12, 0.25])
    for middle in random.uniform(grid[0], grid[-1], 20):
        caverns += (
            random.uniform(0.2, 1) * largest * np.exp(-(((grid - middle) / random.uniform(0.5, 2.5)) ** 4))
        )
    standoff = (BIT + (0 * caverns if caliper == "riding" else caverns) - TOOL) / 2
    transmitter, receivers = depth - side * (near + base / 2), depth + side * base / 2 * np.array([[-1], [1]])
    steady = random.uniform(0.015, 0.04)
    ends = np.minimum(transmitter, receivers), np.maximum(transmitter, receivers)
    times = quickest_times(grid, slowness, standoff - steady, mud, *ends)
    # A wandering tool moves sideways as a whole, so both of its times change together.
    swing = wander * 0.015 * np.sin(depth / random.uniform(3, 12))
    times += swing / 0.015 * (quickest_times(grid, slowness, standoff - steady - 0.015, mud, *ends) - times)
    times += random.normal(0, timing, times.shape)
    period = random.uniform(35e-6, 60e-6)
    for top in random.uniform(TOP + 2, TOP + LENGTH - 5, 10 * skips):
        times[1, (depth >= top) & (depth <= top + random.uniform(0.3, 2))] += period * random.integers(1, 3)
    readings = {
        "off depth": np.interp(grid + random.uniform(-8, 8), grid, caverns),
        "saturated": np.minimum(caverns, largest / 3),
        "noisy": caverns + random.normal(0, 0.005, len(grid)),
        "grown": caverns * random.uniform(1.4, 2),
    }
    recorded = (times[1] - times[0]) / base
    curves = [
        Curve("T1", "us", depth, times[0] * 1e6, "near_time"),
        Curve("T2", "us", depth, times[1] * 1e6, "far_time"),
        Curve("DT", "us/m", depth, recorded * 1e6, "sonic"),
    ]
    if caliper != "missing":
        hole = BIT + np.interp(depth, grid, readings.get(caliper, caverns))
        curves.append(Curve("CALI", "mm", depth, hole * 1e3, "caliper"))
    along = (np.cumsum(slowness) - slowness / 2) * CELL
    truth = (np.interp(depth + base / 2, grid, along) - np.interp(depth - base / 2, grid, along)) / base
    settings = {"tool.near_spacing": near, "tool.far_spacing": near + base, "tool.diameter": TOOL * 1e3}
    settings |= {"borehole.mud_velocity": 1 / mud} if random.random() < 0.5 else {}
    well, noise = Well("Faulty", tuple(curves)), np.sqrt(2) * timing / base
    # Where the tool lay when the middle of its near spacing passed each depth.
    position = steady + np.interp(depth + side * (near + base) / 2, depth, swing)
    return Faulty(well, settings, truth, recorded, position, noise, near, base, side, mud)
