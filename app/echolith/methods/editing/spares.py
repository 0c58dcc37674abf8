"""Whether a second curve of a role may fill the gaps in the first, and at what level."""

import re
from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats, runs_of
from echolith.model.curve import Curve
from echolith.model.roles import all_roles
from echolith.model.sampling import typical_step
from echolith.model.units import convertible
from echolith.physics.conditioning import live, running_mean

# The roles that are filled, each with the offset in SI within which two sound tools agree.
TOLERANCES = {
    "gamma": np.inf,  # Any level can be matched: shale volume needs only the contrast.
    "sonic": 15e-6,
    "shear": 30e-6,
    "density": 60.0,
    "neutron": 0.04,
    "caliper": 0.015,
    "photoelectric": 0.5,
    "resistivity": 0.2,  # Of its natural logarithm.
}
# m. A shorter gap was more likely cut out on purpose than left unlogged.
_LEAST_GAP = 5.0
# m. A shorter overlap holds too few beds to compare.
_LEAST_OVERLAP = 10.0
# m. Evens out counting noise and differences in resolution.
_BED = 1.5
# Repeat passes correlate better than this; different measurements of one rock seldom do.
_LEAST_CORRELATION = 0.8
# Two calibrated gamma logs whose readings differ by less than this share agree, even in uniform rock.
_SAME_GAMMA = 0.1
# Tools that measure different things under one role.
_KINDS = {
    "gamma": {"uranium-free": r"\bH?CGR|\bGRS?KT|\bKTH|uranium|\bcomputed"},
    "neutron": {"epithermal": r"\bSNP|\bENPH|\bAPLC|epitherm|sidewall"},
    "resistivity": {
        "induction": r"\bR?IL[DM]|\bA[HTFO]+\d\d|\bIDPH|induct",
        "laterolog": r"\b[HR]?LL[DS\d]|\bRLA\d|laterolog",
        "propagation": r"\b[AP]\d\d[HL]|phase|attenuation",
    },
}


@dataclass(frozen=True, eq=False)
class Patch:
    """`values` are the spare's at the log's level. `basis` says why it may be used, or why not."""

    rows: Flags
    values: Floats | None
    basis: str
    compared: bool = True


def _kind(curve: Curve, role: str) -> str:
    words = f"{curve.name} {curve.description}".replace("_", " ")
    return next((kind for kind, sign in _KINDS.get(role, {}).items() if re.search(sign, words, re.I)), "")


def _gaps(depth: Floats, log: Floats, spare: Floats) -> Flags:
    rows = np.zeros(len(depth), dtype=bool)
    for start, end in zip(*runs_of(np.isnan(log)), strict=True):
        rows[start:end] = depth[end - 1] - depth[start] >= _LEAST_GAP
    return rows & np.isfinite(spare)


def _matched(role: str, log: Floats, spare: Floats, window: int, one_unit: bool) -> tuple[Floats | None, str]:
    both = np.isfinite(log + spare)
    ours, theirs = (running_mean(np.where(both, own, np.nan), window)[both] for own in (log, spare))
    correlation = float(np.nan_to_num(np.corrcoef(ours, theirs)[0, 1]))
    offset, alike = float(np.median(ours - theirs)), correlation >= _LEAST_CORRELATION
    close = _SAME_GAMMA * np.median(ours) if role == "gamma" else TOLERANCES[role] / 2
    if one_unit and np.percentile(np.abs(ours - theirs), 80) <= close:
        return spare + offset, "they read alike where both were logged"
    if not alike:
        return None, f"they disagree where both were logged (correlation {correlation:.2f})"
    basis = f"they agree where both were logged (correlation {correlation:.2f}), and its level is matched"
    if role == "gamma":
        # A tool's size and the hole scale a gamma log, so a gain is safe beyond the overlap's range.
        return spare * ours.mean() / theirs.mean(), basis
    if abs(offset) > TOLERANCES[role]:
        return None, "they read at different levels where both were logged"
    return spare + offset, basis


def patch_from(depth: Floats, curves: tuple[Curve, Curve], log: Floats, spare: Floats) -> Patch | None:
    """None if the spare adds nothing. `curves` are the log and the spare; the arrays are their readings."""
    role, step = curves[0].role or "", typical_step(depth)
    spare = np.where(live(depth, spare), spare, np.nan)
    rows = _gaps(depth, log, spare)
    if np.count_nonzero(rows) * step < _LEAST_GAP:
        return None
    if len({_kind(curve, role) for curve in curves}) > 1:
        return Patch(rows, None, "they are from different kinds of tool")
    if len({curve.matrix or "limestone" for curve in curves}) > 1:
        return Patch(rows, None, "they are on different matrix scales")
    calibrated = all(convertible(curve.unit, all_roles()[role].unit) for curve in curves)
    one_unit = calibrated and (role != "gamma" or curves[0].unit == curves[1].unit)
    if np.count_nonzero(np.isfinite(log + spare)) * step < _LEAST_OVERLAP:
        if one_unit:
            return Patch(
                rows, spare, "they share a calibrated unit, but overlap too little to compare", False
            )
        return Patch(rows, None, "they neither overlap nor share a calibrated unit")
    if role != "resistivity":
        return Patch(rows, *_matched(role, log, spare, round(_BED / step), one_unit))
    values, basis = _matched(role, np.log(log), np.log(spare), round(_BED / step), one_unit)
    return Patch(rows, None if values is None else np.exp(values), basis)
