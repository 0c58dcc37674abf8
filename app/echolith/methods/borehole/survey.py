"""True vertical depth, from a deviation survey."""

import re
from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.vertical_depth import DEPTH_ROLES, logged_path
from echolith.methods.editing.runs import depth_text
from echolith.model.attachment import Attachment
from echolith.model.curve import Curve
from echolith.model.display.layout import CurveStyle, Track
from echolith.model.report import intervals_of, intervals_of_rows
from echolith.model.units import find_unit, parse_quantity, si_factor
from echolith.model.well import Well
from echolith.physics.borehole.trajectory import Trajectory
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import quantity, text
from echolith.pipeline.step import Output, Step

GROUP = "Survey and points"
_DATUMS = {
    "EKB": "KB",
    "KB": "KB",
    "EDF": "DF",
    "DF": "DF",
    "EREF": "reference",
    "ELEV": "reference",
    "ELZ": "reference",
}
_ELEVATIONS = (-450, 6000)
_NOTABLE_MISS = 1.0
# NM is the Portuguese and Spanish short form of sea level.
_SEA_LEVEL = re.compile(r"\b(m\.?s\.?l|sea.?level|nm)\b", re.IGNORECASE)
_GROUND_LEVEL = re.compile(r"\b(g\.?l|ground)\b", re.IGNORECASE)


@dataclass(frozen=True)
class SurveyParameters:
    elevation: float | None = quantity(
        "Elevation", None, "m", _ELEVATIONS, "Height of zero depth above sea level.", of_one_well=True
    )
    datum: str = text(
        "Measured from", "", "The name of zero depth, such as KB or DF.", advanced=True, of_one_well=True
    )


@dataclass(frozen=True, eq=False)
class WellPath:
    """`vertical` is the TVD of each sample. Without a survey, `pairs` of MD and TVD may give the path."""

    trajectory: Trajectory | None
    elevation: float | None
    vertical: Floats
    pairs: tuple[Floats, Floats] | None = None
    from_sea: bool = False
    # The vertical depth that the file itself counts from, and so the natural zero of time.
    origin: float = 0.0

    @property
    def assumed(self) -> bool:
        return self.trajectory is None and self.pairs is None

    def vertical_depth(self, measured: Floats) -> Floats:
        if self.trajectory is None:
            return continued(measured, *self.pairs) if self.pairs else measured
        return self.trajectory.positions(measured)[:, 2]

    def measured_depth(self, vertical: Floats) -> Floats:
        """Where the well first reaches each vertical depth."""
        if self.pairs:
            return continued(vertical, np.maximum.accumulate(self.pairs[1]), self.pairs[0])
        if self.trajectory is None:
            return vertical
        measured = np.linspace(0, 2 * self.trajectory.depth[-1], 20_000)
        return np.interp(vertical, np.maximum.accumulate(self.vertical_depth(measured)), measured)


def continued(at: Floats, known: Floats, values: Floats) -> Floats:
    """One kind of depth from another: interpolated, and metre for metre beyond the ends."""
    return at + np.interp(at, known, values - known)


def _logged_path(context: Context, elevation: float | None) -> WellPath | None:
    """The path that the file's own TVD curve gives."""
    if (logged := logged_path(context, elevation)) is None:
        return None
    pairs = logged.measured, logged.vertical
    return WellPath(
        None, logged.elevation, continued(context.depth, *pairs), pairs, logged.from_sea, logged.origin
    )


def _header_height(well: Well, *names: str) -> float | None:
    """The first of these that is filled in, in m."""
    for item in filter(None, map(well.header_item, names)):
        unit = find_unit(item.unit or well.depth_unit)
        try:
            height = parse_quantity(item.value, unit.symbol) * si_factor(unit.symbol) if unit else 0.0
        except ValueError:
            continue
        # Zero and -999.25 both stand for "not filled in".
        if height and _ELEVATIONS[0] < height < _ELEVATIONS[1] and not item.value.strip().startswith("-999"):
            return height
    return None


def _permanent_datum(well: Well) -> float | None:
    """Its height above the sea, in m. Only its name can show that a zero is meant."""
    name = item.value if (item := well.header_item("PDAT")) else ""
    if _SEA_LEVEL.search(name):
        return 0.0
    return _header_height(well, "EPD", "EPDAT", *(("EGL",) if _GROUND_LEVEL.search(name) else ()))


def _header_elevation(context: Context) -> tuple[float, str] | None:
    well, origin = context.well, context.well.header_item("LMF", "DMF")
    for name in sorted(_DATUMS, key=lambda name: not origin or _DATUMS[name] != origin.value.strip().upper()):
        if (item := well.header_item(name)) and (height := _header_height(well, name)):
            context.estimate(
                "elevation",
                height,
                f"{name} in the header" + ("" if item.unit else ", taken in the unit of depth"),
            )
            return height, _DATUMS[name]
    above, permanent = _header_height(well, "APD", "APDAT"), _permanent_datum(well)
    if above is None or permanent is None:
        return None
    context.estimate("elevation", permanent + above, "the header's height above its permanent datum")
    return permanent + above, "reference"


def _trajectory(context: Context, table: Attachment) -> Trajectory | None:
    columns = {
        role: values
        for role in ("md", "inclination", "azimuth", "north", "east", "tvd")
        if (values := table.si(role)) is not None
    }
    rows = np.unique(columns["md"], return_index=True)[1]
    if len(rows) < len(columns["md"]):
        context.warn(
            "The survey repeats a depth; its first reading there is used.",
            code="repeated_station",
            where=intervals_of_rows(columns["md"], np.delete(np.arange(len(columns["md"])), rows)),
            action="Remove the wrong station from the survey, and import it again.",
        )
    depth, inclination, azimuth = (columns[role][rows] for role in ("md", "inclination", "azimuth"))
    north, east, down = (
        float(columns[role][0]) if role in columns else np.nan for role in ("north", "east", "tvd")
    )
    if 0 < down <= depth[0] + _NOTABLE_MISS and len(depth) > 1:
        trajectory = Trajectory(
            depth, inclination, azimuth, (np.nan_to_num(north), np.nan_to_num(east), down)
        )
    elif depth[0] > 0:
        trajectory = Trajectory(np.append(0.0, depth), np.append(0.0, inclination), np.append(0.0, azimuth))
    elif len(depth) > 1:
        trajectory = Trajectory(depth, inclination, azimuth, (0.0, 0.0, float(depth[0])))
    else:
        return None
    misses = (
        np.abs(trajectory.positions(depth)[:, 2] - columns["tvd"][rows]) if "tvd" in columns else np.zeros(0)
    )
    if (miss := np.nanmax(misses, initial=0)) > _NOTABLE_MISS:
        context.warn(
            f"The table's own TVD differs from minimum curvature by up to {depth_text(context.well, miss)}.",
            code="tvd_differs",
            where=intervals_of(depth, misses > _NOTABLE_MISS),
            action="Check the survey's units and its first station.",
        )
    _note_last_station(context, depth[-1])
    return trajectory


def _table_elevation(context: Context, table: Attachment) -> tuple[float, str] | None:
    """What a survey's depths below sea level say; without TVD the well is taken as vertical above them."""
    subsea, vertical = table.si("tvdss"), table.si("tvd")
    heights = vertical if vertical is not None else table.si("md")
    if subsea is None or heights is None or not (known := np.isfinite(heights - subsea)).any():
        return None
    height = float((heights - subsea)[known][0])
    if not height or not _ELEVATIONS[0] < height < _ELEVATIONS[1]:
        return None
    context.estimate("elevation", height, "the survey's first depth below sea level")
    return height, ""


def _tabled_path(context: Context, table: Attachment, elevation: float | None) -> WellPath:
    """The path of a survey without angles: straight from station to station, and on below the last."""
    measured, vertical, subsea = map(table.si, ("md", "tvd", "tvdss"))
    assert measured is not None
    if vertical is None:
        assert subsea is not None
        # A station at zero depth fixes the table's own elevation, whatever the header says.
        vertical = subsea + (measured[0] - subsea[0] if elevation is None or measured[0] == 0 else elevation)
    measured, rows = np.unique(measured, return_index=True)
    vertical = vertical[rows]
    if measured[0] > 0:
        measured, vertical = np.append(0.0, measured), np.append(0.0, vertical)
    if table.kind == "survey":
        context.note(
            "The survey has no angles, so vertical depth is interpolated between its stations.",
            code="survey_without_angles",
        )
    _note_last_station(context, measured[-1])
    if (beyond := context.depth[-1] - measured[-1]) > 0:
        slope = np.clip((vertical[-1] - vertical[-2]) / (measured[-1] - measured[-2]), -1, 1)
        measured, vertical = (
            np.append(measured, context.depth[-1]),
            np.append(vertical, vertical[-1] + slope * beyond),
        )
    return WellPath(None, elevation, continued(context.depth, measured, vertical), (measured, vertical))


def _path_of_tops(context: Context, elevation: float | None) -> WellPath | None:
    """The last resort of a deviated well. Depths below sea level serve only where the elevation is known."""
    table = context.attachment("tops")
    if table is None or (elevation is None and table.field("tvd") is None):
        return None
    context.warn(
        "There is no survey, so vertical depth is interpolated between those in the table of tops. "
        "It is rough where the well bends between them.",
        code="vertical_depth_from_tops",
        action="Import the well's survey.",
    )
    return _tabled_path(context, table, elevation)


def _note_last_station(context: Context, last: float) -> None:
    if context.depth[-1] > last + _NOTABLE_MISS:
        context.note(
            f"Below the last station, at {depth_text(context.well, last)}, the well is taken to "
            "run straight on.",
            code="below_last_station",
            where=context.depth > last,
        )


def run(context: Context, parameters: SurveyParameters) -> None:
    stated = _header_elevation(context) if parameters.elevation is None else (parameters.elevation, "")
    datum = parameters.datum or (stated and stated[1]) or "zero depth"
    table, depth = context.attachment("survey"), context.depth
    stated = stated or (_table_elevation(context, table) if table else None)
    has_angles = bool(table and table.field("inclination") and table.field("azimuth"))
    trajectory = _trajectory(context, table) if table and has_angles else None
    vertical = depth if trajectory is None else trajectory.positions(depth)[:, 2].copy()
    elevation = stated[0] if stated else None
    tabled = _tabled_path(context, table, elevation) if table and not has_angles else None
    logged = None if trajectory or tabled else _logged_path(context, elevation)
    if not (trajectory or tabled or logged):
        tabled = _path_of_tops(context, elevation)
    path = tabled or logged or WellPath(trajectory, elevation, vertical)
    context.publish(path)
    axes = {} if path.from_sea else {"TVD": (path.vertical, f"below {datum}")}
    if path.elevation is not None:
        axes["TVDSS"] = path.vertical - path.elevation, "below sea level"
    basis = "Assumed vertical" if path.assumed else "Vertical depth"
    for name, (values, below) in axes.items():
        if trajectory or tabled:
            context.put(name, values, f"True vertical depth, {below}")
        else:
            context.show(Curve(name, "m", depth, values, description=f"{basis}, {below}"))
        context.offer_tracks(Track(name, "depth", curves=(CurveStyle(name),)))
    if trajectory is None:
        context.leave_unused("Well path")
    if path.assumed:
        context.note("There is no survey, so the well is assumed vertical.", code="assumed_vertical")
    if path.elevation is None:
        context.note("TVDSS needs the elevation.", code="no_elevation")


STEP = Step(
    "survey",
    "Deviation survey",
    GROUP,
    run,
    SurveyParameters,
    inputs=DEPTH_ROLES,
    outputs=(
        Output("TVD", "m", "True vertical depth"),
        Output("TVDSS", "m", "True vertical depth below sea level"),
    ),
    equation="Minimum curvature: a circular arc between stations; TVDSS = TVD - elevation",
    assumptions="The well is vertical at the surface, unless the survey's first row gives its own TVD.",
    enabled=None,
    reports=("Well path",),
    by_zone=False,
)
