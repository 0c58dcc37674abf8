"""Porosity from neutron or neutron-gamma counts, calibrated on two beds or on core."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.methods.porosity.core import Plugs
from echolith.model.display.figure import Changes
from echolith.model.display.marks import Mark
from echolith.model.sampling import resample, typical_step
from echolith.physics.conditioning import running_mean
from echolith.physics.porosity.counts import CountLine, count_line
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, quantity
from echolith.pipeline.step import Missing, Output, Step

# Thermal neutrons come first, since chlorine raises the neutron-gamma reading.
_ROLES = ("neutron_counts", "neutron_gamma")
_BED_KEYS = ("count_porosity.tight_depth", "count_porosity.porous_depth")
_DEPTHS = (-1000, 20000)  # m: any well.
_TIGHT = 0.02  # v/v: the usual reading of a dense carbonate.
_MOST_TIGHT = 0.15  # v/v: a larger reading of another log at the highest counts is that log's fault.
_MOST_POROSITY = 0.55  # v/v: beyond it the tool sees mud, not rock.
_END_PERCENT = 2.0  # The proposed beds lie this far inside the extremes, which are often faults.
_SHALE = 0.6  # v/v: the least shale volume of a proposed porous bed.
_LEAST_CONTRAST = 1.1  # The ratio of two beds' counts that stands clear of counting noise.
_LEAST_PLUGS = 8  # As for a core's depth match.
_LEAST_CORRELATION = 0.5  # As for a core's depth match.
_LEAST_PLUG = 0.005  # v/v: below it, the logarithm is mostly the laboratory's error.


@dataclass(frozen=True)
class CountParameters:
    calibration: str = choice(
        "Calibrate on",
        (AUTO, "beds", "core"),
        "On auto: core if it follows the counts and no bed is set, else two beds.",
        by_zone=False,
    )
    tight_depth: float | None = quantity(
        "Tight bed at", None, "m", _DEPTHS, "Its middle. Drag it.", by_zone=False, of_one_well=True
    )
    tight_porosity: float | None = quantity(
        "Tight bed's porosity",
        None,
        "v/v",
        (0.005, 0.3),
        "On auto: its density porosity, else its sonic porosity, and at least 0.02.",
        by_zone=False,
    )
    porous_depth: float | None = quantity(
        "Porous bed at", None, "m", _DEPTHS, "Its middle. Drag it.", by_zone=False, of_one_well=True
    )
    porous_porosity: float = quantity(
        "Porous bed's porosity",
        0.35,
        "v/v",
        (0.05, 0.55),
        "As a neutron tool sees it: a shale's includes the water of its clay.",
        by_zone=False,
    )
    thickness: float = quantity(
        "Bed thickness", 2, "m", (0.2, 50), "Counts are averaged over it.", advanced=True, by_zone=False
    )


def _counts(context: Context, role: str) -> Floats:
    counts = context.need_log(role)
    return np.where(counts > 0, counts, np.nan)


def _flagged(context: Context, name: str) -> Flags:
    flag = context.derived(name)
    return np.zeros(len(context.depth), dtype=bool) if flag is None else flag > 0


def _mostly_cased(context: Context, role: str) -> bool:
    logged = np.isfinite(_counts(context, role))
    return bool(2 * np.sum(_flagged(context, "CASED") & logged) > logged.sum())


def _comparable_counts(context: Context, role: str) -> Floats:
    """Steel lowers the counts, so one line can't serve both cased and open hole. The longer is kept."""
    alike = _flagged(context, "CASED") == context.overall(_mostly_cased, role)
    return np.where(alike, _counts(context, role), np.nan)


def _on_core(context: Context, counts: Floats) -> CountLine | None:
    plugs = context.product(Plugs)
    if plugs is None or (porosity := plugs.table.si("porosity")) is None:
        return None
    at_plugs = resample(context.depth, counts, plugs.depth)
    used = np.isfinite(at_plugs) & (porosity >= _LEAST_PLUG) & (porosity <= _MOST_POROSITY)
    at_plugs, porosity = at_plugs[used], porosity[used]
    line = count_line(at_plugs, porosity) if len(porosity) >= _LEAST_PLUGS else None
    if line is None or -np.corrcoef(at_plugs, np.log(porosity))[0, 1] < _LEAST_CORRELATION:
        return None
    error = np.sqrt(np.mean((line.porosity(at_plugs) - porosity) ** 2))
    context.note(
        f"Counts are calibrated on {len(porosity)} plugs, which they fit with an RMS error of {error:.3f}.",
        code="on_core",
        where=[(plugs.depth[used].min(), plugs.depth[used].max())],
    )
    return line


def _row_at_percentile(means: Floats, among: Flags, percent: float) -> int:
    level = np.percentile(means[among], percent)
    return int(np.argmin(np.where(among, np.abs(means - level), np.inf)))


def _proposed_rows(context: Context, means: Floats) -> tuple[int, int]:
    """The tight bed's and the porous bed's, in good hole where there is any."""
    logged = np.isfinite(means)
    good = logged & ~_flagged(context, "BADHOLE")
    good = good if good.any() else logged
    tight = _row_at_percentile(means, good, 100 - _END_PERCENT)
    shale = context.derived("VSH")
    if shale is not None and (shaly := good & (shale >= _SHALE)).any():
        porous = _row_at_percentile(means, shaly, 25)
        if means[porous] <= np.median(means[good]):
            return tight, porous
    return tight, _row_at_percentile(means, good, _END_PERCENT)


def _tight_porosity(context: Context, bed: Flags) -> tuple[float, str]:
    for name in ("PHID", "PHIS"):
        other = context.derived(name)
        if other is not None and np.isfinite(other[bed]).any():
            reading = float(np.nanmedian(other[bed]))
            if _TIGHT < reading <= _MOST_TIGHT:
                return reading, f"{name} in that bed"
            break
    return _TIGHT, "usual for a dense bed"


def _moved(key: str, depth: float | None = None) -> Changes:
    return {key: None if depth is None else round(depth, 2)}


def _beds(context: Context, parameters: CountParameters, counts: Floats) -> list[float]:
    """The middles of the tight and the porous bed, which are marked on the tracks."""
    means = running_mean(counts, round(parameters.thickness / typical_step(context.depth)))
    proposed = context.depth[list(_proposed_rows(context, means))].tolist()
    given, middles = (parameters.tight_depth, parameters.porous_depth), []
    reasons = "near the highest counts", "low counts, in shale if there is any"
    for name, key, own, auto, why in zip(
        ("tight", "porous"), _BED_KEYS, given, proposed, reasons, strict=True
    ):
        middle, change = auto if own is None else own, partial(_moved, key)
        if own is None:
            context.estimate(f"{name}_depth", middle, why)
        removed = None if own is None else change
        context.mark(Mark("arrow", middle, None, f"{name} bed", _ROLES, "#00695c", change, removed))
        middles.append(middle)
    return middles


def _on_beds(context: Context, parameters: CountParameters, counts: Floats) -> CountLine:
    middles, half = _beds(context, parameters, counts), parameters.thickness / 2
    reach = max(half, typical_step(context.depth) / 2)
    beds = [(np.abs(context.depth - middle) <= reach) & np.isfinite(counts) for middle in middles]
    if not all(bed.any() for bed in beds):
        raise Missing("both beds where there are counts", _BED_KEYS)
    tight = parameters.tight_porosity
    if tight is None:
        tight, reason = _tight_porosity(context, beds[0])
        context.estimate("tight_porosity", tight, reason)
    levels = np.array([counts[bed].mean() for bed in beds])
    line = count_line(levels, np.array([tight, parameters.porous_porosity]))
    if line is None or levels[0] < _LEAST_CONTRAST * levels[1]:
        raise Missing(
            "a tight bed with clearly more counts, and less porosity, than the porous bed", _BED_KEYS
        )
    message = f"The tight bed is taken as {tight:.2f}, and the porous as {parameters.porous_porosity:.2f}."
    where = sorted((middle - half, middle + half) for middle in middles)
    if parameters.tight_depth is None or parameters.porous_depth is None:
        context.warn(
            f"{message} Beds not set by you are assumed from the extremes of the counts.",
            code="beds_assumed",
            where=where,
            action="Drag both to beds whose porosity you know and type it, or import core.",
            controls=(*_BED_KEYS, "count_porosity.tight_porosity", "count_porosity.porous_porosity"),
        )
    else:
        context.note(message, code="on_beds", where=where)
    return line


def _calibrated(context: Context, role: str, parameters: CountParameters) -> CountLine:
    counts = _comparable_counts(context, role)
    if not np.isfinite(counts).any():
        raise Missing("counts above zero")
    untouched = parameters.tight_depth is None and parameters.porous_depth is None
    if parameters.calibration == "core" or (parameters.calibration == AUTO and untouched):
        if line := _on_core(context, counts):
            context.estimate("calibration", "core", "the plugs follow the counts")
            context.leave_unused("tight_depth", "tight_porosity", "porous_depth", "porous_porosity")
            return line
        if parameters.calibration == "core":
            wanted = f"{_LEAST_PLUGS} or more plugs whose porosity follows the counts"
            raise Missing(wanted, ("count_porosity.calibration",))
    if parameters.calibration == AUTO:
        context.estimate("calibration", "beds", "no core follows the counts" if untouched else "a bed is set")
    return _on_beds(context, parameters, counts)


def run(context: Context, parameters: CountParameters) -> None:
    role = next((role for role in _ROLES if context.source(role)), None)
    if role is None:
        context.hide()
        raise Missing("neutron or neutron-gamma counts")
    line = context.overall(_calibrated, role, parameters)
    porosity = line.porosity(_comparable_counts(context, role))
    usable = (porosity <= _MOST_POROSITY) & ~_flagged(context, "BADHOLE")
    if (left_out := np.isfinite(_counts(context, role)) & ~usable).any():
        context.note(
            "No porosity is taken from counts in bad hole, across a casing shoe from the calibration, "
            f"or where it would exceed {_MOST_POROSITY}.",
            code="left_out",
            where=left_out,
        )
    context.put("PHI_NC", np.where(usable, porosity, np.nan))


STEP = Step(
    "count_porosity",
    "Porosity from counts",
    "Shale and porosity",
    run,
    CountParameters,
    inputs=(*_ROLES, "BADHOLE", "CASED", "VSH", "PHID", "PHIS"),
    outputs=(Output("PHI_NC", "v/v", "Porosity from neutron counts"),),
    equation="Counts = a − b·ln φ, through two beds or fitted to core",
    assumptions="One tool, hole size and mud. Clay reads as porosity, and gas and salt as tight rock.",
    local=True,
)
