"""Acoustic impedance and reflection coefficients."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.open_hole import in_open_hole
from echolith.methods.elastic import predicted_logs
from echolith.methods.elastic import regressed_density as regression
from echolith.methods.seismic import reflection_quality as doubt
from echolith.methods.sonic.recording import Recording
from echolith.model.curve import Curve
from echolith.model.sampling import gaps_after
from echolith.physics.seismic.reflectivity import gardner_density, reflection_coefficients
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, quantity
from echolith.pipeline.step import Missing, Output, Step

GROUP, DOUBTFUL = "Reflectivity", "Doubtful RC"
DENSITY_USED = "density of the reflections"
_AI = Output("AI", "m/s*g/cm3", "Acoustic impedance")
_RC = Output("RC", "", "Reflection coefficient to the next sample below")


@dataclass(frozen=True)
class ReflectivityParameters:
    density: str = choice(
        "Density",
        (AUTO, "measured", "constant", "gardner", "regression"),
        "On auto: measured where logged, else Gardner's. The regression is on slowness, from core or "
        "the log.",
    )
    fit_by: str = choice("Fit for each", regression.FIT_GROUPS, "What gets a regression of its own.")
    constant_density: float = quantity(
        "Constant", 2.4, "g/cm3", (1, 3.5), "The constant density. It scales AI, but not RC.", advanced=True
    )
    polarity: str = choice(
        "Polarity", ("normal", "reverse"), "Normal: a harder rock below is positive.", by_zone=False
    )


@dataclass(frozen=True, eq=False)
class Acoustics:
    """The rock behind the reflections. With `filled`, Gardner's density stands in where it is missing."""

    velocity: Floats
    density: Floats
    filled: bool
    sign: int
    doubts: doubt.Doubts

    def reflections(self, velocity: Floats, density: Floats) -> Floats:
        """Between samples or layers, in the chosen polarity."""
        coefficients = reflection_coefficients(velocity * density)
        if self.filled and np.isnan(coefficients[:-1]).any():
            # Gardner's serves on both sides, or the end of the density log would be a false reflector.
            gardner = reflection_coefficients(velocity * gardner_density(velocity))
            coefficients = np.where(np.isnan(coefficients), gardner, coefficients)
        return self.sign * coefficients

    def completed(self, velocity: Floats, density: Floats) -> Floats:
        return np.where(np.isnan(density), gardner_density(velocity), density) if self.filled else density


def acoustics(context: Context) -> Acoustics | None:
    """For the steps that work on the whole well: with the density that each zone chose."""
    rock, density = context.product(Acoustics), context.derived(DENSITY_USED)
    return rock if rock is None or density is None else replace(rock, density=density)


def run(context: Context, parameters: ReflectivityParameters) -> None:
    for name, used_by in (("constant_density", "constant"), ("fit_by", "regression")):
        if parameters.density != used_by:
            context.leave_unused(name)
    if (velocity := in_open_hole(context, context.derived("VP"))) is None:
        raise Missing("a sonic log")
    density, sign = _density(context, parameters, velocity), 1 if parameters.polarity == "normal" else -1
    rock = Acoustics(velocity, density, parameters.density == AUTO, sign, doubt.Doubts.of(context))
    coefficients = rock.reflections(velocity, density)
    recording = context.product(Recording)
    coefficients[:-1][recording.sampling.gaps if recording else gaps_after(context.depth)] = np.nan
    doubtful = rock.doubts.samples
    doubtful[:-1] |= doubtful[1:].copy()
    context.publish(rock)
    context.put(DENSITY_USED, density)
    label = predicted_logs.sonic_label(context)
    label += predicted_logs.density_label(context) if rock.filled else ""
    context.put("AI", velocity * rock.completed(velocity, density), label and _AI.description + label)
    context.put("RC", coefficients, label and _RC.description + label)
    context.put("RC_DOUBT", np.where(np.isnan(coefficients), np.nan, doubtful))
    marked = np.where(doubtful, coefficients, np.nan)
    context.show(Curve(DOUBTFUL, "", context.depth, marked, description="At a washout, a skip or a splice"))


def _density(context: Context, parameters: ReflectivityParameters, velocity: Floats) -> Floats:
    match parameters.density:
        case "measured":
            return context.need_log("density")
        case "gardner":
            return gardner_density(velocity)
        case "regression":
            return regression.regressed_density(context, "DT_COR", parameters.fit_by)
        case "constant":
            return np.full(len(velocity), parameters.constant_density)
    return _logged_density(context, velocity)


def _logged_density(context: Context, velocity: Floats) -> Floats:
    if predicted_logs.density_label(context):
        reason = "the density log, with RHOB_PRED where there is none"
        context.estimate("density", "measured", reason)
        context.note(f"Density is {reason}.", code="density_source")
        return np.asarray(predicted_logs.completed_density(context))
    density = context.log("density")
    density = np.full(len(velocity), np.nan) if density is None else density
    logged, wanted = (
        np.count_nonzero(np.isfinite(velocity * density)),
        np.count_nonzero(np.isfinite(velocity)),
    )
    if not logged:
        word, reason = "gardner", "there is no density log beside the sonic"
    elif logged < wanted:
        word, reason = (
            "measured",
            f"the density log, with Gardner's for the {wanted - logged} samples it lacks",
        )
    else:
        word, reason = "measured", "the density log covers the sonic"
    context.estimate("density", word, reason)
    context.note(
        f"Density is {'measured' if logged else 'from velocity (Gardner)'}: {reason}.",
        code="density_source",
        where=np.isfinite(velocity) & np.isnan(density),
    )
    return density


STEP = Step(
    "reflectivity",
    "Reflection coefficients",
    GROUP,
    run,
    ReflectivityParameters,
    inputs=("VP", "CASED", *regression.INPUTS, *doubt.INPUTS, *predicted_logs.INPUTS),
    outputs=(
        _AI,
        _RC,
        Output("RC_DOUBT", "", "RC may come from a washout, a repaired skip or a splice", discrete=True),
    ),
    equation="AI = RHO*VP; RC = (AI below - AI)/(AI below + AI); Gardner: RHO = 0.31*VP^0.25",
    assumptions="Normal incidence. Gardner's density is wrong for salt, anhydrite and coal.",
    local=True,
    passes=(DENSITY_USED,),
)
