"""Finds the seabed: as typed, else from the header, else from the checkshots."""

import numpy as np

from echolith.methods.borehole.hole import BoreholeParameters
from echolith.methods.borehole.seabed import Seabed
from echolith.methods.borehole.survey import WellPath
from echolith.methods.editing.runs import depth_text
from echolith.model.units import parse_stated, si_factor
from echolith.model.well import Well
from echolith.pipeline.context import Context
from echolith.pipeline.step import NoParameters, Step

_WATER_ITEMS = ("WD", "WDEP", "WDEPTH", "WATER_DEPTH", "WATERDEPTH", "WATDEP", "WTRD", "WDMS")
_SEABED_ITEMS = ("SEABED", "SEAFLOOR", "MUDLINE")
_GROUND_ITEMS = ("EGL", "GL", "GLE", "ELGL")
# m. No well has been drilled in deeper water, and a header's null values lie beyond it.
_DEEPEST_SEA = 9000.0
# m. An offshore drill floor stands this far above the sea. A rig in a polder is lower, one inland higher.
_AIR_GAPS = (10.0, 100.0)
# m. A land rig's floor is no higher above its ground.
_LAND_RIG = 15.0
# m/s. The mean velocity from sea level to a shot in the water, and the least between shots in sediment.
_SEA_VELOCITIES = (1460.0, 1520.0)
_SEDIMENT_VELOCITY = 1560.0
# s/m and kg/m3. Readings that neither water nor a riser's steel gives.
_ROCK_SLOWNESS = (210e-6, 580e-6)
_ROCK_DENSITY = 1700.0
# m. So much rock above a seabed shows that it is wrong.
_MOST_ROCK = 20.0


def _length(well: Well, *mnemonics: str) -> tuple[float, str] | None:
    """A signed length in the header. With no unit it is in that of depth."""
    for item in filter(None, map(well.header_item, mnemonics)):
        try:
            value = parse_stated(item.value, item.unit or well.depth_unit, "m") * si_factor("m")
        except ValueError:
            continue
        # Zero and -999.25 both stand for "not filled in".
        if 0 < abs(value) < _DEEPEST_SEA and not item.value.strip().startswith(("-999", "999.25")):
            return value, item.mnemonic
    return None


def _on_land(well: Well, elevation: float | None) -> bool:
    if elevation is not None and elevation > _AIR_GAPS[1]:
        return True
    if (ground := _length(well, *_GROUND_ITEMS)) is None:
        return False
    # Some headers repeat the water depth as a positive ground level.
    if (water := _length(well, *_WATER_ITEMS)) and abs(abs(water[0]) - abs(ground[0])) < 1:
        return False
    return ground[0] > 0 if elevation is None else 0 <= elevation - ground[0] <= _LAND_RIG


def _from_header(well: Well, path: WellPath, elevation: float | None) -> tuple[float, str] | None:
    """The seabed's vertical depth, and what gives it."""
    sea_level = path.origin if elevation is None else elevation
    if water := _length(well, *_WATER_ITEMS):
        return sea_level + abs(water[0]), f"{water[1]} in the header"
    if stated := _length(well, *_SEABED_ITEMS):
        return stated[0] if stated[0] > 0 else sea_level - stated[0], f"{stated[1]} in the header"
    ground = _length(well, *_GROUND_ITEMS)
    # Dry land lies below sea level too, but then so does the rig, or nearly.
    if (
        ground
        and ground[0] < 0
        and (-ground[0] > _AIR_GAPS[1] if elevation is None else elevation >= _AIR_GAPS[0])
    ):
        return sea_level - ground[0], f"{ground[1]} in the header"
    return None


def _from_shots(context: Context, path: WellPath, elevation: float | None) -> tuple[float, float] | None:
    """The vertical depths of the last shot that sound reaches at water's velocity, and of sea level."""
    if (table := context.attachment("checkshots")) is None:
        return None
    measured, vertical, subsea, time, two_way = map(table.si, ("md", "tvd", "tvdss", "owt", "twt"))
    time = time if two_way is None else two_way / 2
    if vertical is None and measured is not None:
        vertical = path.vertical_depth(measured)
    if vertical is None and subsea is not None and elevation is not None:
        vertical = subsea + elevation
    if vertical is None or time is None:
        return None
    if elevation is None:
        heights = vertical[time == 0] if subsea is None else vertical - subsea
        elevation = float(heights[0]) if len(heights) else np.nan
    if not _AIR_GAPS[0] <= elevation <= _AIR_GAPS[1]:
        return None
    usable = (time > 0) & (vertical > elevation)
    vertical, rows = np.unique(vertical[usable], return_index=True)
    time = time[usable][rows]
    average = (vertical - elevation) / time
    wet = (average >= _SEA_VELOCITIES[0]) & (average <= _SEA_VELOCITIES[1])
    wet[1:] &= np.diff(vertical) < _SEDIMENT_VELOCITY * np.diff(time)
    # Slow soil on land passes through water's velocity, and goes on slower or starts so.
    if wet.all() or not wet[0] or average[(dry := int(wet.argmin())) :].min() < _SEA_VELOCITIES[0]:
        return None
    return float(vertical[dry - 1]), elevation


def _found(context: Context, path: WellPath, elevation: float | None) -> Seabed | None:
    if _on_land(context.well, elevation):
        return None
    if stated := _from_header(context.well, path, elevation):
        (vertical, source), sea_level = stated, path.origin if elevation is None else elevation
    elif shot := _from_shots(context, path, elevation):
        (vertical, sea_level), source = shot, "the last checkshot at water's velocity"
    else:
        return None
    depth = float(path.measured_depth(np.array([vertical]))[0])
    return Seabed(depth, vertical, min(sea_level, vertical), source)


def _rock_above(context: Context, seabed: Seabed) -> bool:
    above = slice(int(np.searchsorted(context.depth, seabed.depth)))
    depth, sonic, density = context.depth[above], context.log("sonic"), context.log("density")
    rock = np.zeros(len(depth), dtype=bool)
    if sonic is not None:
        rock |= (sonic[above] > _ROCK_SLOWNESS[0]) & (sonic[above] < _ROCK_SLOWNESS[1])
    if density is not None:
        rock |= (density[above] > _ROCK_DENSITY) & (sonic is None or np.isnan(sonic[above]))
    return bool(np.diff(depth)[rock[1:]].sum() > _MOST_ROCK)


def run(context: Context, parameters: NoParameters) -> None:
    typed, path = context.parameters(BoreholeParameters).seabed, context.product(WellPath)
    if path is None or typed == 0:
        context.hide()
        return
    elevation = path.elevation
    if typed:
        vertical = float(path.vertical_depth(np.array([typed]))[0])
        sea_level = min(path.origin if elevation is None else elevation, vertical)
        seabed: Seabed | None = Seabed(typed, vertical, sea_level, "the depth that you gave")
    else:
        seabed = _found(context, path, elevation)
    if seabed is None:
        context.hide()
        return
    at, water = (depth_text(context.well, length) for length in (seabed.depth, seabed.water_depth))
    if not typed and _rock_above(context, seabed):
        context.warn(
            f"The seabed would be at {at}, from {seabed.source}, but the logs read rock above that. "
            "It is not used.",
            code="rock_above_seabed",
            where=context.depth < seabed.depth,
            action="Set the seabed: 0 on land.",
            controls=("borehole.seabed",),
        )
        return
    context.publish(seabed)
    context.note(
        f"Seabed at {at}, under {water} of water, from {seabed.source}. Nothing above it is interpreted.",
        code="seabed",
        where=context.depth < seabed.depth,
    )
    if elevation is None and seabed.sea_level == path.origin:
        context.warn(
            "The well's elevation is unknown, so the sea is taken to begin at zero depth.",
            code="no_elevation",
            action="Give the well's elevation.",
            controls=("survey.elevation",),
        )


STEP = Step(
    "sea",
    "Seabed",
    "Tool and borehole",
    run,
    inputs=("sonic", "density"),
    equation="Seabed = elevation + water depth",
    assumptions="Sound travels at 1,500 m/s in the sea. The seabed is typed under Borehole.",
    enabled=None,
    by_zone=False,
)
