"""The table of rock responses in SI, and the mineral lines that crossplots draw from it."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import cache, lru_cache
from typing import Any

import numpy as np

from echolith.arrays import Floats
from echolith.bundled import bundled_table
from echolith.physics.lithology import rocks as lithology_rocks
from echolith.physics.lithology.rocks import Response, Rock, RockTable
from echolith.pipeline.parameters import choice, quantity

_TO_SI = {"slowness": 1e-6, "density": 1e3}
_POROUS, _TIGHT = ("sandstone", "limestone", "dolomite"), ("anhydrite", "gypsum", "halite")


@dataclass(frozen=True, eq=False)
class MineralLine:
    """What the logs read in a clean, water-filled rock. SI, with the neutron on the limestone scale."""

    name: str
    porosity: Floats
    slowness: Floats
    density: Floats
    neutron: Floats


def _in_si(response: Mapping[str, float]) -> Response:
    return {log: value * _TO_SI.get(log, 1.0) for log, value in response.items()}


def _rock(row: Mapping[str, Any], table: Mapping[str, Any]) -> Rock:
    surface, compacted, porosity_spread = row["porosity"]
    least, typical, most, clay_spread = row["clay"]
    return Rock(
        name=row["name"],
        matrix=_in_si(row["matrix"]),
        # A log with no fluid response, such as gamma, doesn't change with porosity.
        fluid=_in_si({**row["matrix"], **table["water"], **row.get("fluid", {})}),
        scatter=_in_si({**table["scatter"], **row.get("scatter", {})}),
        surface_porosity=surface,
        compacted_porosity=compacted,
        porosity_spread=porosity_spread,
        clay_limits=(least, most),
        typical_clay=typical,
        clay_spread=clay_spread,
        abundance=row["abundance"],
        resistivity=tuple(row.get("resistivity", ())) or None,
        vp_vs=tuple(row.get("vp_vs", ())) or None,
        shear_line=tuple(row.get("shear_line", ())) or None,
        uniform=row.get("uniform", False),
        needs=tuple(row.get("needs", ())),
        slowest=row["slowest"] * _TO_SI["slowness"] if "slowest" in row else None,
    )


@cache
def rock_table() -> RockTable:
    table = bundled_table("rocks")
    return RockTable(
        rocks=tuple(_rock(row, table) for row in table["rocks"]),
        clay=_in_si(table["clay"]),
        water=_in_si(table["water"]),
        scatter=_in_si(table["scatter"]),
        compaction_length=table["compaction_length"],
    )


@dataclass(frozen=True)
class EndMember:
    rock: str = choice("Class", tuple(rock.name for rock in rock_table().rocks), "Whose matrix this is.")
    slowness: float | None = quantity("Slowness", None, "us/m", (100, 600), "Empty for the usual value.")
    density: float | None = quantity("Density", None, "g/cm3", (1, 4), "Empty for the usual value.")
    neutron: float | None = quantity("Neutron", None, "v/v", (-0.15, 0.8), "On the limestone scale.")
    gamma: float | None = quantity("Gamma", None, "", (0, 400), "In API units.")


@lru_cache(maxsize=8)
def edited_table(members: tuple[EndMember, ...]) -> RockTable:
    rocks = {rock.name: rock for rock in rock_table().rocks}
    for member in members:
        rock, given = (
            rocks[member.rock],
            {log: v for log, v in asdict(member).items() if isinstance(v, float)},
        )
        # Gamma doesn't change with porosity, so the pores must read as the matrix does.
        fluid = {**rock.fluid, "gamma": given.get("gamma", rock.fluid["gamma"])}
        rocks[rock.name] = replace(rock, matrix={**rock.matrix, **given}, fluid=fluid)
    return replace(rock_table(), rocks=tuple(rocks.values())) if members else rock_table()


def _line(rock: Rock, porosity: Floats) -> MineralLine:
    readings = (rock.clean_reading(log, porosity) for log in ("slowness", "density", "neutron"))
    return MineralLine(rock.name, porosity, *readings)


def mineral_lines(table: RockTable | None = None) -> tuple[MineralLine, ...]:
    """Lines graduated every 0.05 of porosity for reservoir rocks, and single points for evaporites."""
    table = table or rock_table()
    return (
        *(_line(table.named(name), np.linspace(0, 0.40, 9)) for name in _POROUS),
        *(_line(table.named(name), np.zeros(1)) for name in _TIGHT),
    )


def m_and_n(slowness: Floats, density: Floats, neutron: Floats) -> tuple[Floats, Floats]:
    """The coordinates of the M-N plot, for fresh water. The inputs are in SI."""
    return lithology_rocks.m_and_n(slowness, density, neutron, rock_table().water)


def axis_values(find: Callable[[str], Floats | None], source: str) -> Floats | None:
    """A curve that `find` gives, or M or N made from them."""
    if source not in ("M", "N"):
        return find(source)
    density, other = find("density"), find("DT_COR" if source == "M" else "neutron")
    return None if density is None or other is None else m_and_n(other, density, other)[source == "N"]
