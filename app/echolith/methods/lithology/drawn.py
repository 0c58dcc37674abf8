"""The user's own classes: polygons on crossplots, and intervals painted on the track."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.lithology.rocks import axis_values
from echolith.model.display.figure import Changes
from echolith.model.display.marks import Mark
from echolith.model.display.polygons import inside_polygon
from echolith.model.lithology import code_of, with_names
from echolith.pipeline.context import Context
from echolith.pipeline.mouse import MouseTool, Pick
from echolith.pipeline.parameters import Text, declare, quantity, switch, text
from echolith.pipeline.rows import as_recipe, rows, with_row
from echolith.pipeline.step import Output, Step

_ELASTIC = ("VS", "VPVS", "POISSON", "YOUNG", "SHEAR_MOD", "BULK_MOD", "LAME")


def _corners(words: str) -> Floats:
    return np.array([pair.split() for pair in words.split(";") if pair.strip()], dtype=np.float64)


@dataclass(frozen=True, kw_only=True)
class Corners(Text):
    def parse(self, raw: object) -> str:
        try:
            found = _corners(str(raw))
        except ValueError:
            found = np.empty(1)
        if raw and (found.shape[1:] != (2,) or len(found) < 3 or not np.isfinite(found).all()):
            raise ValueError("give at least three corners, as x y; x y; x y")
        return str(raw)


@dataclass(frozen=True)
class Polygon:
    rock: str = text("Class", "", "A built-in class, or any name.")
    x: str = text("Across", "", "A role or a curve.")
    y: str = text("Up", "", "A role or a curve.")
    corners: str = declare(Corners(label="Corners", default="", help="As x y; x y; x y, in SI."))
    log_x: bool = switch("Log across", False, "It was drawn on a logarithmic axis.")
    log_y: bool = switch("Log up", False, "It was drawn on a logarithmic axis.")

    @property
    def points(self) -> Floats:
        return _corners(self.corners)

    def holds(self, x: Floats, y: Floats) -> Flags:
        across, up, left, top = (
            np.log10(v) if log else v
            for v, log in zip((x, y, *self.points.T), (self.log_x, self.log_y) * 2, strict=True)
        )
        return inside_polygon(across, up, list(zip(left, top, strict=True)))


@dataclass(frozen=True)
class Painted:
    rock: str = text("Class", "", "A built-in class, or any name.")
    top: float = quantity("Top", 0, "m", (-1000, 15000), "Where it starts.")
    base: float = quantity("Base", 0, "m", (-1000, 15000), "Where it ends.")

    def holds(self, depth: Floats) -> Flags:
        return (depth >= min(self.top, self.base)) & (depth <= max(self.top, self.base))


@dataclass(frozen=True)
class DrawnParameters:
    polygons: tuple[Polygon, ...] = rows(
        "Polygons",
        Polygon,
        "Use Draw class on the crossplot. A later one wins.",
        ("rock", "x", "y", "corners"),
    )
    painted: tuple[Painted, ...] = rows(
        "Painted",
        Painted,
        "These win over everything.",
        ("rock", "top", "base"),
        of_one_well=True,
        by_zone=False,
    )


@dataclass(frozen=True, eq=False)
class Drawn:
    """`by` is each row's place in `reasons`, or -1.

    `waiting` polygons have an axis that a later step makes.
    """

    by: Floats
    reasons: tuple[str, ...]
    waiting: tuple[Polygon, ...]


def _paint(pick: Pick) -> Changes:
    """New paint covers old, so only what shows beyond it is kept."""
    (top, base), kept = pick.interval, []
    for old in pick.parameters.painted:
        kept += [replace(old, base=min(old.base, top))] if old.top < top else []
        kept += [replace(old, top=max(old.top, base))] if old.base > base else []
    return {"drawn.painted": as_recipe([*kept, *([Painted(pick.answer, top, base)] if pick.answer else [])])}


def _inside(context: Context, polygon: Polygon) -> Flags | None:
    x, y = (axis_values(context.chosen, source) for source in (polygon.x, polygon.y))
    if x is None or y is None:
        return None
    estimated = context.chosen("VS_EST") if {polygon.x, polygon.y} & set(_ELASTIC) else None
    return polygon.holds(x, y) if estimated is None else polygon.holds(x, y) & (estimated != 1)


def apply_drawing(context: Context, parameters: DrawnParameters) -> Drawn:
    nothing = np.full(len(context.depth), np.nan)
    codes, confidence = (
        nothing if (old := context.derived(name)) is None else old for name in ("LITH", "LITH_CONF")
    )
    waiting, marks = [], []
    for polygon in parameters.polygons:
        if (inside := _inside(context, polygon)) is None:
            waiting.append(polygon)
        else:
            marks.append((polygon.rock, inside, f"inside your polygon on {polygon.x} and {polygon.y}"))
    marks += [(row.rock, row.holds(context.depth), "painted") for row in parameters.painted]
    legend, by = with_names(context.legend, (rock for rock, _, _ in marks)), np.full(len(codes), -1.0)
    for index, (rock, inside, _) in enumerate(marks):
        codes, by[inside] = np.where(inside, code_of(legend, rock) or 0, codes), index
    context.put("LITH", codes.copy())
    context.put("LITH_CONF", np.where(by < 0, confidence, 1.0))
    context.put_legend(legend)
    reasons = tuple(f"{rock.capitalize()}: {why}." for rock, _, why in marks)
    context.publish(found := Drawn(by, reasons, tuple(waiting)))
    return found


def run(context: Context, parameters: DrawnParameters) -> None:
    if parameters.polygons or parameters.painted:
        apply_drawing(context, parameters)
    for index, row in enumerate(parameters.painted):
        without = {"drawn.painted": with_row(parameters.painted, index, None)}
        context.mark(Mark("bar", row.top, row.base, row.rock, ("LITH",), "#1a1a1a", removed=without.copy))


OUTPUTS = (
    Output("LITH", "", "Lithology class", discrete=True),
    Output("LITH_CONF", "", "Confidence in the lithology class, 0-1"),
)
STEP = Step(
    "drawn",
    "Your own classes",
    "Lithology",
    run,
    DrawnParameters,
    inputs=("LITH", "LITH_CONF"),
    outputs=OUTPUTS,
    equation="LITH = the painted class, else the last polygon's that holds the sample, else the classifier's",
    assumptions="Estimated shear never puts a sample in a polygon.",
    tools=(
        MouseTool(
            "Paint",
            "Drag over the depths of one class.",
            "drag",
            _paint,
            "Class (empty to erase)",
            lambda result: [rock.name for rock in result.legend if rock.name != "unknown"],
        ),
    ),
    local=True,
)
