"""Elastic moduli from compressional and shear slowness."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.open_hole import in_open_hole
from echolith.methods.elastic import predicted_logs
from echolith.methods.elastic import regressed_density as regression
from echolith.methods.elastic.estimated_shear import estimated_shear
from echolith.model.curve import Curve
from echolith.model.display.layout import CurveStyle, Track
from echolith.physics.elastic import Moduli
from echolith.physics.seismic.reflectivity import gardner_density
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, switch
from echolith.pipeline.step import Missing, Output, Step

_ESTIMATED = "Estimated shear"
_TRACKS = (
    Track("Shear", curves=(CurveStyle("shear"), CurveStyle(_ESTIMATED), CurveStyle("VS_EST"))),
    Track("Ratios", curves=tuple(map(CurveStyle, ("VPVS", "POISSON", "UNPHYSICAL")))),
    Track("Moduli", width=1.3, curves=tuple(map(CurveStyle, ("YOUNG", "BULK_MOD", "SHEAR_MOD")))),
)


@dataclass(frozen=True)
class ModuliParameters:
    source: str = choice(
        "Slowness from", ("logs", "picks"), "Picks stand for the logs anyway in a well with none."
    )
    density: str = choice(
        "Density",
        (AUTO, "measured", "gardner", "regression"),
        "On auto: the log if there is one, else Gardner's.",
    )
    fit_by: str = choice("Fit for each", regression.FIT_GROUPS, "What gets a regression of its own.")
    estimate_shear: bool = switch(
        "Estimate shear", False, "By Greenberg and Castagna, where none was measured."
    )


def _density(context: Context, parameters: ModuliParameters, vp: Floats) -> Floats:
    if (kind := parameters.density) == AUTO:
        if context.derived("RHOB_PRED") is not None:
            context.estimate("density", "measured", "the density log, with RHOB_PRED where there is none")
            context.leave_unused("fit_by")
            return np.asarray(predicted_logs.completed_density(context))
        kind = "measured" if context.source("density") else "gardner"
        context.estimate(
            "density", kind, "the density log" if kind == "measured" else "there is no density log"
        )
    if kind == "regression":
        slowness = "DTC_WF" if parameters.source == "picks" else "DT_COR"
        return regression.regressed_density(context, slowness, parameters.fit_by)
    context.leave_unused("fit_by")
    return context.need_log("density") if kind == "measured" else gardner_density(vp)


def run(context: Context, parameters: ModuliParameters) -> None:
    slowness, shear = context.derived("DT_COR"), context.log("shear")
    if parameters.source == "picks":
        slowness, shear = context.chosen("DTC_WF"), context.chosen("DTS_WF")
    elif not context.arrays:
        context.leave_unused("source")
    if (slowness := in_open_hole(context, slowness)) is None:
        raise Missing("picks from waveforms" if parameters.source == "picks" else "a sonic log")
    predicted = context.derived("DTS_PRED")
    if shear is None and predicted is None and not parameters.estimate_shear:
        context.leave_unused("density", "fit_by", "Moduli")
        context.note(
            "There is no shear log, so there are no moduli unless shear is estimated.", code="no_shear"
        )
        return
    vp, vs, note = 1 / slowness, slowness * np.nan if shear is None else 1 / shear, ""
    if parameters.estimate_shear or predicted is not None:
        guess = estimated_shear(context, vp) if predicted is None else 1 / predicted
        guess = np.where(np.isnan(vs) & np.isfinite(vp), guess, np.nan)
        word, method = ("estimated", "Greenberg-Castagna") if predicted is None else ("predicted", "DTS_PRED")
        vs, note = np.fmax(vs, guess), f"; shear is {word} where VS_EST is 1"
        context.put("VS_EST", np.where(np.isnan(vs), np.nan, np.isfinite(guess)))
        context.show(Curve(_ESTIMATED, "us/m", context.depth, 1e6 / guess, description=method))
        context.note(
            f"Shear is {word} at {np.isfinite(guess).sum()} samples. Lithology never uses it.",
            code="shear_estimated",
            where=np.isfinite(guess),
        )
    # Below this ratio Poisson's would be negative, which in a rock means that a log is wrong.
    unphysical = vp < np.sqrt(2) * vs
    context.put("UNPHYSICAL", np.where(np.isnan(vp + vs), np.nan, unphysical))
    if unphysical.any():
        context.note(
            f"{unphysical.sum()} samples have Vp/Vs below √2, and are left missing.",
            code="unphysical",
            where=unphysical,
        )
    vs = np.where(unphysical, np.nan, vs)
    moduli = Moduli.of(vp, vs, _density(context, parameters, vp))
    values = (vs, vp / vs, moduli.poisson, moduli.young, moduli.shear, moduli.bulk, moduli.lame)
    note += predicted_logs.sonic_label(context) if parameters.source == "logs" else ""
    note += predicted_logs.density_label(context) if parameters.density == AUTO else ""
    for output, curve in zip(_OUTPUTS, values, strict=True):
        context.put(output.name, curve, output.description + note)
    context.offer_tracks(*_TRACKS)


_OUTPUTS = (
    Output("VS", "m/s", "Shear velocity"),
    Output("VPVS", "", "Vp/Vs"),
    Output("POISSON", "", "Poisson's ratio"),
    Output("YOUNG", "GPa", "Young's modulus"),
    Output("SHEAR_MOD", "GPa", "Shear modulus"),
    Output("BULK_MOD", "GPa", "Bulk modulus"),
    Output("LAME", "GPa", "Lame's first parameter"),
)
STEP = Step(
    "moduli",
    "Elastic moduli",
    "Moduli",
    run,
    ModuliParameters,
    inputs=("DT_COR", "shear", "CASED", "VSH", "DTS_PRED", *regression.INPUTS, *predicted_logs.INPUTS),
    outputs=(
        *_OUTPUTS,
        Output("UNPHYSICAL", "", "Vp/Vs is below the square root of 2", discrete=True),
        Output("VS_EST", "", "Shear is estimated, not measured", discrete=True),
    ),
    equation="mu = RHO*VS^2; K = RHO*VP^2 - 4*mu/3; nu = (VP^2 - 2*VS^2)/(2*(VP^2 - VS^2)); E = "
    "2*mu*(1 + nu)",
    assumptions="The rock is isotropic. These are dynamic moduli, which exceed static ones.",
    reports=("Moduli",),
    local=True,
)
