"""Shale volume, from any of four indicators."""

from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import dataclass, fields

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.open_hole import in_open_hole
from echolith.methods.editing.splice import Composite
from echolith.methods.lithology.neutron_scale import NEUTRON_INPUTS, scaled_log
from echolith.model.curve import Curve
from echolith.model.display.layout import CurveStyle, Track
from echolith.physics.lithology import shale
from echolith.physics.lithology.shale_lines import gain_steps
from echolith.physics.porosity.single_log import density_porosity
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, quantity
from echolith.pipeline.step import Missing, Output, Step

LEAST = "least"
GAMMA_INDEX = "gamma index"
_FORMS: dict[str, Callable[[Floats], Floats]] = {
    "linear": lambda index: index,
    "larionov-tertiary": shale.larionov_tertiary,
    "larionov-older": shale.larionov_older,
    "clavier": shale.clavier,
    "stieber": shale.stieber,
}
# The neutron log is on the limestone scale, so density porosity is too.
_LIMESTONE, _WATER = 2710.0, 1000.0
# The share by which each log differs, at most, between two stretches of the same rock.
_WITNESSES = {"sonic": 0.06, "density": 0.03, "resistivity": 0.4}
# In m: less than between any two sizes of bit.
_BIT_CHANGE = 0.005
# A well has few strings of casing. A bit size that changes more often is a measurement.
_MOST_SECTIONS = 12


@dataclass(frozen=True)
class SteppedLines:
    """The gamma lines that are on auto, by parameter: one level more than there are `depths` of steps."""

    depths: tuple[float, ...]
    levels: dict[str, tuple[float, ...]]

    def at(self, name: str, depth: Floats) -> Floats:
        return np.array(self.levels[name])[np.searchsorted(self.depths, depth, side="right")]


@dataclass(frozen=True)
class ShaleParameters:
    method: str = choice(
        "From",
        (AUTO, "gamma", "sp", "resistivity", "neutron-density", LEAST),
        "On auto: gamma, else SP, else neutron and density. Least: of all there are.",
    )
    gamma_form: str = choice("Form", tuple(_FORMS), "How the gamma index becomes shale volume.")
    gamma_clean: float | None = quantity(
        "Clean line", None, "", (0, 1e7), "Gamma reading of clean rock, in the log's unit.", on_log="gamma"
    )
    gamma_shale: float | None = quantity(
        "Shale line", None, "", (0, 1e7), "Gamma reading of pure shale, in the log's unit.", on_log="gamma"
    )
    sp_static: float | None = quantity(
        "Static SP",
        None,
        "",
        (-1e4, 1e4),
        "Deflection of thick clean rock, in the log's unit. Positive for a reversed SP.",
    )
    sp_window: float = quantity(
        "Baseline over", 100, "m", (10, 10_000), "Each such length must hold some shale."
    )
    resistivity: float | None = quantity("Shale resistivity", None, "ohm.m", (0.05, 1000), "Of pure shale.")
    separation: float | None = quantity(
        "Shale separation", None, "v/v", (0.02, 0.7), "Neutron less density porosity in pure shale."
    )
    clean_separation: float | None = quantity(
        "Clean separation", None, "v/v", (-0.3, 0.3), "The same in clean rock."
    )


def _open_log(context: Context, role: str) -> Floats:
    context.need_log(role)
    log = in_open_hole(context, scaled_log(context, role))
    if log is None or np.isnan(log).all():
        raise Missing(f"{role} readings in open hole")
    return log


def _gamma_log(context: Context) -> Floats:
    return _open_log(context, "gamma")


def _resistivity_log(context: Context) -> Floats:
    return _open_log(context, "resistivity")


def _separation(context: Context) -> Floats:
    porosity = density_porosity(_open_log(context, "density"), _LIMESTONE, _WATER)
    apart = _open_log(context, "neutron") - porosity
    if np.isnan(apart).all():
        raise Missing("neutron and density logs over the same depths")
    return apart


def _percentile(context: Context, log: Callable[[Context], Floats], percent: int) -> float:
    return float(np.nanpercentile(log(context), percent))


def _level(
    context: Context,
    name: str,
    given: float | None,
    log: Callable[[Context], Floats],
    percent: int,
    what: str,
) -> float:
    if given is not None:
        return given
    level = context.settled(_percentile, log, percent)
    context.estimate(name, level, f"{percent}th percentile of {what}")
    return level


def _breaks_in_logging(context: Context) -> list[float]:
    """Where gamma changes run, the bit changes size, or open-hole logs begin below a shoe."""
    depth, composite = context.depth, context.product(Composite)
    breaks = [at for at, role in composite.seams if role == "gamma"] if composite else []
    if (bit := context.derived("BIT")) is not None:
        known = np.flatnonzero(np.isfinite(bit))
        changes = known[1:][np.abs(np.diff(bit[known])) > _BIT_CHANGE]
        breaks += depth[changes].tolist() if len(changes) <= _MOST_SECTIONS else []
    return breaks + [curve.extent[0] for curve in map(context.source, _WITNESSES) if curve and curve.extent]


def _stepped_lines(context: Context) -> SteppedLines | None:
    """The percentiles of the log with its steps taken out, and the steps then put into the lines."""
    gamma, depth = _gamma_log(context), context.depth
    logs = ((in_open_hole(context, context.log(role)), share) for role, share in _WITNESSES.items())
    witnesses = [(log, share) for log, share in logs if log is not None]
    if not (steps := gain_steps(depth, gamma, _breaks_in_logging(context), witnesses)):
        return None
    depths = tuple(float(at) for at, _ in steps)
    gains = np.cumprod([1.0, *(gain for _, gain in steps)])
    clean, pure = np.nanpercentile(gamma / gains[np.searchsorted(depths, depth, side="right")], (5, 95))
    levels = {"gamma_clean": tuple((clean * gains).tolist()), "gamma_shale": tuple((pure * gains).tolist())}
    return SteppedLines(depths, levels)


def _follow_steps(context: Context, parameters: ShaleParameters) -> dict[str, Floats]:
    """The lines on auto that step. None does if it would cross a typed one."""
    typed = {"gamma_clean": parameters.gamma_clean, "gamma_shale": parameters.gamma_shale}
    if None not in typed.values() or (lines := context.settled(_stepped_lines)) is None:
        return {}
    clean, pure = (np.array(lines.levels[name] if given is None else given) for name, given in typed.items())
    if (pure <= clean).any():
        return {}
    lines = SteppedLines(lines.depths, {name: lines.levels[name] for name in typed if typed[name] is None})
    context.publish(lines)
    for name, levels in lines.levels.items():
        context.estimate(name, levels[-1], "the deepest of its levels; it steps with the runs and casing")
    context.note(
        "The gamma lines step where the log's level changes with the run or casing, and not the rock.",
        code="lines_step",
        where=[(at, at) for at in lines.depths],
    )
    return {name: lines.at(name, context.depth) for name in lines.levels}


def _gamma(context: Context, parameters: ShaleParameters) -> Floats:
    gamma = _gamma_log(context)
    clean = _level(context, "gamma_clean", parameters.gamma_clean, _gamma_log, 5, "the gamma log")
    pure = _level(context, "gamma_shale", parameters.gamma_shale, _gamma_log, 95, "the gamma log")
    if pure <= clean:
        raise Missing(f"a shale line ({pure:.4g}) above the clean line ({clean:.4g})")
    stepped = _follow_steps(context, parameters)
    index = shale.linear_index(gamma, stepped.get("gamma_clean", clean), stepped.get("gamma_shale", pure))
    context.put(GAMMA_INDEX, index)
    return _FORMS[parameters.gamma_form](index)


def _sp_baseline(context: Context, way: int, window: float) -> tuple[Floats, float]:
    """The baseline, and the 5th percentile of the deflection from it."""
    potential = _open_log(context, "sp")
    baseline = way * shale.drifting_baseline(context.depth, way * potential, window)
    return baseline, float(np.nanpercentile(potential - baseline, 5))


def _sp(context: Context, parameters: ShaleParameters) -> Floats:
    potential, static = _open_log(context, "sp"), parameters.sp_static
    way = -1 if (static or 0) > 0 else 1
    baseline, deflection = context.settled(_sp_baseline, way, parameters.sp_window)
    baseline = context.cut(baseline)
    if static is None:
        static = deflection
        context.estimate("sp_static", static, "5th percentile of the deflection")
    if abs(static) < 1e-6:
        raise Missing("an SP log that deflects")
    if source := context.source("sp"):
        context.show(Curve("SP baseline", source.unit, context.depth, baseline, "sp"))
        context.offer_tracks(
            Track("SP", curves=(CurveStyle("sp"), CurveStyle("SP baseline", line="dashed", colour="#555555")))
        )
    return shale.linear_index(potential - baseline, static, 0.0)


def _resistivity_of_shale(context: Context) -> float | None:
    resistivity, gamma = _resistivity_log(context), in_open_hole(context, context.log("gamma"))
    if gamma is None or not (both := np.isfinite(gamma + resistivity)).any():
        return None
    pure = float(np.median(resistivity[both][gamma[both] >= np.percentile(gamma[both], 90)]))
    context.estimate("resistivity", pure, "median where gamma is highest")
    return pure


def _resistivity(context: Context, parameters: ShaleParameters) -> Floats:
    resistivity = _resistivity_log(context)
    pure = parameters.resistivity or context.settled(_resistivity_of_shale)
    pure = _level(context, "resistivity", pure, _resistivity_log, 5, "the log")
    return shale.from_resistivity(resistivity, pure)


def _neutron_density(context: Context, parameters: ShaleParameters) -> Floats:
    apart = _separation(context)
    clean = _level(context, "clean_separation", parameters.clean_separation, _separation, 5, "the separation")
    pure = _level(context, "separation", parameters.separation, _separation, 95, "the separation")
    if pure <= clean:
        raise Missing("a shale separation above the clean one")
    return shale.linear_index(apart, clean, pure)


_INDICATORS = {
    "gamma": (_gamma, ("gamma_form", "gamma_clean", "gamma_shale")),
    "sp": (_sp, ("sp_static", "sp_window")),
    "neutron-density": (_neutron_density, ("separation", "clean_separation")),
    "resistivity": (_resistivity, ("resistivity",)),
}


def _first_available(context: Context) -> str:
    for method, roles in (
        ("gamma", ("gamma",)),
        ("sp", ("sp",)),
        ("neutron-density", ("neutron", "density")),
    ):
        if all(map(context.source, roles)):
            context.estimate("method", method, "the best indicator that this well has")
            return method
    raise Missing("a gamma ray log, an SP log, or neutron and density")


def run(context: Context, parameters: ShaleParameters) -> None:
    method = _first_available(context) if parameters.method == AUTO else parameters.method
    volumes = {}
    for name in _INDICATORS if method == LEAST else (method,):
        with suppress(Missing) if method == LEAST else nullcontext():
            volumes[name] = _INDICATORS[name][0](context, parameters)
    if not volumes:
        raise Missing("a gamma, SP or resistivity log, or neutron and density")
    used = {"method", *(parameter for name in volumes for parameter in _INDICATORS[name][1])}
    context.leave_unused(*({field.name for field in fields(parameters)} - used))
    if method == LEAST:
        context.note(f"The least of {', '.join(volumes)}.", code="least_of")
    context.put("VSH", np.fmin.reduce(list(volumes.values())) if method == LEAST else volumes[method])


STEP = Step(
    "shale",
    "Shale volume",
    "Shale and porosity",
    run,
    ShaleParameters,
    inputs=("gamma", "sp", "resistivity", *NEUTRON_INPUTS, "density", "sonic", "BIT", "CASED"),
    outputs=(Output("VSH", "v/v", "Shale volume"),),
    equation="Gamma: Vsh = form((GR - GRclean)/(GRshale - GRclean)); SP: 1 - PSP/SSP; resistivity: "
    "sqrt(Rsh/Rt); "
    "neutron-density: its separation between the clean and the shale's; limited to 0-1",
    assumptions="The well has both clean rock and shale. Gamma: clay is the only radioactive mineral. "
    "SP: thick, "
    "permeable beds. Resistivity: not water-bearing. Neutron-density: no gas.",
    local=True,
    passes=(GAMMA_INDEX,),
)
