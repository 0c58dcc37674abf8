"""Lithology: by physics, by velocity ranges, or by a trained model."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from echolith.arrays import Floats, replaced
from echolith.errors import InputError
from echolith.methods.borehole.open_hole import in_open_hole
from echolith.methods.borehole.seabed import Seabed
from echolith.methods.borehole.survey import WellPath
from echolith.methods.lithology.drawn import OUTPUTS, DrawnParameters
from echolith.methods.lithology.expected import ANY, Expected, expected_rocks
from echolith.methods.lithology.learned import (
    Odds,
    hardly_seen,
    learning_logs,
    legend_of,
    odds_of,
    open_model,
    overruled,
)
from echolith.methods.lithology.matrix import MATRIX_PASSES, pass_matrix
from echolith.methods.lithology.neutron_scale import NEUTRON_INPUTS, SCALES, scale_of, scaled_log
from echolith.methods.lithology.reasoning import LABELS, Reasoning
from echolith.methods.lithology.rocks import EndMember, edited_table
from echolith.methods.lithology.shale import GAMMA_INDEX
from echolith.methods.lithology.velocity_ranges import VelocityRange, leba_ranges, range_of, ranges_around
from echolith.model.lithology import built_in_lithologies, code_of, with_names
from echolith.model.sampling import typical_step
from echolith.model.units import convertible
from echolith.physics.conditioning import running_mean
from echolith.physics.lithology.classifier import UNKNOWN, Classification, classify
from echolith.physics.lithology.evidence import Logs, Singles
from echolith.physics.lithology.groundwork import Groundwork
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, declare, quantity, text
from echolith.pipeline.rows import rows
from echolith.pipeline.step import Missing, Step

AS_MODEL, RANGES, PHYSICAL = "learned", "velocity ranges", "physical"
_PHYSICAL_ONLY = ("tolerance", "end_members", "expected")
_LOGS = (
    "slowness",
    "density",
    "neutron",
    "gamma",
    "gamma_index",
    "resistivity",
    "photoelectric",
    "shear_slowness",
)


@dataclass(frozen=True)
class LithologyParameters:
    method: str = choice("Method", (AUTO, PHYSICAL, RANGES, AS_MODEL), "On auto: the model if there is one.")
    model: str = text(
        "Model",
        "",
        "A file from Process > Train lithology.",
        files="Lithology models (*.npz)",
        reader=open_model,
    )
    area: str = choice(
        "Calibrated on", ("Łeba", "painted intervals"), "Where the ranges come from, unless typed."
    )
    ranges: tuple[VelocityRange, ...] = rows(
        "Ranges", VelocityRange, "Each class's velocities in this area.", ("rock",)
    )
    end_members: tuple[EndMember, ...] = rows(
        "End members", EndMember, "Your own matrix values. They can also be dragged on the crossplot."
    )
    window: float = quantity(
        "Bed window", 1.5, "m", (0, 20), "Evidence is pooled over this length, so thinner beds may be lost."
    )
    neutron_scale: str = choice(
        "Neutron scale",
        (AUTO, *SCALES),
        "The matrix in which the neutron log reads true porosity. On auto: as the file states.",
    )
    least_confidence: float = quantity(
        "Unknown below", 0.3, "", (0, 1), "A class less probable than this is shown as unknown."
    )
    tolerance: float = quantity(
        "Misfit limit",
        6,
        "",
        (1, 20),
        "The rock is unknown if no class fits the logs within this many standard deviations.",
        advanced=True,
    )
    expected: str = declare(
        Expected(
            label="Expected rocks",
            default=ANY,
            help="Any, clastic, carbonate, evaporite, or classes with commas. The choice is among these.",
        )
    )


@dataclass(frozen=True, eq=False)
class ByVelocity:
    velocity: Floats
    ranges: tuple[VelocityRange, ...]


def _calibrated_gamma(context: Context) -> Floats | None:
    curve = context.source("gamma")
    return context.log("gamma") if curve is not None and convertible(curve.unit, "gAPI") else None


def _gamma_index(context: Context) -> Floats | None:
    """Shale volume stands in wherever it did not come from the gamma log."""
    index, volume = context.derived(GAMMA_INDEX), context.derived("VSH")
    if index is None or volume is None:
        return volume
    return replaced(index, np.isnan(index), volume)


def _burial(context: Context) -> Floats | None:
    if (path := context.product(WellPath)) is None:
        return None
    seabed = context.product(Seabed)
    return context.cut(path.vertical) - (seabed.vertical if seabed else 0.0)


def _setting(context: Context) -> Singles | None:
    """A zone sees too little of its surroundings, so it takes what the whole well's run made of them."""
    whole = context.whole.product if context.whole else None
    if context.window is None or not isinstance(whole, Reasoning) or whole.classes.setting is None:
        return None
    return whole.classes.setting[:, whole.classes.columns[context.window.rows]]


def run(context: Context, parameters: LithologyParameters) -> None:
    method = (AS_MODEL if parameters.model else PHYSICAL) if parameters.method == AUTO else parameters.method
    if (neutron := context.source("neutron")) is None:
        context.leave_unused("neutron_scale")
    elif parameters.neutron_scale == AUTO:
        context.estimate("neutron_scale", *scale_of(neutron))
    if method != RANGES:
        context.leave_unused("area", "ranges")
    {PHYSICAL: _by_physics, RANGES: _by_velocity, AS_MODEL: _by_model}[method](context, parameters)


def _open_slowness(context: Context) -> Floats:
    if (slowness := in_open_hole(context, context.derived("DT_COR"))) is None:
        raise Missing("a sonic log")
    return slowness


def _painted_ranges(context: Context) -> tuple[VelocityRange, ...]:
    slowness, painted = _open_slowness(context), context.parameters(DrawnParameters).painted
    beds = [(slowness[row.holds(context.depth)], row.rock) for row in painted]
    means = [(1 / float(np.nanmean(own)), rock) for own, rock in beds if np.isfinite(own).any()]
    if not means:
        raise Missing("painted intervals beside the sonic log", ask=("lithology.area",))
    return ranges_around(means)


def _by_velocity(context: Context, parameters: LithologyParameters) -> None:
    context.leave_unused("model", "least_confidence", *_PHYSICAL_ONLY)
    slowness = _open_slowness(context)
    ranges = parameters.ranges or leba_ranges()
    if not parameters.ranges and parameters.area != "Łeba":
        ranges = context.overall(_painted_ranges)
    if not parameters.ranges:
        context.estimate("ranges", ranges, f"half-way between the velocities of {parameters.area}")
    velocity = 1 / running_mean(slowness, round(parameters.window / typical_step(context.depth)))
    found, confidence = range_of(velocity, ranges)
    legend = with_names(built_in_lithologies(), (own.rock for own in ranges))
    codes = np.array([*(code_of(legend, own.rock) for own in ranges), UNKNOWN], dtype=np.float64)
    context.put("LITH", codes[np.nan_to_num(found).astype(np.intp)] + 0 * found)
    context.put("LITH_CONF", confidence)
    context.put_legend(legend)
    context.publish(ByVelocity(velocity, ranges))
    context.note("Velocity ranges hold only in the area that they were calibrated for.", code="local_ranges")


def _odds(context: Context, path: str) -> tuple[Odds, tuple[str, ...]]:
    """And the logs used. A model sees each log against the levels of the whole well."""
    try:
        model = open_model(path)
    except InputError as error:
        raise Missing(f"a model that can be read: {error}", ask=("lithology.model",)) from None
    logs = learning_logs(partial(scaled_log, context))
    return odds_of(model, context.depth, logs), tuple(logs)


def _physical_if_possible(context: Context, parameters: LithologyParameters) -> Classification | None:
    try:
        return _reasoning(context, parameters)[0].classes
    except Missing:
        return None


def _by_model(context: Context, parameters: LithologyParameters) -> None:
    if not parameters.model:
        raise Missing("a trained model", ask=("lithology.model",))
    odds, logs = context.overall(_odds, parameters.model)
    model = odds.model
    if context.window:
        odds = Odds(model, odds.probabilities[:, context.window.rows])
    confidence, codes = odds.probabilities.max(axis=0), np.array([rock.code for rock in model.classes])
    if np.isnan(confidence).all():
        raise Missing("a sonic, density, neutron, gamma or resistivity log")
    found = codes[odds.probabilities.argmax(axis=0)] + 0 * confidence
    if not hardly_seen(model):
        context.leave_unused("window", "least_confidence", *_PHYSICAL_ONLY)
    elif physical := _physical_if_possible(context, parameters):
        own, found = found, overruled(model, found, physical.code, physical.confidence)
        changed = np.isfinite(own) & (found != own)
        confidence = np.where(changed, physical.confidence, confidence)
        odds = Odds(model, odds.probabilities, changed)
        if names := [rock.name for rock in legend_of(model) if rock.code in found[changed]]:
            message = (
                f"The physical classifier gives the {', '.join(names)}, which the model has hardly seen."
            )
            context.note(message, code="hardly_seen", where=changed)
    context.put("LITH", found)
    context.put("LITH_CONF", confidence)
    context.put_legend(legend_of(model))
    context.publish(odds)
    context.note(model.summary, code="model")
    if lacking := [name for name in model.logs if name not in logs]:
        context.note(f"It does without {', '.join(lacking)}.", code="model_lacks_logs")


def _open_logs(context: Context, gamma_index: Floats | None) -> Logs:
    slowness = context.derived("DT_COR")
    found = {
        "slowness": context.log("sonic") if slowness is None else slowness,
        "density": context.log("density"),
        "neutron": scaled_log(context, "neutron"),
        "gamma": _calibrated_gamma(context),
        "gamma_index": gamma_index,
    }
    if all(log is None for log in found.values()):
        raise Missing("a sonic, density, neutron or gamma log")
    found["resistivity"] = context.log("resistivity")
    found["photoelectric"] = context.log("photoelectric")
    found["shear_slowness"] = context.log("shear")
    present = {name: in_open_hole(context, log) for name, log in found.items()}
    return Logs(context.depth, bad_hole=context.derived("BADHOLE"), burial=_burial(context), **present)


def _groundwork(
    context: Context, no_index: bytes | None, end_members: tuple[EndMember, ...], window: float
) -> tuple[Logs, Groundwork]:
    """It is told where the gamma index is missing, and doesn't read it, so as to outlast the shale line."""
    blank = None if no_index is None else np.where(np.frombuffer(no_index, bool), np.nan, 0.0)
    logs = _open_logs(context, blank)
    return logs, Groundwork(logs, edited_table(end_members), window)


def _reasoning(context: Context, parameters: LithologyParameters) -> tuple[Reasoning, tuple[str, ...]]:
    """And the logs used."""
    table, index = edited_table(parameters.end_members), in_open_hole(context, _gamma_index(context))
    if context.window:
        logs, groundwork = _open_logs(context, index), None
    else:
        no_index = None if index is None else (~np.isfinite(index)).tobytes()
        logs, groundwork = context.settled(_groundwork, no_index, parameters.end_members, parameters.window)
        logs = replace(logs, gamma_index=index)
    present = [name for name in _LOGS if getattr(logs, name) is not None]
    expected = expected_rocks(parameters.expected)
    classes = classify(
        logs,
        table,
        parameters.window,
        parameters.tolerance,
        parameters.least_confidence,
        expected,
        _setting(context),
        groundwork,
    )
    return Reasoning(logs, table, classes, parameters.least_confidence), tuple(present)


def _by_physics(context: Context, parameters: LithologyParameters) -> None:
    reasoning, present = _reasoning(context, parameters)
    logs, table, classes = reasoning.logs, reasoning.table, reasoning.classes
    pass_matrix(context, table, classes)
    context.put("LITH", classes.code)
    context.put("LITH_CONF", classes.confidence)
    context.publish(reasoning)
    context.note(f"Uses {', '.join(LABELS.get(name, name) for name in present)}.", code="logs_used")
    if logs.density is None and logs.neutron is None:
        context.note(
            "Without density or neutron, clean sandstone and carbonate are hard to tell apart.",
            code="no_density_or_neutron",
        )


STEP = Step(
    "lithology",
    "Lithology",
    "Lithology",
    run,
    LithologyParameters,
    inputs=(
        *("sonic", "shear", "density", *NEUTRON_INPUTS, "gamma", "resistivity", "photoelectric", "caliper"),
        *("DT_COR", "BIT", "VSH", "BADHOLE", "CASED", GAMMA_INDEX),
    ),
    outputs=OUTPUTS,
    equation="log = matrix + porosity*(fluid - matrix) + Vclay*(clay - matrix); the likeliest class wins",
    assumptions="Sedimentary rock with one main mineral, and porosity that falls with burial.",
    reports=("Why this class",),
    passes=MATRIX_PASSES,
    local=True,
)
