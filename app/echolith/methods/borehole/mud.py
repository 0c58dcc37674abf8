"""The mud, as the borehole step hands it on."""

from dataclasses import dataclass

WATER_BASED_MUD = 1500.0  # m/s


@dataclass(frozen=True)
class Mud:
    slowness: float
    assumed: bool = False
