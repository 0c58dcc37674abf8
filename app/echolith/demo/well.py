"""A synthetic well that shows what the corrections do, and whose truth is known."""

from dataclasses import dataclass, field
from itertools import cycle

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.demo.section import Bed, leba_section
from echolith.model.curve import Curve
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.model.report import Finding
from echolith.model.well import HeaderItem, Well
from echolith.physics.sonic.ray_path import quickest_times

NAME = "Łeba demo (synthetic)"
SAMPLES, TOP, STEP = 3500, 620.0, 0.1
# The rock is modelled on a finer grid, which reaches past the log's ends by more than the tool's length.
_CELL, _MARGIN = 0.02, 4.0
_BIT_SIZE, _PERIOD = 0.216, 50e-6
# g/cm³, of the sandstones' grains and of what fills their pores near the hole.
_QUARTZ, _WATER = 2.65, 1.0


@dataclass(frozen=True)
class Logging:
    """How the synthetic well is logged, in SI."""

    near_spacing: float = 1.0
    far_spacing: float = 1.53
    diameter: float = 0.07
    eccentricity: float = 0.025
    mud_velocity: float = 1500.0
    transmitter_above: bool = True
    timing_noise: float = 0.3e-6
    seed: int = 1976


@dataclass(frozen=True, eq=False)
class Simulation:
    """A well and its truth at each depth: slowness in s/m over the base, the skips and the class of rock."""

    well: Well
    horizons: tuple[Horizon, ...]
    slowness: Floats
    skipped: Flags
    rocks: tuple[str, ...]
    # What porosity would be in quartz and water, so true of the clean sandstones only.
    sand_porosity: Floats = field(default_factory=lambda: np.zeros(0))


def demo_well(samples: int = SAMPLES) -> tuple[Well, Recipe, tuple[Horizon, ...]]:
    """The demo, ready to process. More samples repeat the section."""
    simulation = simulate(samples)
    return simulation.well, Recipe(), simulation.horizons


class _Earth:
    """The beds on the fine grid, with their texture and the hole drilled through them."""

    def __init__(self, depth: Floats, section: list[Bed], random: np.random.Generator) -> None:
        self.depth, self.random = depth, random
        self.grid = np.arange(depth[0] - _MARGIN, depth[-1] + _MARGIN, _CELL) + _CELL / 2
        self.beds: list[Bed] = []
        self.tops: list[float] = []
        top = TOP
        for bed in cycle(section):
            if top > depth[-1]:
                break
            self.beds.append(bed)
            self.tops.append(top)
            top += bed.thickness
        self._bed_of_cell = self.bed_at(self.grid)
        # One texture drives every log, as porosity and clay do in real rock.
        self.texture = (0.8 * self.noise(2.5) + 0.6 * self.noise(0.5)) * self.rock("texture")
        self.slowness = (1 + self.texture) / np.array([bed.velocity for bed in self.beds])[self._bed_of_cell]
        self.density = self.rock("density") - 0.9 * self.texture
        self.hole = self._drill()

    def bed_at(self, depth: Floats) -> Indices:
        return np.maximum(np.searchsorted(self.tops, depth, side="right") - 1, 0)

    def rock(self, reading: str) -> Floats:
        return np.array([getattr(bed.rock, reading) for bed in self.beds], dtype=float)[self._bed_of_cell]

    def noise(self, length: float) -> Floats:
        """Smooth noise of unit variance that varies over about this length."""
        noise = _running_mean(_running_mean(self.random.normal(size=len(self.grid)), length), length / 2)
        return noise / float(noise.std())

    def _drill(self) -> Floats:
        ledges = np.clip(1.1 * self.noise(3.0), 0, 1) * (0.85 + 0.15 * self.noise(1.0))
        caverns = _running_mean(self.rock("washout") * ledges, 0.6)
        return _BIT_SIZE + 0.002 + 0.001 * self.noise(0.8) + caverns

    def log(self, values: Floats, resolution: float, noise: float = 0.0) -> Floats:
        """What a tool with this vertical resolution reads."""
        mean = np.interp(self.depth, self.grid, _running_mean(values, resolution))
        return mean + noise * self.random.normal(size=len(mean))


def _running_mean(values: Floats, length: float) -> Floats:
    cells = np.arange(len(values) + 1.0)
    total, half = np.concatenate([[0], np.cumsum(values)]), length / _CELL / 2
    low, high = np.maximum(cells[:-1] + 0.5 - half, 0), np.minimum(cells[:-1] + 0.5 + half, len(values))
    mean: Floats = (np.interp(high, cells, total) - np.interp(low, cells, total)) / (high - low)
    return mean


def _transit_times(earth: _Earth, logging: Logging) -> Floats:
    """T1 and T2, as two rows, recorded at the middle of the base."""
    way = 1 if logging.transmitter_above else -1
    spacings = np.array([[logging.near_spacing], [logging.far_spacing]])
    transmitter = earth.depth - way * spacings.mean()
    receivers = transmitter + way * spacings
    standoff = np.maximum((earth.hole - logging.diameter) / 2 - logging.eccentricity, 0)
    ends = (transmitter, receivers)[::way]
    times = quickest_times(earth.grid, earth.slowness, standoff, 1 / logging.mud_velocity, *ends)
    return times + logging.timing_noise * earth.random.normal(size=times.shape)


def _skipped_periods(earth: _Earth) -> Floats:
    """Short bursts, mostly in caverns, where the weak far signal triggers one or two periods late."""
    in_cavern = earth.log(earth.hole, 1.0) > _BIT_SIZE + 0.06
    periods = np.zeros(len(earth.depth))
    for start in np.flatnonzero(earth.random.random(len(periods)) < np.where(in_cavern, 0.025, 0.001)):
        periods[start : start + earth.random.integers(2, 8)] = earth.random.choice([1, 1, 2])
    return periods


def _other_logs(earth: _Earth) -> list[tuple[str, str, Floats, str, str]]:
    texture, log = earth.texture, earth.log
    gamma = log(earth.rock("gamma") * (1 + 2 * texture + 0.04 * earth.noise(0.6)), 0.5)
    gamma += 0.25 * np.sqrt(gamma) * earth.random.normal(size=len(gamma))
    density = log(earth.density, 0.4, 0.008)
    neutron = log(earth.rock("neutron") + 0.5 * texture, 0.5, 0.004)
    resistivity = np.exp(log(np.log(earth.rock("resistivity")) - 6 * texture + 0.08 * earth.noise(1.5), 0.8))
    shear = log(earth.slowness * earth.rock("vp_vs") * (1 + 0.3 * texture), 0.6, 2e-6)
    return [
        ("CALI", "mm", log(earth.hole, 0.04, 0.0003) * 1000, "caliper", "Caliper"),
        ("GR", "gAPI", gamma, "gamma", "Gamma ray"),
        ("RHOB", "g/cm3", density, "density", "Bulk density"),
        ("NPHI", "v/v", neutron, "neutron", "Neutron porosity, limestone units"),
        ("RT", "ohm.m", resistivity, "resistivity", "Deep resistivity"),
        ("DTS", "us/m", shear * 1e6, "shear", "Shear slowness"),
    ]


def _header(logging: Logging) -> tuple[HeaderItem, ...]:
    parameters = (
        ("BS", "MM", _BIT_SIZE * 1000, "Bit size"),
        ("SPAC1", "M", logging.near_spacing, "Transmitter to near receiver"),
        ("SPAC2", "M", logging.far_spacing, "Transmitter to far receiver"),
        ("TDIA", "MM", logging.diameter * 1000, "Tool diameter"),
        ("TECC", "MM", logging.eccentricity * 1000, "Tool eccentricity"),
        ("VMUD", "M/S", logging.mud_velocity, "Mud velocity"),
    )
    return (
        HeaderItem("well", "WELL", "", NAME, "Well"),
        HeaderItem("well", "COMP", "", "Synthetic data generated by Echolith", "Company"),
        *(HeaderItem("parameter", name, unit, f"{value:g}", text) for name, unit, value, text in parameters),
    )


def simulate(
    samples: int = SAMPLES, logging: Logging | None = None, section: list[Bed] | None = None
) -> Simulation:
    """Logs the section with a three-element tool. The same arguments always give the same well."""
    logging, section = logging or Logging(), section or leba_section()
    depth = np.round(TOP + STEP * np.arange(samples, dtype=np.float64), 4)
    earth = _Earth(depth, section, np.random.default_rng(logging.seed))
    periods, base = _skipped_periods(earth), logging.far_spacing - logging.near_spacing
    near, far = _transit_times(earth, logging) * 1e6
    far = far + periods * _PERIOD * 1e6
    logs = [
        ("DT", "us/m", (far - near) / base, "sonic", "Interval transit time, uncorrected"),
        ("T1", "us", near, "near_time", "Transit time to the near receiver"),
        ("T2", "us", far, "far_time", "Transit time to the far receiver"),
        *_other_logs(earth),
    ]
    curves = tuple(Curve(name, unit, depth, np.round(v, 4), role, text) for name, unit, v, role, text in logs)
    label = "This well is synthetic: the Łeba Zechstein section with sandstones added, and a simulated tool."
    well = Well(
        NAME, curves, header=_header(logging), report=(Finding("info", label, code="demo.simulated"),)
    )
    first_pass = list(zip(earth.beds, earth.tops, strict=True))[1 : len(section)]
    horizons = tuple(Horizon(bed.top, top) for bed, top in first_pass if bed.top)
    rocks = tuple(np.array([bed.rock.lithology for bed in earth.beds])[earth.bed_at(depth)].tolist())
    porosity = (_QUARTZ - earth.log(earth.density, 0.4)) / (_QUARTZ - _WATER)
    return Simulation(well, horizons, earth.log(earth.slowness, base), periods > 0, rocks, porosity)
