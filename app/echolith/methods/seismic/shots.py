"""A checkshot table as one vertical travel-time curve, with its faults pointed out."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Floats, Indices
from echolith.methods.borehole.seabed import Seabed
from echolith.methods.borehole.survey import WellPath
from echolith.methods.editing.runs import depth_list, depth_text
from echolith.model.attachment import Attachment
from echolith.model.report import intervals_of_rows
from echolith.model.unit_system import UnitSystem
from echolith.physics.seismic.velocity_survey import averaged, strays, vertical_times
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, quantity
from echolith.pipeline.step import Missing

_MISPRINT, _STRAY, _LARGE_HEIGHT = 0.01, 0.02, 30.0
_ABOVE_SEA, _ABOVE_WELL = "above sea level", "above the wellhead"


@dataclass(frozen=True)
class ShotParameters:
    datum: float | None = quantity(
        "Datum depth",
        None,
        "m",
        (-3000, 3000),
        "The vertical depth of time zero, below the well's zero depth.",
        of_one_well=True,
    )
    weathering_velocity: float = quantity(
        "Static velocity", 1550, "m/s", (200, 6000), "The velocity between a shot and the datum."
    )
    shot_elevations: str = choice(
        "Shot elevations",
        (AUTO, _ABOVE_WELL, _ABOVE_SEA),
        "What the table's shot elevations are measured from.",
        of_one_well=True,
    )


@dataclass(frozen=True, eq=False)
class Shots:
    """One level a row: measured depth, vertical depth below the datum, and one-way time from the datum."""

    measured: Floats
    below: Floats
    time: Floats
    datum: float
    path: WellPath


def _depths(context: Context, table: Attachment, path: WellPath) -> tuple[Floats, Floats, WellPath]:
    """Measured and vertical depths. A well with no survey takes its path from a table that has both."""
    measured, vertical, subsea = map(table.si, ("md", "tvd", "tvdss"))
    if path.elevation is None and subsea is not None:
        stated = vertical if vertical is not None else measured
        differences = np.zeros(1) if stated is None else (stated - subsea)[np.isfinite(stated - subsea)]
        path = replace(path, elevation=float(differences[0]) if len(differences) else 0.0)
        if stated is None and context.well.curves:
            context.warn(
                "The survey is below sea level, and the well's elevation is taken as zero.",
                code="no_elevation",
                action="Give the well's elevation.",
                controls=("survey.elevation",),
            )
    if subsea is not None and path.elevation is not None:
        vertical = subsea + path.elevation
    if measured is None:
        assert vertical is not None
        if path.assumed and context.well.curves:
            context.warn(
                "The checkshots are in vertical depth, and the well is assumed vertical.",
                code="assumed_vertical",
                action="If the well is deviated, import its survey.",
            )
        return path.measured_depth(vertical), vertical, path
    if vertical is not None and path.assumed and (both := np.isfinite(measured + vertical)).any():
        rows = np.unique(measured[both], return_index=True)[1]
        path = replace(path, pairs=(measured[both][rows], vertical[both][rows]))
        path = replace(path, vertical=path.vertical_depth(context.depth))
    return measured, path.vertical_depth(measured), path


def _datum(context: Context, table: Attachment, vertical: Floats, time: Floats, path: WellPath) -> float:
    if (time == 0).any():
        datum, reason = float(vertical[time == 0][0]), "the row at time zero"
    elif table.field("tvdss") and path.elevation is not None:
        datum, reason = path.elevation, "sea level, as in the table's depths"
    elif seabed := context.product(Seabed):
        datum, reason = seabed.sea_level, "sea level, as the well is offshore"
    else:
        datum, reason = 0.0, "the well's zero depth"
    context.estimate("datum", datum, reason)
    return datum


def _column(table: Attachment, role: str, count: int) -> Floats:
    """People write a shot point's constants on its first row only."""
    values = table.si(role)
    if values is None:
        return np.zeros(count)
    points = _shot_points(table, count)
    for point in np.unique(points[np.isnan(values)]):
        if len(given := np.unique(values[(points == point) & np.isfinite(values)])) == 1:
            values[points == point] = given[0]
    return values


def _shot_points(table: Attachment, count: int) -> Indices:
    labels = table.field("shot_point")
    points = np.unique(labels.texts or labels.values, return_inverse=True)[1] if labels else np.zeros(count)
    return points.astype(np.intp)


def _source_depths(context: Context, table: Attachment, chosen: str, path: WellPath, count: int) -> Floats:
    height = _column(table, "shot_elevation", count)
    typical = float(np.median(np.nan_to_num(height)))
    if not table.field("shot_elevation"):
        context.leave_unused("shot_elevations")
        chosen = _ABOVE_WELL
    elif chosen == AUTO:
        from_sea = path.elevation is not None and abs(typical - path.elevation) < abs(typical)
        chosen = _ABOVE_SEA if from_sea else _ABOVE_WELL
        context.estimate("shot_elevations", chosen, "their size beside the well's elevation")
        if not from_sea and abs(typical) > _LARGE_HEIGHT:
            context.warn(
                "The shot elevations are large.",
                code="large_shot_elevations",
                action="If they are above sea level, give the well's elevation.",
                controls=("survey.elevation", "checkshots.shot_elevations"),
            )
    if chosen == _ABOVE_SEA:
        if path.elevation is None:
            raise Missing("the well's elevation", ask=("survey.elevation",))
        height = height - path.elevation
    return _column(table, "shot_depth", count) - height


def _check_printed(context: Context, printed: Floats, measured: Floats, average: Floats) -> None:
    wrong, units = np.flatnonzero(np.abs(printed / average - 1) > _MISPRINT), UnitSystem.of(context.well)
    if len(wrong) > max(len(printed) / 3, 2):
        context.warn(
            "Most printed velocities differ from depth over time.",
            code="printed_velocities_differ",
            where=intervals_of_rows(measured, wrong),
            action="Check the datum and the kind of time.",
            controls=("checkshots.datum",),
        )
        return
    for row in wrong:
        context.warn(
            f"Misprint at {depth_text(context.well, measured[row])}: the average velocity is printed as "
            f"{units.text(printed[row], 'm/s')}, but depth over time is "
            f"{units.text(round(average[row]), 'm/s')}.",
            code="misprinted_velocity",
            where=[(measured[row], measured[row])],
            action="Check this level's depth and time against the survey's report.",
        )


def reduced_shots(context: Context, table: Attachment, parameters: ShotParameters, path: WellPath) -> Shots:
    measured, vertical, path = _depths(context, table, path)
    count, one_way, two_way = len(measured), table.si("owt"), table.si("twt")
    time = one_way if one_way is not None else two_way / 2 if two_way is not None else table.si("observed")
    assert time is not None
    datum = _datum(context, table, vertical, time, path) if parameters.datum is None else parameters.datum
    if one_way is None and two_way is None:
        source = _source_depths(context, table, parameters.shot_elevations, path, count)
        offset = _column(table, "offset", count)
        time = vertical_times(vertical - datum, time, offset, source - datum, parameters.weathering_velocity)
        if not table.field("offset"):
            context.warn(
                "The table has observed times but no offsets, so the shots are taken to be at the well.",
                code="no_offsets",
                action="If the source stood away from the well, add an offset column to the table.",
            )
    else:
        context.leave_unused("weathering_velocity", "shot_elevations")
    if (printed := table.si("printed_velocity")) is not None:
        _check_printed(context, printed, measured, (vertical - datum) / time)
    usable = (vertical > datum) & (time > 0) & np.isfinite(measured)
    if len(lost := measured[~usable & (time != 0)]):
        context.warn(
            f"Left out, as incomplete or above the datum or the shot: {depth_list(context.well, lost)}.",
            code="levels_unusable",
            where=intervals_of_rows(measured, ~usable & (time != 0)),
            action="Check the datum, and these rows of the table.",
            controls=("checkshots.datum",),
        )
    if not usable.any():
        raise Missing("checkshots below the datum", ask=("checkshots.datum",))
    points = _shot_points(table, count)[usable]
    rows, time = averaged(vertical[usable], time[usable], points)
    measured, below = measured[usable][rows], vertical[usable][rows] - datum
    if (stray := strays(time, _STRAY)).any():
        context.warn(
            f"Left out as misprints, far from their neighbours: {depth_list(context.well, measured[stray])}.",
            code="stray_levels",
            where=intervals_of_rows(measured, stray),
            action="Correct these levels in the table, and import it again.",
        )
    measured, below, time = measured[~stray], below[~stray], time[~stray]
    if (falls := np.diff(time) <= 0).any():
        context.warn(
            f"Time does not increase at {depth_list(context.well, measured[1:][falls])}.",
            code="time_falls",
            where=zip(measured[:-1][falls], measured[1:][falls], strict=True),
            action="Correct or remove these levels in the table, and import it again.",
        )
    shot_points = len(np.unique(points))
    context.note(
        f"{len(time)} levels" + (f", averaged over {shot_points} shot points." if shot_points > 1 else "."),
        code="levels",
    )
    return Shots(measured, below, time, datum, path)
