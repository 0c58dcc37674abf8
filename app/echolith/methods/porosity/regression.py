"""Porosity from a regression: fitted to this well's core, or one of the published ones."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.open_hole import in_open_hole
from echolith.methods.porosity.core import GROUP, Plugs
from echolith.model.sampling import resample
from echolith.physics.regression import Regression, held_out_residuals, regress
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import choice
from echolith.pipeline.parameters import curves as curve_list
from echolith.pipeline.step import Missing, Output, Step

# Intercept, then per s/m of slowness and per unit of shale volume.
_PUBLISHED = {
    "istebna total (local)": (-0.0953, 960.0, -0.1103),
    "istebna effective (local)": (-0.14136, 1010.0, -0.0579),
}
_USUAL, _BLOCKS = ("DT_COR", "VSH"), 5


@dataclass(frozen=True)
class RegressionParameters:
    source: str = choice(
        "Coefficients", ("core", *_PUBLISHED), "The published ones hold for the Istebna sandstone only."
    )
    curves: tuple[str, ...] = curve_list(
        "On", ",".join(_USUAL), "The curves that core porosity is fitted to."
    )


@dataclass(frozen=True, eq=False)
class CoreFit:
    """The fit is in SI. `held_out` are the residuals when each `unit` in turn is left out of it."""

    curves: tuple[str, ...]
    fit: Regression
    depth: Floats
    porosity: Floats
    held_out: Floats
    unit: str

    @property
    def validated_error(self) -> float:
        return float(np.sqrt(np.mean(self.held_out**2)))


def _logs(context: Context, sources: tuple[str, ...]) -> dict[str, Floats]:
    found = {source: in_open_hole(context, context.chosen(source)) for source in sources}
    return {source: log for source, log in found.items() if log is not None}


def _fit_to_core(context: Context, curves: tuple[str, ...]) -> CoreFit:
    plugs = context.product(Plugs)
    if plugs is None or (porosity := plugs.table.si("porosity")) is None:
        raise Missing("core porosity (File > Import > Core), or a published regression")
    if not (logs := _logs(context, curves)):
        raise Missing("curves to fit the core to", ask=("regression.curves",))
    if lacking := [source for source in curves if source not in logs]:
        context.warn(
            f"This well has no {', '.join(lacking)}, so the fit goes without.",
            code="no_curve",
            action="Choose among this well's curves.",
            controls=("regression.curves",),
        )
    at_plugs = np.column_stack([resample(context.depth, log, plugs.depth) for log in logs.values()])
    known = np.isfinite(at_plugs.sum(axis=1) + porosity)
    if (fit := regress(at_plugs[known], porosity[known])) is None:
        raise Missing(
            f"more than the {known.sum()} plugs beside these logs, or curves that vary independently",
            ask=("regression.curves",),
        )
    groups, unit = plugs.core[known], "core"
    if len(np.unique(groups)) < 3:
        groups, unit = np.arange(known.sum()) * _BLOCKS // known.sum(), "fifth of the plugs"
    return CoreFit(
        tuple(logs),
        fit,
        plugs.depth[known],
        porosity[known],
        held_out_residuals(at_plugs[known], porosity[known], groups),
        unit,
    )


def run(context: Context, parameters: RegressionParameters) -> None:
    if published := _PUBLISHED.get(parameters.source):
        context.leave_unused("curves")
        if len(logs := _logs(context, _USUAL)) < len(_USUAL):
            raise Missing("a sonic log and shale volume")
        context.put("PHI_REG", published[0] + published[1] * logs["DT_COR"] + published[2] * logs["VSH"])
        context.note(
            "This regression is local to the Istebna sandstone. Fit your own core if you can.",
            code="local_equation",
        )
        return
    found = context.overall(_fit_to_core, parameters.curves)
    fit, logs = found.fit, _logs(context, found.curves)
    context.publish(found)
    terms = " ".join(f"{value:+.6g}*{name}" for name, value in zip(logs, fit.coefficients[1:], strict=True))
    context.put(
        "PHI_REG",
        fit.predict(np.column_stack(list(logs.values()))),
        f"Regression on core: {fit.coefficients[0]:.6g} {terms}, in SI",
    )
    context.note(
        f"{len(found.depth)} plugs: R {fit.r:.2f}, standard error {fit.standard_error:.4f}; "
        f"{found.validated_error:.4f} with each {found.unit} left out.",
        code="fit",
    )


STEP = Step(
    "regression",
    "Regression porosity",
    GROUP,
    run,
    RegressionParameters,
    inputs=("CASED",),
    outputs=(Output("PHI_REG", "v/v", "Regression porosity"),),
    equation="PHI_REG = a0 + a1*curve1 + a2*curve2 + ..., by least squares on core porosity",
    assumptions="The rock is like that which was cored; elsewhere the result is an extrapolation.",
    reports=("Core regression",),
    local=True,
)
