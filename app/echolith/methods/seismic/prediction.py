"""Reflections where there is no sonic log, from contrasts in resistivity or neutron-gamma."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.borehole.open_hole import in_open_hole
from echolith.methods.seismic.layers import PREDICTED, RC_LAYER, TRACKS, Layers
from echolith.methods.seismic.reflectivity import GROUP, ReflectivityParameters
from echolith.model.curve import Curve
from echolith.model.lithology import rock_name
from echolith.physics.regression import Regression, held_out_residuals, regress
from echolith.physics.seismic.reflectivity import reflection_coefficients as contrasts
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, quantity
from echolith.pipeline.step import Missing, Output, Step

RESISTIVITY, NEUTRON_GAMMA, PUBLISHED = "resistivity", "neutron-gamma", "published (resistivity)"
# Intercept and slope over six wells of the Fore-Sudetic monocline, in normal polarity.
POOLED = (0.01, 0.28)
_EVAPORITES = ("anhydrite", "gypsum", "halite")
_FEWEST, _BLOCKS, _WEAK = 8, 5, 0.5


@dataclass(frozen=True)
class PredictionParameters:
    source: str = choice(
        "From",
        (AUTO, RESISTIVITY, NEUTRON_GAMMA, PUBLISHED),
        "On auto: the best fit in this well, then the next. With none of r 0.5, the published equation.",
    )
    background: float | None = quantity(
        "Gamma share", None, "", (0, 10), "Times the gamma ray, taken off the neutron-gamma.", advanced=True
    )


@dataclass(frozen=True, eq=False)
class Relation:
    """Kv against another log's contrast, at each layer's base, in normal polarity."""

    log: str
    contrast: Floats
    velocity_contrast: Floats
    used: Flags
    fit: Regression | None
    held_out_r: float

    @classmethod
    def fitted(cls, log: str, contrast: Floats, velocity_contrast: Floats, sound: Flags) -> "Relation":
        used = sound & np.isfinite(contrast + velocity_contrast)
        x, y = contrast[used, None], velocity_contrast[used]
        fit, held_out_r = regress(x, y) if len(y) >= _FEWEST else None, np.nan
        if fit:
            guess = y - held_out_residuals(x, y, np.arange(len(y)) * _BLOCKS // len(y))
            held_out_r = float(np.corrcoef(guess, y)[0, 1])
        return cls(log, contrast, velocity_contrast, used, fit, held_out_r)

    def equation(self, sign: int) -> str:
        if not self.fit:
            return f"{self.log.capitalize()}: only {self.used.sum()} boundaries have it beside a sound sonic."
        intercept, slope = self.fit.coefficients
        return (
            f"{self.log.capitalize()}: Kv = {sign * intercept:.3f} {slope:+.3f}·K at {self.used.sum()} "
            f"boundaries, r {np.copysign(self.fit.r, slope):.2f}; {self.held_out_r:.2f} on depths held out."
        )


@dataclass(frozen=True, eq=False)
class Prediction:
    """`coefficients` are at each layer's base, in the chosen polarity, and only where none was measured."""

    relations: tuple[Relation, ...]
    coefficients: Floats
    sign: int


def _layer_values(context: Context, parameters: PredictionParameters, layers: Layers) -> dict[str, Floats]:
    found = {}
    if (resistivity := in_open_hole(context, context.log("resistivity"))) is not None:
        found[RESISTIVITY] = np.exp(layers.means(np.log(np.where(resistivity > 0, resistivity, np.nan))))
    counts, gamma = context.source("neutron_gamma"), context.source("gamma")
    if counts is None:
        context.leave_unused("background")
        return found
    if (share := parameters.background) is None:
        share = float(gamma is not None and gamma.unit == counts.unit)
        context.estimate(
            "background", share, "both are in one unit" if share else "there is no gamma in its unit"
        )
    net = layers.means(context.need_log("neutron_gamma"))
    net = net - share * layers.means(context.need_log("gamma")) if share else net
    return found | {NEUTRON_GAMMA: np.where(net > 0, net, np.nan)}


def _clear_of(layers: Layers, touched: Flags, share: float) -> Flags:
    """The boundaries with less than this share of such samples in the layers on both sides."""
    clear = layers.means(touched.astype(np.float64)) < share
    return np.asarray(clear & np.append(clear[1:], False))


def run(context: Context, parameters: PredictionParameters) -> None:
    if (layers := context.product(Layers)) is None:
        context.hide()
        raise Missing("layers")
    if not (values := _layer_values(context, parameters, layers)):
        raise Missing("a resistivity or neutron-gamma log")
    codes, skips, nothing = context.derived("LITH"), context.derived("SKIP"), np.zeros(len(context.depth))
    evaporites = [rock.code for rock in context.legend if rock_name(rock) in _EVAPORITES]
    porous = _clear_of(layers, np.isin(nothing + np.nan if codes is None else codes, evaporites), 0.3)
    sound = porous & _clear_of(layers, (nothing if skips is None else skips) == 1, 0.2)
    relations = {
        log: Relation.fitted(log, contrasts(means), contrasts(layers.velocity), sound)
        for log, means in values.items()
    }
    sign = 1 if context.parameters(ReflectivityParameters).polarity == "normal" else -1
    predicted = np.full(len(layers.starts), np.nan)
    context.publish(Prediction(tuple(relations.values()), predicted, sign))
    for relation, (intercept, slope) in _equations(context, parameters.source, relations, sign):
        wanted = porous & np.isnan(layers.coefficients) & np.isnan(predicted)
        predicted[wanted] = sign * (intercept + slope * relation.contrast[wanted])
    merged = np.where(np.isnan(predicted), layers.coefficients, predicted)
    context.put("RC_LAYER", layers.at_bases(merged))
    context.put("RC_PREDICTED", layers.at_bases(np.where(np.isnan(merged), np.nan, np.isfinite(predicted))))
    context.show(Curve(PREDICTED, "", context.depth, layers.at_bases(predicted), description="Not measured"))
    context.offer_tracks(TRACKS[-1])
    context.note(
        f"{np.isfinite(predicted).sum()} reflections are predicted where there is no sonic.",
        code="predicted",
        where=layers.at_bases(np.isfinite(predicted).astype(float)) == 1,
    )


def _equations(
    context: Context, source: str, relations: dict[str, Relation], sign: int
) -> list[tuple[Relation, tuple[float, ...]]]:
    fits = [(r, r.fit) for r in relations.values() if r.fit and source in (AUTO, r.log)]
    strong = [(relation, fit) for relation, fit in fits if fit.r >= _WEAK and fit.coefficients[1] > 0]
    for pair in fits:
        if pair in strong:
            context.note(pair[0].equation(sign), code="fit")
        else:
            context.warn(
                pair[0].equation(sign),
                code="weak_fit",
                action="Don't rely on reflections predicted from this log; choose another source.",
                controls=("prediction.source",),
            )
    fits = strong if source == AUTO else fits
    if fits:
        return [(r, tuple(fit.coefficients)) for r, fit in sorted(fits, key=lambda pair: -pair[1].r)]
    if source not in (AUTO, PUBLISHED) or RESISTIVITY not in relations:
        raise Missing(
            "a resistivity log"
            if source == PUBLISHED
            else f"a fit to the sonic at {_FEWEST} boundaries or more"
        )
    context.note(
        f"Kv = {sign * POOLED[0]} + {POOLED[1]}·K, as published for the Fore-Sudetic monocline.",
        code="published_equation",
    )
    return [(relations[RESISTIVITY], POOLED)]


STEP = Step(
    "prediction",
    "Fill in without sonic",
    GROUP,
    run,
    PredictionParameters,
    inputs=("resistivity", "neutron_gamma", "gamma", "CASED", "LITH", "SKIP"),
    outputs=(RC_LAYER, Output("RC_PREDICTED", "", "RC_LAYER is predicted, not measured", discrete=True)),
    equation="K = (below - above)/(below + above) of layer means; RC_LAYER = Kv = a + b*K",
    assumptions="Porosity governs both logs, so evaporites are left out. Density is constant.",
    reports=("Predicted reflections",),
    by_zone=False,
)
