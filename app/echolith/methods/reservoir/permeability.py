"""Permeability from core, from Timur's equation, or from a curve of the user's."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Floats
from echolith.methods.porosity.core import Plugs
from echolith.methods.reservoir.constants import GROUP
from echolith.methods.reservoir.saturation import POROSITY_USED
from echolith.model.display.layout import CurveStyle, Track
from echolith.model.sampling import resample
from echolith.physics.reservoir.permeability import held_out, semilog_line, timur
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, curves, quantity
from echolith.pipeline.step import Missing, Output, Step

# Two for each block that is held out.
_LEAST_PLUGS = 10
# A line that passes the best plug by this factor has left the rock that it was fitted to.
_BEYOND_PLUGS = 10.0
# In m: rock this far from every plug may be another formation.
_NEAR_CORE = 30.0
# Above this saturation, some of the water in porous rock is likely to be free.
_MOST_IRREDUCIBLE = 0.5
# Below this porosity an error in permeability matters to no reservoir.
_POROUS = 0.1
# Above this shale volume the pores are mostly in clay, and porosity says nothing of flow.
_SHALE = 0.5
# Millidarcies in each unit, as core reports spell it. No unit is taken as mD.
_MILLIDARCIES = {
    **dict.fromkeys(("", "md", "mdarcy", "millidarcy", "millidarcies", "мд"), 1.0),
    **dict.fromkeys(("d", "darcy", "darcies", "д"), 1e3),
    **dict.fromkeys(("um2", "µm2", "μm2", "мкм2"), 1013.25),
    "m2": 1.01325e15,
}


@dataclass(frozen=True)
class PermeabilityParameters:
    method: str = choice(
        "Method",
        (AUTO, "core", "timur", "formula"),
        "On auto, once saturation runs: the curve below if one is named, else core, else Timur.",
    )
    curve: tuple[str, ...] = curves("Formula curve", "", "A formula or a log, in mD.", several=False)
    irreducible: float | None = quantity(
        "Irreducible water", None, "v/v", (0.01, 1), "For Timur. On auto, the water saturation itself."
    )


@dataclass(frozen=True, eq=False)
class CoreFit:
    """The plugs that were fitted, with the log's porosity at each. Permeabilities are in mD."""

    depth: Floats
    porosity: Floats
    measured: Floats
    held_out: Floats
    intercept: float
    slope: float

    def at(self, porosity: Floats) -> Floats:
        return np.asarray(10 ** np.minimum(self.intercept + self.slope * porosity, 30))

    def error(self, predicted: Floats) -> float:
        """RMS, in decades."""
        return float(np.sqrt(np.mean(np.log10(predicted / self.measured) ** 2)))

    @property
    def spread(self) -> float:
        """The error of one value for all plugs."""
        return float(np.std(np.log10(self.measured)))

    @property
    def words(self) -> str:
        return (
            f"log K = {self.intercept:.3g} {self.slope:+.3g}·porosity, from {len(self.depth)} plugs. "
            f"Held out, it is off by a factor of {10 ** self.error(self.held_out):.2g} (RMS)."
        )


def _to_millidarcies(unit: str, what: str) -> float:
    spelling = unit.strip().lower().replace("²", "2").replace("^", "")
    if spelling not in _MILLIDARCIES:
        raise Missing(f"{what} in mD, D or µm², not {unit}")
    return _MILLIDARCIES[spelling]


def _porosity(context: Context) -> Floats:
    used = context.derived(POROSITY_USED)
    return context.need_derived("PHI_TOT", "a porosity") if used is None else used


def _outside_shale(context: Context) -> Floats:
    """The porosity, missing in shale."""
    porosity, volume = _porosity(context), context.derived("VSH")
    if volume is None or not (shale := volume > _SHALE).any():
        return porosity
    context.note("Porosity gives no permeability in rock that is over half shale.", code="shale", where=shale)
    return np.where(shale, np.nan, porosity)


def _fit(context: Context) -> CoreFit:
    plugs = context.product(Plugs)
    if plugs is None or (column := plugs.table.field("permeability")) is None:
        raise Missing("core plugs with permeability")
    measured = column.values * _to_millidarcies(column.unit, "core permeability")
    porosity = resample(context.depth, _porosity(context), plugs.depth)
    rows = np.flatnonzero(np.isfinite(porosity + measured) & (measured > 0))
    if len(rows) < _LEAST_PLUGS:
        raise Missing(f"{_LEAST_PLUGS} plugs with a permeability above zero and a log porosity")
    rows = rows[np.argsort(plugs.depth[rows], kind="stable")]
    pairs = porosity[rows], measured[rows]
    return CoreFit(plugs.depth[rows], *pairs, held_out(*pairs), *semilog_line(*pairs))


def _from_core(context: Context) -> Floats:
    fit, porosity, depth = context.overall(_fit), _outside_shale(context), context.depth
    context.publish(fit)
    context.note(fit.words, code="core_fit")
    if fit.slope <= 0 or fit.error(fit.held_out) >= fit.spread:
        context.warn(
            "Porosity does not predict the permeability of held-out plugs.",
            code="poor_fit",
            where=np.isfinite(porosity),
            action="Check the core's depth match, or use a formula for each zone.",
            controls=("core.shifts", "permeability.method"),
        )
    values = fit.at(porosity)
    wild = values > _BEYOND_PLUGS * fit.measured.max()
    far = (depth < fit.depth[0] - _NEAR_CORE) | (depth > fit.depth[-1] + _NEAR_CORE)
    if (unlike := wild | (porosity > fit.porosity.max()) | (far & (porosity >= _POROUS))).any():
        context.warn(
            "Permeability is extrapolated to rock far from the core, or more porous than it. "
            "Where it would be ten times the best plug's, it is missing.",
            code="extrapolated",
            where=unlike,
            action="Choose another method for the zones that the core does not stand for.",
            controls=("permeability.method",),
        )
    return np.where(wild, np.nan, values)


def _from_timur(context: Context, irreducible: float | None) -> Floats:
    porosity = _outside_shale(context)
    if irreducible is not None:
        return timur(porosity, irreducible)
    if (saturation := context.derived("SW_CALC")) is None:
        raise Missing("water saturation, or the irreducible water", ("permeability.irreducible",))
    if (wet := (saturation > _MOST_IRREDUCIBLE) & (porosity >= _POROUS)).any():
        context.warn(
            "Timur takes all water as irreducible, so permeability is too low in rock with free water.",
            code="free_water",
            where=wet,
            action="Type the irreducible water saturation, or import core.",
            controls=("permeability.irreducible",),
        )
    return timur(porosity, saturation)


def _from_curve(context: Context, names: tuple[str, ...]) -> Floats:
    if not names or (values := context.chosen(names[0])) is None:
        raise Missing(f"the curve {names[0]}" if names else "a formula curve", ("permeability.curve",))
    if context.computed(names[0]) is None and (log := context.well.find(names[0])):
        values = values * _to_millidarcies(log.unit, names[0])
    if (negative := values < 0).any():
        context.warn(
            f"{names[0]} is negative in places, so permeability is missing there.",
            code="negative",
            where=negative,
            action="Give permeability itself, not its logarithm.",
            controls=("permeability.curve",),
        )
    return np.where(negative, np.nan, values)


def _method(context: Context, parameters: PermeabilityParameters) -> tuple[str, str]:
    if parameters.curve:
        return "formula", "a curve is named"
    if context.derived("SW_CALC") is None:
        raise Missing("water saturation, or a choice of method")
    try:
        context.overall(_fit)
    except Missing as missing:
        return "timur", f"a regression needs {missing}"
    return "core", "the core has permeability"


def run(context: Context, parameters: PermeabilityParameters) -> None:
    method = parameters.method
    if method == AUTO:
        method, reason = _method(context, parameters)
        context.estimate("method", method, reason)
    if method == "core":
        context.put("PERM_CALC", _from_core(context), "Permeability, from a regression on core")
    elif method == "timur":
        context.put("PERM_CALC", _from_timur(context, parameters.irreducible), "Permeability, by Timur")
    else:
        context.put("PERM_CALC", _from_curve(context, parameters.curve), "Permeability, from a named curve")
    styles = (CurveStyle(name, 0.01, 1e4, log=True) for name in ("PERM_CALC", "Core permeability"))
    context.offer_tracks(Track("Permeability", curves=tuple(styles)))


STEP = Step(
    "permeability",
    "Permeability",
    GROUP,
    run,
    PermeabilityParameters,
    inputs=(POROSITY_USED, "PHI_TOT", "SW_CALC", "VSH"),
    outputs=(Output("PERM_CALC", "mD", "Permeability"),),
    equation="Core: log K = a + b * porosity. Timur: K = 0.136 * porosity^4.4 / Swirr^2, in percent",
    assumptions="One line fits all plugs. Timur's equation is for sandstone at irreducible water saturation.",
    enabled=None,
    reports=("Permeability regression",),
    local=True,
)
