"""The rocks of the synthetic well: the Łeba Zechstein section, with shaly sandstones added above it."""

import csv
from dataclasses import dataclass

from echolith.bundled import RESOURCES


@dataclass(frozen=True)
class Rock:
    """Typical log readings, in gAPI, g/cm³, limestone units and ohm·m.

    `texture` is the relative scatter of slowness within a bed, and `washout` a cavern's size in m.
    """

    lithology: str
    gamma: float
    density: float
    neutron: float
    resistivity: float
    vp_vs: float
    texture: float
    washout: float


@dataclass(frozen=True)
class Bed:
    """`top` names the horizon at the bed's top, if there is one. Thickness is in m and velocity in m/s."""

    top: str
    rock: Rock
    velocity: float
    thickness: float


_ROCKS = {
    "claystone": Rock("shale", 130, 2.30, 0.38, 2.2, 2.15, 0.025, 0.17),
    "clay shale": Rock("shale", 124, 2.42, 0.34, 3.5, 2.0, 0.022, 0.14),
    "sandstone": Rock("sandstone", 18, 2.32, 0.16, 9, 1.63, 0.025, 0),
    "shaly sandstone": Rock("shaly sandstone", 55, 2.37, 0.22, 5, 1.76, 0.03, 0),
    "soft marl": Rock("marl", 70, 2.28, 0.33, 4, 2.0, 0.03, 0.08),
    "marly limestone": Rock("marl", 55, 2.54, 0.17, 18, 1.92, 0.03, 0),
    "limestone": Rock("limestone", 18, 2.52, 0.11, 70, 1.87, 0.03, 0),
    "anhydrite": Rock("anhydrite", 9, 2.96, -0.005, 1100, 1.82, 0.006, 0),
    "rock salt": Rock("halite", 6, 2.05, -0.02, 1500, 1.74, 0.005, 0.2),
}
# The published table gives each horizon's rock and velocity. Names and thicknesses are made up.
_HORIZONS = (
    ("Triassic claystone", 28),
    ("Upper marl", 18),
    ("Upper limestone", 22),
    ("Middle marl", 14),
    ("Upper anhydrite", 20),
    ("Lower marl", 12),
    ("Middle anhydrite", 18),
    ("Rock salt", 52),
    ("Lower anhydrite", 24),
    ("Lower limestone", 20),
    ("Silurian shale", 34),
)
_SANDSTONES = (
    Bed("Sandstones", _ROCKS["shaly sandstone"], 3350, 14),
    Bed("", _ROCKS["sandstone"], 3700, 20),
    Bed("", _ROCKS["claystone"], 2400, 12),
    Bed("", _ROCKS["sandstone"], 3780, 10),
    Bed("", _ROCKS["shaly sandstone"], 3300, 16),
    Bed("", _ROCKS["claystone"], 2350, 16),
)
_SOFT_MARL_BELOW = 3000


def leba_section() -> list[Bed]:
    """The beds from the top down."""
    with (RESOURCES / "examples" / "leba_horizons.csv").open(encoding="utf-8", newline="") as table:
        rows = list(csv.DictReader(table))
    beds = []
    for row, (name, thickness) in zip(rows, _HORIZONS, strict=True):
        velocity = float(row["velocity [m/s]"])
        soft = row["rock"] == "marly limestone" and velocity < _SOFT_MARL_BELOW
        beds.append(Bed(name, _ROCKS["soft marl" if soft else row["rock"]], velocity, thickness))
    return [beds[0], *_SANDSTONES, *beds[1:]]
