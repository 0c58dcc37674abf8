"""Core plugs, put on log depth."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from echolith.arrays import Floats, Indices
from echolith.methods.borehole.points import point_curve
from echolith.model.attachment import Attachment
from echolith.model.display.figure import Changes
from echolith.model.display.marks import Mark
from echolith.physics.porosity.core_match import core_shift
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, quantity, text
from echolith.pipeline.rows import as_recipe, rows
from echolith.pipeline.step import Missing, Step

GROUP, PLUGS = "Core", "Core porosity"
_LEAST_CORRELATION, _BETWEEN_CORES = 0.5, 3.0


@dataclass(frozen=True)
class CoreShift:
    core: str = text("Core", "", "Its name or number.")
    shift: float = quantity("Shift", 0, "m", (-50, 50), "Positive moves it down.")


@dataclass(frozen=True)
class CoreParameters:
    match: str = choice(
        "Depth match",
        (AUTO, "correlate", "as given"),
        "On auto: correlate from the driller's depths, unless the table has log depths too.",
    )
    shifts: tuple[CoreShift, ...] = rows(
        "Shifts",
        CoreShift,
        "Type them, or drag a core's top on the porosity track.",
        ("core",),
        of_one_well=True,
    )
    search: float = quantity("Search", 3, "m", (0.2, 20), "The largest shift to look for.", advanced=True)


@dataclass(frozen=True, eq=False)
class Plugs:
    """Each plug's log depth, and its core's place in `shifts`. `correlations` are NaN unless matched."""

    table: Attachment
    depth: Floats
    core: Indices
    shifts: tuple[CoreShift, ...]
    correlations: tuple[float, ...]


def _cores(table: Attachment, depth: Floats) -> tuple[list[str], Indices]:
    """Without a column of cores, a long break between plugs starts a new one."""
    if column := table.field("core"):
        labels = [
            f"{v:g}" if np.isfinite(v) or not column.texts else column.texts[n]
            for n, v in enumerate(column.values)
        ]
    else:
        labels = [str(n) for n in np.cumsum(np.diff(depth, prepend=-np.inf) > _BETWEEN_CORES)]
    names = {name: index for index, name in enumerate(dict.fromkeys(labels))}
    return list(names), np.array([names[label] for label in labels], dtype=np.intp)


def _dragged(typed: Sequence[CoreShift], name: str, top: float, depth: float | None = None) -> Changes:
    new = [] if depth is None else [CoreShift(name, round(depth - top, 3))]
    return {"core.shifts": as_recipe([*(row for row in typed if row.core != name), *new])}


def run(context: Context, parameters: CoreParameters) -> None:
    table = context.attachment("core")
    if table is None or (start := table.si("depth")) is None:
        context.hide()
        raise Missing("core plugs: use File > Import > Core")
    drillers, porosity = table.si("original_depth"), table.si("porosity")
    correlate = parameters.match == "correlate" or (parameters.match == AUTO and drillers is None)
    if parameters.match == AUTO:
        context.estimate(
            "match",
            *(
                ("correlate", "the table has one depth")
                if correlate
                else ("as given", "the table has log depths")
            ),
        )
    start = np.where(np.isnan(drillers), start, drillers) if correlate and drillers is not None else start
    # Logs are often off depth with one another, so one is used: the sharpest that fits.
    found = ((context.log("density"), -1), (context.derived("DT_COR"), 1), (context.log("neutron"), 1))
    logs = [way * log for log, way in found if log is not None]
    (names, core), typed = _cores(table, start), {row.core: row.shift for row in parameters.shifts}
    shifts, correlations = [], []
    for index, name in enumerate(names):
        shift, r, own = typed.get(name, 0.0), np.nan, core == index
        if correlate and name not in typed and porosity is not None:
            measured = own & np.isfinite(porosity)
            matches = (
                core_shift(start[measured], porosity[measured], context.depth, log, parameters.search)
                for log in logs
            )
            if match := next((match for match in matches if match and match[1] >= _LEAST_CORRELATION), None):
                shift, r = match
            else:
                context.warn(
                    f"Core {name} matches the logs nowhere clearly, so it is not moved.",
                    code="no_match",
                    where=[(start[own].min(), start[own].max())],
                    action="Drag the core into place, type its shift, or search further.",
                    controls=("core.shifts", "core.search"),
                )
        shifts.append(CoreShift(name, shift))
        correlations.append(r)
        top, base = float(start[own].min()), float(start[own].max())
        change = partial(_dragged, parameters.shifts, name, top)
        context.mark(
            Mark(
                "bar",
                top + shift,
                base + shift,
                f"core {name}",
                (PLUGS,),
                "#5d4037",
                change,
                change if name in typed else None,
            )
        )
    depth = start + np.array([row.shift for row in shifts])[core]
    if any(row.shift for row in shifts):
        context.estimate("shifts", tuple(shifts), "typed, else by correlation with the porosity logs")
    context.publish(Plugs(table, depth, core, tuple(shifts), tuple(correlations)))
    for name, role, unit, factor in (
        (PLUGS, "porosity", "v/v", 1),
        ("Core grain density", "grain_density", "g/cm3", 1e3),
        ("Core density", "bulk_density", "g/cm3", 1e3),
        ("Core permeability", "permeability", None, 1),
    ):
        if (field := table.field(role)) and (
            curve := point_curve(name, unit or field.unit, depth, field.si / factor if unit else field.values)
        ):
            context.show(curve)


STEP = Step(
    "core",
    "Core depth",
    GROUP,
    run,
    CoreParameters,
    inputs=("density", "neutron", "DT_COR"),
    equation="Shift = that of greatest correlation between plug porosity and density, else sonic or neutron",
    assumptions="Each core moves as one piece, and has at least 8 plugs whose porosity varies.",
    enabled=None,
    reports=("Core regression",),
    by_zone=False,
)
