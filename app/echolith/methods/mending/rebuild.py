"""Predicts both slownesses and the density, and fills the gaps of the corrected sonic."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.borehole.open_hole import without_cased
from echolith.methods.mending import rebuilding
from echolith.methods.mending.rebuilding import OWN, RELATIONS, TEACHERS, Source
from echolith.methods.sonic.origin import DT_FROM, REPLACING_OUTPUTS, replace_slowness
from echolith.methods.sonic.recording import put_slowness
from echolith.model.codes import Origin
from echolith.model.display.layout import CurveStyle, Track
from echolith.model.display.marks import Mark
from echolith.model.report import intervals_of
from echolith.physics.editing.blending import blended
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice
from echolith.pipeline.step import Missing, Output, Step

_PREDICTED = {
    "sonic": Output("DT_PRED", "us/m", "Predicted slowness"),
    "shear": Output("DTS_PRED", "us/m", "Predicted shear slowness"),
    "density": Output("RHOB_PRED", "g/cm3", "Predicted density"),
}
_COLOUR = "#8e44ad"
# m. The recording on either side holds the level of a shorter gap.
_LONG_GAP = 30.0
# The least Vp/Vs of a sedimentary rock, with a margin over the √2 at which Poisson's ratio is zero.
_LEAST_RATIO = 1.45


@dataclass(frozen=True)
class RebuildParameters:
    learn_from: str = choice(
        "Learn from",
        (AUTO, *TEACHERS),
        "On auto: this well's good hole, then offset wells, then Faust, Gardner and Greenberg-Castagna.",
    )


def _tell(context: Context, role: str, used: list[tuple[Source, Flags]]) -> None:
    name = _PREDICTED[role].name
    for source, rows in used:
        if source.teacher != RELATIONS:
            context.note(f"{name} is {source.words(role)}.", code="learned", where=rows)
            continue
        context.warn(
            f"{name} is {source.words(role)}. The relation is for brine-filled rock, and not fitted here.",
            code="from_relation",
            where=rows,
            action="Give an offset well that has this log, or use the curve as a rough guide only.",
            controls=("rebuild.learn_from",),
        )


def _completed(context: Context, role: str, teachers: tuple[str, ...], sonic: Floats | None) -> Floats | None:
    """Gives the role's predicted curve, and returns the log in open hole with its gaps filled by it."""
    values, used = rebuilding.predicted(context, role, sonic=sonic, teachers=teachers)
    if not used:
        return None
    log = context.derived("DT_COR") if role == "sonic" else context.log(role)
    log = without_cased(values * np.nan if log is None else log, context.derived("CASED"))
    joined, output = blended(context.depth, log, values), _PREDICTED[role]
    values = np.where(np.isnan(log), joined, values)
    if role == "shear" and sonic is not None:
        values = np.where(values < _LEAST_RATIO * sonic, _LEAST_RATIO * sonic, values)
    context.put(output.name, values, f"{output.description}, {'; '.join(s.how for s, _ in used)}")
    styles = CurveStyle("DT_COR" if role == "sonic" else role), CurveStyle(output.name)
    context.offer_tracks(Track(output.name, curves=styles))
    _tell(context, role, used)
    return joined


def _fill_sonic(context: Context, slowness: Floats) -> None:
    recorded = context.derived("DT_COR")
    rows = np.isfinite(slowness) & (True if recorded is None else np.isnan(recorded))
    if not rows.any():
        return
    if recorded is None:
        put_slowness(context, slowness)
        context.put(DT_FROM.name, np.where(rows, Origin.REBUILT, np.nan))
    else:
        replace_slowness(context, rows, slowness, Origin.REBUILT)
    intervals = intervals_of(context.depth, rows)
    for top, base in intervals:
        context.mark(Mark("hatch", top, base, "Rebuilt", on=("DT_COR",), colour=_COLOUR))
    context.note(
        f"{rows.sum()} samples of DT_COR are rebuilt from the other logs.", code="filled", where=rows
    )
    if long := [(top, base) for top, base in intervals if base - top > _LONG_GAP]:
        context.warn(
            "Long stretches of DT_COR are predicted, not measured. So are the moduli, times and "
            "reflections that come from them.",
            code="long_gap",
            where=long,
            action="Check the times against checkshots, and report these depths as predicted.",
            controls=("rebuild.learn_from",),
        )


def run(context: Context, parameters: RebuildParameters) -> None:
    teachers = TEACHERS if parameters.learn_from == AUTO else (parameters.learn_from,)
    if (sonic := _completed(context, "sonic", teachers, None)) is not None:
        _fill_sonic(context, sonic)
    others = [_completed(context, role, teachers, sonic) for role in ("shear", "density")]
    if sonic is None and all(log is None for log in others):
        needs = {OWN: "more good hole with other logs", rebuilding.OFFSETS: "an offset well with these logs"}
        raise Missing(
            needs.get(parameters.learn_from, "a sonic, resistivity or density log, or an offset well")
        )


STEP = Step(
    "rebuild",
    "Rebuild missing logs",
    "Corrections",
    run,
    RebuildParameters,
    inputs=rebuilding.INPUTS,
    outputs=(*_PREDICTED.values(), *REPLACING_OUTPUTS),
    equation="log = regression on the other logs, times the recording's ratio to it at the ends of a gap",
    assumptions="The rock in a gap is like some that was learned from. Nothing is rebuilt in casing or sea.",
    enabled=False,
    by_zone=False,
)
