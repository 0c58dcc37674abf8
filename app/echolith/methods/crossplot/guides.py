"""What a crossplot shows: the values on its axes, and the mineral lines."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from echolith.arrays import Floats
from echolith.methods.crossplot.elastic_guides import elastic_guides, published_groups
from echolith.methods.lithology import classify as lithology
from echolith.methods.lithology import drawn
from echolith.methods.lithology.axes import Axis
from echolith.methods.lithology.rocks import EndMember, axis_values, edited_table, mineral_lines
from echolith.methods.porosity.sonic_and_density import PorousRock
from echolith.model.display.figure import Changes, Handle
from echolith.model.roles import all_roles
from echolith.model.units import convert, si_factor
from echolith.physics.lithology.rocks import RockTable
from echolith.pipeline.catalogue import parameters_of
from echolith.pipeline.result import Result
from echolith.pipeline.rows import as_recipe

_MATRIX_LOGS = {"DT_COR": "slowness", "sonic": "slowness", "density": "density", "neutron": "neutron"}
_NEEDS = dict.fromkeys(("YOUNG", "POISSON", "VPVS"), "sonic and shear logs") | {
    "DT_COR": "a sonic log",
    "PHI_TOT": "a porosity",
    "M": "sonic and density logs",
    "N": "neutron and density logs",
}


@dataclass(frozen=True, eq=False)
class Guide:
    """A mineral's line or point on the plot, with the porosity at each of its points."""

    name: str
    x: Floats
    y: Floats
    porosity: Floats
    kind: str = "line"


def needs_of(source: str) -> str:
    role = all_roles().get(source)
    return _NEEDS.get(source, f"a {role.label.lower()} log" if role else f"the curve {source}")


def guides_for(x: Axis, y: Axis, table: RockTable | None = None, *, published: bool = False) -> list[Guide]:
    """`published` adds the groups of rocks whose moduli were printed."""
    guides = [
        Guide(
            name,
            values[x.source] / si_factor(x.unit),
            values[y.source] / si_factor(y.unit),
            np.empty(0),
            kind,
        )
        for name, kind, values in (
            *elastic_guides({x.source, y.source}),
            *(published_groups() if published else ()),
        )
        if x.source in values and y.source in values
    ]
    for line in mineral_lines(table):
        responses = {
            "DT_COR": line.slowness,
            "sonic": line.slowness,
            "density": line.density,
            "neutron": line.neutron,
        }
        across, up = (axis_values(responses.get, axis.source) for axis in (x, y))
        if across is not None and up is not None:
            # M and N hardly change with porosity, so a mineral is a point there.
            points = slice(1) if {x.source, y.source} == {"M", "N"} else slice(None)
            across, up = across[points] / si_factor(x.unit), up[points] / si_factor(y.unit)
            guides.append(Guide(line.name, across, up, line.porosity[points]))
    return guides


def matrix_line(result: Result, x: Axis, y: Axis, zone: str | None = None) -> tuple[Guide, Handle] | None:
    """The porosity step's own line on a plot of slowness against density or neutron, and its matrix end."""
    rock, sonic_across = result.product(PorousRock, zone), x.source in ("DT_COR", "sonic")
    sonic, other = (x, y) if sonic_across else (y, x)
    if not rock or sonic.source not in ("DT_COR", "sonic") or other.source not in ("density", "neutron"):
        return None
    if not isinstance(rock.matrix, float) or not isinstance(rock.grains, float):
        return None
    porosity = np.array([0.0, 0.4])
    slowness = (rock.matrix + porosity * (rock.fluid - rock.matrix)) / si_factor(sonic.unit)
    readings = (
        rock.grains + porosity * (rock.fluid_density - rock.grains) if other.source == "density" else porosity
    )
    across, up = (slowness, readings / si_factor(other.unit))[:: 1 if sonic_across else -1]

    def moved(*place: float) -> Changes:
        matrix, reading = place[:: 1 if sonic_across else -1]
        grains = (
            {"porosity.matrix_density": round(convert(reading, other.unit, "g/cm3"), 3)}
            if other.source == "density"
            else {}
        )
        return {"porosity.matrix": round(convert(matrix, sonic.unit, "us/m"), 1), **grains}

    return Guide("matrix", across, up, porosity), Handle(
        across[0], up[0], moved, "The porosity matrix: drag it"
    )


def rocks_of(result: Result, zone: str | None = None) -> RockTable:
    return edited_table(parameters_of(lithology.STEP, result.recipe.in_zone(zone)).end_members)


def end_member_handles(result: Result, x: Axis, y: Axis, zone: str | None = None) -> list[Handle]:
    if x.source not in _MATRIX_LOGS or y.source not in _MATRIX_LOGS:
        return []
    members = parameters_of(lithology.STEP, result.recipe.in_zone(zone)).end_members

    def moved(rock: str, across: float, up: float) -> Changes:
        old = next((member for member in members if member.rock == rock), EndMember(rock))
        logs: dict[str, Any] = {
            _MATRIX_LOGS[a.source]: float(f"{v * a.to_si:.4g}") for a, v in ((x, across), (y, up))
        }
        return {
            "lithology.end_members": as_recipe([*(m for m in members if m is not old), replace(old, **logs)])
        }

    return [
        Handle(g.x[0], g.y[0], partial(moved, g.name), g.name)
        for g in guides_for(x, y, rocks_of(result, zone))
    ]


def polygons_on(result: Result, x: Axis, y: Axis) -> list[Guide]:
    guides = []
    for polygon in parameters_of(drawn.STEP, result.recipe.values).polygons:
        if {polygon.x, polygon.y} == {x.source, y.source}:
            across, up = np.vstack([polygon.points, polygon.points[:1]]).T[
                :: 1 if polygon.x == x.source else -1
            ]
            guides.append(Guide(polygon.rock, across / x.to_si, up / y.to_si, np.empty(0), "polygon"))
    return guides


def with_polygon(result: Result, x: Axis, y: Axis, rock: str, corners: list[tuple[float, float]]) -> Changes:
    """`corners` are places on the plot."""
    values = [
        (10**places if axis.log else places) * axis.to_si
        for axis, places in zip((x, y), np.transpose(corners), strict=True)
    ]
    words = "; ".join(f"{across:.5g} {up:.5g}" for across, up in zip(*values, strict=True))
    known = parameters_of(drawn.STEP, result.recipe.values).polygons
    return {
        "drawn.polygons": as_recipe([*known, drawn.Polygon(rock, x.source, y.source, words, x.log, y.log)])
    }
