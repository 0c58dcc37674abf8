"""Density where it was not logged, from a regression on slowness."""

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.borehole.open_hole import in_open_hole
from echolith.methods.porosity.core import Plugs
from echolith.model.horizons import zones_of
from echolith.model.sampling import nearest_rows, resample
from echolith.physics.regression import Regression, regress
from echolith.pipeline.context import Context
from echolith.pipeline.step import Missing

FIT_GROUPS = ("well", "zone", "rock")
INPUTS = ("density", "LITH", "BADHOLE")
_FEWEST, _WATER = 8, 1000.0


def _samples(context: Context) -> tuple[Floats, Floats, str]:
    """Depths, densities, and where they come from."""
    if plugs := context.product(Plugs):
        bulk, grain, porosity = map(plugs.table.si, ("bulk_density", "grain_density", "porosity"))
        if bulk is not None:
            return plugs.depth, bulk, "core density"
        if grain is not None and porosity is not None:
            return plugs.depth, grain + porosity * (_WATER - grain), "water-filled core density"
    if (log := context.log("density")) is None:
        raise Missing("core densities or a density log to regress on slowness")
    bad = context.derived("BADHOLE")
    return context.depth, log if bad is None else np.where(bad == 1, np.nan, log), "the density log"


def _groups(context: Context, by: str) -> dict[str, Flags]:
    if by == "zone":
        groups: dict[str, Flags] = {}
        for zone in zones_of(context.horizons):
            inside = zone.holds(context.depth)
            groups[zone.name] = inside | groups.get(zone.name, False)
        return groups
    codes = context.derived("LITH") if by == "rock" else None
    return {} if codes is None else {rock.name: codes == rock.code for rock in context.legend}


def _equation(fit: Regression) -> str:
    intercept, slope = fit.coefficients
    return f"{intercept / 1e3:.3f} {slope / 1e9:+.5f}·Δt (r {fit.r:.2f}, n {len(fit.residuals)})"


def regressed_density(context: Context, curve: str, by: str) -> Floats:
    """From the slowness `curve`, fitted over the whole well."""
    return context.cut(context.overall(_regressed, curve, by))


def _regressed(context: Context, curve: str, by: str) -> Floats:
    """From core if it has densities, else from the log. A group with few samples takes the well's fit."""
    if (slowness := in_open_hole(context, context.chosen(curve))) is None:
        raise Missing("a sonic log")
    depth, measured, source = _samples(context)
    beside, rows = resample(context.depth, slowness, depth), nearest_rows(context.depth, depth)
    known = np.isfinite(beside + measured)
    if (whole := regress(beside[known, None], measured[known])) is None:
        raise Missing(f"more values of {source} beside the sonic log")
    density, equations = whole.predict(slowness[:, None]), [_equation(whole)]
    for name, inside in _groups(context, by).items():
        own = known & inside[rows]
        if own.sum() >= _FEWEST and (fit := regress(beside[own, None], measured[own])):
            density[inside] = fit.predict(slowness[inside, None])
            equations.append(f"{name}: {_equation(fit)}")
    context.note(
        f"Density in g/cm³ from {source}, with Δt in µs/m: {'; '.join(equations)}.", code="density_regressed"
    )
    return np.where((density > _WATER) & (density < 3500), density, np.nan)
