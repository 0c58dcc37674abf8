"""The one porosity to take away: at each depth, from the logs that can be trusted there."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats, in_single, replaced
from echolith.methods.porosity.readings import INPUTS, MOST_POROSITY, Readings, read_logs
from echolith.model.codes import PorositySource as Source
from echolith.model.codes import legend_of
from echolith.model.sampling import typical_step
from echolith.physics.porosity.combined import nearby_mean
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, quantity, switch
from echolith.pipeline.step import Missing, Output, Step

_METHODS = {
    "neutron-density": Source.NEUTRON_AND_DENSITY,
    "density": Source.DENSITY,
    "sonic": Source.SONIC,
    "neutron": Source.NEUTRON,
    "counts": Source.NEUTRON_COUNTS,
}
# v/v. One standard deviation of each source in clean rock: round, typical figures.
_ERRORS = {
    Source.NEUTRON_AND_DENSITY: 0.025,
    Source.DENSITY: 0.03,
    Source.SONIC: 0.045,
    Source.NEUTRON: 0.05,
    Source.NEUTRON_COUNTS: 0.06,
}
# v/v. What pure shale adds to that, a log forced in bad hole, and what is left in salt or coal.
_SHALE_ERROR = 0.04
_BAD_HOLE_ERROR = 0.1
_NON_POROUS_ERROR = 0.01
# The share of the gap between neutron and density porosity that counts as doubt.
_SEPARATION_ERROR = 0.15
# m. Compaction changes little over this length.
_REACH = 100.0
# m. With less good hole nearby than this, the whole well's level counts for more.
_ENOUGH = 5.0
# v/v. A larger gap between density and sonic is a fault of one of them, not a calibration.
_MOST_OFFSET = 0.15
# Shale volume from which a bed gives the shale's porosity.
_SHALE = 0.7
# v/v. Of compacted shale, for a well that has none.
_USUAL_SHALE_POROSITY = 0.1
# v/v. Neutron porosity this far below density porosity is gas, or a wrong matrix.
_CROSSOVER = 0.08


@dataclass(frozen=True)
class BestPorosityParameters:
    method: str = choice(
        "From",
        (AUTO, *_METHODS),
        "On auto: the first of these that can be trusted at each depth. A forced one holds in bad hole too.",
    )
    calibrate: bool = switch(
        "Calibrate sonic",
        True,
        "Shift sonic porosity to that from density in good hole nearby.",
        advanced=True,
    )
    shale_porosity: float | None = quantity(
        "Shale porosity",
        None,
        "v/v",
        (0, 0.6),
        "Total porosity of pure shale, which PHI_EFF leaves out. On auto: that of shale nearby.",
        advanced=True,
    )


@dataclass(frozen=True, eq=False)
class _Levels:
    """What is learnt from the whole well, at each of its rows. `compared` is in metres."""

    sonic_offset: Floats
    shale_porosity: Floats
    compared: float
    # What `_chosen` gives on auto with that offset.
    on_auto: tuple[Floats, Floats]


def _chosen(logs: Readings, offset: Floats | float, method: str) -> tuple[Floats, Floats]:
    """The porosity of the porous rock, and its source."""
    porosities = logs.neutron_density, logs.density, logs.sonic + offset, logs.neutron, logs.counts
    porosity, source = np.full((2, len(logs.sonic)), np.nan)
    lacking = np.ones(len(porosity), bool)
    for (name, code), values in zip(_METHODS.items(), porosities, strict=True):
        if method not in (AUTO, name) or not lacking.any():
            continue
        free = lacking & np.isfinite(values)
        if method == AUTO and code in (Source.NEUTRON_AND_DENSITY, Source.DENSITY, Source.NEUTRON):
            free &= ~(logs.bad_hole | logs.impossible)
        np.copyto(porosity, values, where=free)
        source[free] = code
        lacking ^= free
    return np.clip(porosity, 0, MOST_POROSITY), source


def _step(context: Context) -> float:
    return typical_step(context.depth) or 1.0


def _levels(context: Context, logs: Readings | None = None) -> _Levels:
    logs, depth = logs or read_logs(context), context.depth
    step = context.settled(_step)
    enough, porous = _ENOUGH / step, logs.non_porous == 0
    gap = replaced(logs.neutron_density, np.isnan(logs.neutron_density), logs.density) - logs.sonic
    good = porous & ~logs.bad_hole & (np.abs(gap) < _MOST_OFFSET)
    offset = np.zeros_like(gap)
    if good.any():
        # Sand and shale stray from the equation in different ways, so each has its own offset.
        weight = replaced(1 - logs.gas, ~good, 0)
        for share in (logs.shale, 1 - logs.shale):
            offset += share * in_single(nearby_mean(depth, gap, weight * share, _REACH, enough))
    shale, (total, source) = np.full(len(depth), _USUAL_SHALE_POROSITY), _chosen(logs, offset, AUTO)
    if (volume := context.derived("VSH")) is not None:
        shale += nearby_mean(depth, total - shale, 1.0 * (porous & (volume >= _SHALE)), _REACH, enough / 5)
    return _Levels(offset, shale, np.count_nonzero(good) * step, (total, source))


def _uncertainty(logs: Readings, porosity: Floats, source: Floats) -> Floats:
    porosity, source = in_single(porosity), in_single(source)
    variance = (_SHALE_ERROR * logs.shale) ** 2
    for code, error in _ERRORS.items():
        if (rows := source == int(code)).any():
            np.add(variance, error**2, out=variance, where=rows)
    separation = replaced(_SEPARATION_ERROR * logs.separation, source != Source.NEUTRON_AND_DENSITY, 0)
    variance += separation**2
    np.add(variance, _BAD_HOLE_ERROR**2, out=variance, where=logs.bad_hole & (source != Source.SONIC))
    # Rock that may or may not be salt has either no porosity or all that the logs say.
    solid = logs.non_porous
    variance = (1 - solid) * (variance + solid * porosity**2) + solid * _NON_POROUS_ERROR**2
    return np.sqrt(variance).astype(float)


def run(context: Context, parameters: BestPorosityParameters) -> None:
    logs = read_logs(context)
    levels = context.overall(_levels) if context.window else _levels(context, logs)
    offset = context.cut(levels.sonic_offset) if parameters.calibrate else 0.0
    if parameters.method == AUTO and parameters.calibrate and not context.window:
        porosity, source = levels.on_auto
    else:
        porosity, source = _chosen(logs, offset, parameters.method)
    if parameters.method != AUTO and np.isnan(porosity).all() and not context.window:
        raise Missing(f"logs for the {parameters.method} method", ask=("best_porosity.method",))
    # Salt and coal give impossible readings, and need none.
    solid = logs.non_porous > 0.5
    porosity[solid & np.isnan(porosity)] = 0
    total = porosity * (1 - logs.non_porous)
    context.put("PHI_TOT", total)
    context.put("PHI_UNC", _uncertainty(logs, porosity, source))
    source[solid] = Source.EVAPORITE_OR_COAL
    context.put("PHI_FROM", source)
    if (volume := context.derived("VSH")) is None:
        context.leave_unused("shale_porosity")
        cased = context.derived("CASED")
        # Behind casing the warning matters only if a porosity was found there.
        if cased is None or (cased == 0).any() or np.isfinite(total).any():
            context.warn(
                "Without a shale volume there is no PHI_EFF, and PHI_TOT takes all rock as clean.",
                code="no_shale_volume",
                action="Give a gamma ray or SP log its role, or choose another shale indicator.",
                controls=("shale.method",),
            )
    else:
        shale = context.cut(levels.shale_porosity)
        if parameters.shale_porosity is None:
            context.estimate("shale_porosity", float(shale.mean()), "follows nearby shale; this is its mean")
        bound = volume * (shale if parameters.shale_porosity is None else parameters.shale_porosity)
        context.put("PHI_EFF", np.minimum((total - bound).clip(0, np.inf), MOST_POROSITY * (1 - volume)))
    _report_gaps(context, logs, source, parameters.method)
    _report_sources(context, logs, source, levels.compared if parameters.calibrate else 0.0)


def _share(rows: Flags, logged: Flags) -> str:
    share = np.count_nonzero(rows) / np.count_nonzero(logged | rows)
    return "under 1%" if share < 0.01 else f"{share:.0%}"


def _report_gaps(context: Context, logs: Readings, source: Floats, method: str) -> None:
    given, porous = np.isfinite(source), source != Source.EVAPORITE_OR_COAL
    if (rows := logs.impossible & ~logs.bad_hole & porous).any():
        context.warn(
            f"In {_share(rows, given)} of the log the density is too light or too heavy for this rock, "
            "though no bad hole is flagged. It is not used there.",
            code="density_impossible",
            where=rows,
            action="Look for a washout, or paint the rock if it is salt, coal or ore.",
            controls=("borehole.cavern_tolerance", "porosity.matrix_density"),
        )
    if method == AUTO and (rows := logs.bad_hole & ~given & np.isfinite(logs.density)).any():
        context.warn(
            f"{_share(rows, given).capitalize()} of the log is bad hole with no sonic, and has no porosity.",
            code="no_trusted_log",
            where=rows,
            action="Check the bit size. If the density is sound there, force that method.",
            controls=("best_porosity.method", "borehole.bit_size", "borehole.cavern_tolerance"),
        )
    if method != AUTO and (rows := ~given & (logs.log_count > 0)).any():
        context.warn(
            f"The {method} method lacks a usable log in {_share(rows, given)} of the rock, "
            "which has no porosity.",
            code="method_lacks_log",
            where=rows,
            action="Set the method to auto there.",
            controls=("best_porosity.method",),
        )
    if (rows := ~porous & (logs.log_count < 2) & ~logs.certain).any():
        context.warn(
            f"{_share(rows, given).capitalize()} of the log has no porosity because it is classed as "
            "evaporite or coal, on the word of one porosity log at most. Porous rock can read the same.",
            code="non_porous_in_doubt",
            where=rows,
            action="If there is none here, say which rocks to expect, or paint the interval.",
            controls=("lithology.expected",),
        )
    if (rows := logs.bad_hole & given & porous & (source != Source.SONIC)).any():
        context.warn(
            f"{_share(rows, given).capitalize()} of the porosity is from density or neutron in bad hole.",
            code="from_bad_hole",
            where=rows,
            action="Expect it to be too high there, or take it from the sonic.",
            controls=("best_porosity.method",),
        )


def _report_sources(context: Context, logs: Readings, source: Floats, compared: float) -> None:
    given = np.isfinite(source)
    if (rows := source == Source.SONIC).any():
        how = "calibrated on density in good hole" if compared >= _ENOUGH else "not calibrated on density"
        context.note(
            f"{_share(rows, given).capitalize()} of the porosity is from the sonic, {how}.",
            code="from_sonic",
            where=rows,
        )
    if (rows := source == Source.NEUTRON).any():
        context.note(
            "Porosity from the neutron alone depends much on shale volume, and reads low in gas.",
            code="from_neutron",
            where=rows,
        )
    if (rows := source == Source.EVAPORITE_OR_COAL).any():
        context.note("Evaporites and coal are given no porosity.", code="non_porous", where=rows)
    if (rows := (source == Source.NEUTRON_AND_DENSITY) & (logs.separation < -_CROSSOVER)).any():
        context.note("Neutron and density cross over, and gas is allowed for.", code="gas", where=rows)
    if (rows := given & logs.no_lithology).any():
        context.note(
            "Where there is no lithology, the matrix is that of the Porosity step.",
            code="no_lithology",
            where=rows,
        )


STEP = Step(
    "best_porosity",
    "Best porosity",
    "Shale and porosity",
    run,
    BestPorosityParameters,
    inputs=INPUTS,
    outputs=(
        Output("PHI_TOT", "v/v", "Total porosity"),
        Output("PHI_EFF", "v/v", "Effective porosity"),
        Output("PHI_UNC", "v/v", "Uncertainty of PHI_TOT, one standard deviation"),
        Output("PHI_FROM", "", f"Source of PHI_TOT ({legend_of('PHI_FROM')})", discrete=True),
    ),
    equation="PHI_TOT = PHID + min(PHIN - PHID, 0.05)/3, their mean in clean carbonate, their root mean "
    "square in gas; else PHID; else "
    "1 - (DTma/DT)^(1/x), shifted to the density's nearby; PHI_EFF = PHI_TOT - Vsh*PHI_TOT of shale",
    assumptions="The matrix is the lithology's, weighted by its probabilities. Evaporites and coal have no "
    "porosity. Density and neutron fail in bad hole; the sonic doesn't.",
    local=True,
)
