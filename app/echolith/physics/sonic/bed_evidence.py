"""Whether the other logs show a bed where the sonic has an excursion. All values are in SI."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.physics.along_hole import Sampling, row_quantile
from echolith.physics.log_prediction import HOST_LENGTH, running_level

# m: two logs show one bed within this distance of each other.
_DEPTH_MATCH = 0.65
# m: the least rock either side that a bed is compared with.
_SHOULDER = 1.2
# A log repeats the sonic's shape from this correlation up, and counts in full from the second.
_ALIKE, _SAME_SHAPE = 0.5, 0.8
# m: the ordinary beds are those within this length.
_USUAL_LENGTH = 60.0
# The rank of an ordinary bed's contrast among all samples.
_USUAL_RANK = 0.7
# m: a pad loses the wall where the hole is this much wider than the rock around.
_WASHOUT = 0.03
# kg/m³: coal is this much lighter than its host rock, even in a seam too thin to read in full.
_COAL_CONTRAST = 300
# kg/m³: salt is light but fast. Anything lighter is coal, very porous rock or a broken wall.
LIGHTER_THAN_SALT = 2000
# A seam that explains an excursion is that light over at least this share of its length.
_COAL_SHARE = 0.25
# s/m: cement doesn't make a streak faster than this.
_FASTEST_STREAK = 165e-6
# s/m: compacted shale reads up to this, and can be as dense as the rock around it.
_FIRM_SHALE = 330e-6
# The change in each log, per s/m of slowness, that is enough by itself to show a bed.
# kg/m³: about a third of what Wyllie's equation gives for a change in porosity, since gas slows rock further.
_DENSITY_CHANGE = 140 / 100e-6
# The same share of Wyllie's porosity.
_NEUTRON_CHANGE = 0.08 / 100e-6
# Natural logarithm: a doubling of resistivity.
_RESISTIVITY_CHANGE = 0.7 / 100e-6
# Of the range from clean rock to shale.
_GAMMA_CHANGE = 0.6 / 100e-6
_CHANGES = np.array([_DENSITY_CHANGE, _NEUTRON_CHANGE, _RESISTIVITY_CHANGE, _GAMMA_CHANGE])
# Resistivity and gamma change for many reasons that leave the sonic alone, so they can't outvote the pads.
_MOST_DEEP_SUPPORT = 0.45
# With no pad log they are the only witnesses, and resistivity blurs thin beds, so they count for more.
_WITHOUT_PADS = 1.5
# Changes in the logarithm of resistivity, and in gamma index, that a washout alone can make.
_DEEP_NOISE = (0.3, 0.3)
# s/m: in slower rock than this, a little cement or gas moves the sonic more than the other logs.
_FIRM_ROCK = 250e-6
# That effect stops growing at this multiple, where rock is barely faster than water.
_MOST_SOFTNESS = 2.0


class Verdict(Enum):
    FAULT = auto()
    BED = auto()
    UNDECIDED = auto()


@dataclass(frozen=True, eq=False)
class OtherLogs:
    """`logs` has rows for density, neutron, the logarithm of resistivity and gamma index; NaN if absent.

    `usual` is the contrast that ordinary beds nearby have on each.
    """

    logs: Floats
    usual: Floats
    washed_out: Flags

    def predictors(self) -> list[Floats]:
        pads = np.where(self.washed_out, np.nan, self.logs[:2])
        return [log for log in (*pads, *self.logs[2:]) if np.isfinite(log).any()]

    def part(self, rows: slice | Indices) -> "OtherLogs":
        return OtherLogs(self.logs[:, rows], self.usual[:, rows], self.washed_out[rows])


def other_logs(
    sampling: Sampling,
    *,
    density: Floats | None = None,
    neutron: Floats | None = None,
    resistivity: Floats | None = None,
    gamma: Floats | None = None,
    caliper: Floats | None = None,
) -> OtherLogs:
    """A log that never changes is dead, and is left out."""

    def live(log: Floats | None) -> Floats:
        if log is None or not np.fmax.reduce(log) > np.fmin.reduce(log):
            return np.full(len(sampling.depth), np.nan)
        return log

    resistivity, gamma, caliper = live(resistivity), live(gamma), live(caliper)
    if np.isfinite(gamma).any():
        clean, shale = np.percentile(gamma[np.isfinite(gamma)], (5, 95))
        gamma = (gamma - clean) / (shale - clean or np.nanmax(gamma) - np.nanmin(gamma))
    washed_out = caliper - running_level(sampling, caliper, HOST_LENGTH, 0.3) > _WASHOUT
    log_resistivity = np.log(np.where(resistivity > 0, resistivity, np.nan))
    logs = np.array([live(density), live(neutron), log_resistivity, gamma])
    contrasts = (np.abs(log - running_level(sampling, log, HOST_LENGTH)) for log in logs)
    usual = np.array([running_level(sampling, size, _USUAL_LENGTH, _USUAL_RANK) for size in contrasts])
    return OtherLogs(logs, usual, washed_out)


def _without_trend(table: Floats) -> Floats:
    ramp = np.linspace(-1, 1, table.shape[-1])
    level: Floats = table - table.mean(axis=-1, keepdims=True)
    return level - (level @ ramp / (ramp @ ramp))[..., None] * ramp


def _responses(sampling: Sampling, slowness: Floats, rows: slice, others: OtherLogs) -> Floats:
    """By log and depth shift, the change per s/m of the excursion, as far as it has the same shape."""
    margin = max(sampling.rows_in(_SHOULDER), (rows.stop - rows.start) // 2, 3)
    window = np.arange(max(rows.start - margin, 0), min(rows.stop + margin, len(slowness)))
    inside = (window >= rows.start) & (window < rows.stop)
    host = window[~inside & np.isfinite(slowness[window])]
    if len(host) < 2:
        return np.full((4, 1), np.nan)
    shape = np.where(inside, slowness[window] - np.interp(window, host, slowness[host]), 0.0)
    height = np.nanmax(np.abs(shape)) + 1e-12
    shape = _without_trend(np.nan_to_num(shape))
    reach = max(sampling.rows_in(_DEPTH_MATCH), 1)
    shifts = np.unique(np.linspace(-reach, reach, 13).round().astype(np.intp))
    shifted = np.clip(window + shifts[:, None], 0, len(slowness) - 1)
    table = _without_trend(others.logs[:, shifted])
    product, power = table @ shape, shape @ shape + 1e-30
    likeness = np.abs(product) / np.sqrt(np.square(table).sum(axis=-1) * power + 1e-60)
    # The prediction has already allowed for ordinary beds, so only the excess over them is news.
    excess = (np.abs(product) / power - others.usual[:, rows.start, None] / height).clip(0)
    responses: Floats = (
        np.sign(product) * excess * np.clip((likeness - _ALIKE) / (_SAME_SHAPE - _ALIKE), 0, 1)
    )
    return responses


def _departures(sampling: Sampling, rows: slice, logs: Floats) -> tuple[Floats, Floats]:
    """Each log's least and greatest value at the excursion, less the median of the host rock."""
    near, far = (max(sampling.rows_in(reach), 1) for reach in (_DEPTH_MATCH, HOST_LENGTH / 2))
    beside = logs[:, max(rows.start - near, 0) : rows.stop + near]
    host = row_quantile(logs[:, max(rows.start - far, 0) : rows.stop + far], 0.5)
    return np.fmin.reduce(beside, axis=1) - host, np.fmax.reduce(beside, axis=1) - host


def _is_coal(sampling: Sampling, rows: slice, density: Floats, contrast: float) -> bool:
    """Seams are often too ragged to match in shape, and the rock between two of them looks fast."""
    near = max(sampling.rows_in(_DEPTH_MATCH), 1)
    light = np.count_nonzero(density[max(rows.start - near, 0) : rows.stop + near] < LIGHTER_THAN_SALT)
    return bool(contrast > _COAL_CONTRAST and light >= _COAL_SHARE * (rows.stop - rows.start))


def _support(responses: Floats, slow: bool) -> float:
    """The evidence for a bed at the best depth match, where 1 is enough."""
    has_pad_log = np.isfinite(responses[:2]).any()
    density, neutron, resistivity, gamma = np.nan_to_num(responses) / _CHANGES[:, None]
    # Gas and coal are slow but resistive. A fast bed is tight on every log.
    deep = (np.abs(resistivity) if slow else (-resistivity).clip(0)) + np.abs(gamma)
    if not has_pad_log:
        return float(deep.max() * _WITHOUT_PADS)
    # Gas lowers the neutron, but then density falls too.
    gas = np.minimum(-neutron, -density).clip(0) if slow else 0.0
    return float((-density + neutron.clip(0) + gas + np.minimum(deep, _MOST_DEEP_SUPPORT)).max())


def judge(sampling: Sampling, slowness: Floats, rows: slice, misfit: float, others: OtherLogs) -> Verdict:
    """`misfit` is the excursion's greatest departure from the expected slowness: positive if slow."""
    responses, slow = _responses(sampling, slowness, rows, others), misfit > 0
    has_density, has_neutron, has_resistivity, has_gamma = (np.isfinite(log).any() for log in responses)
    lowest, highest = _departures(sampling, rows, others.logs)
    host = slowness[rows].max() - misfit if slow else slowness[rows].min() - misfit
    softness = np.clip(host / _FIRM_ROCK, 1, _MOST_SOFTNESS) ** (1 if slow else 2)
    is_bed = _is_coal(sampling, rows, others.logs[0], -lowest[0]) or _support(responses * softness, slow) >= 1
    if is_bed and slow and others.washed_out[rows].any():
        # A washout reads as a light, porous bed. But coal caves too, so the deeper-reading logs decide.
        changed = np.fmax(-lowest, highest)[2:] > np.fmax(_DEEP_NOISE, 2 * others.usual[2:, rows.start])
        return Verdict.FAULT if has_resistivity and not changed.any() else Verdict.UNDECIDED
    if is_bed:
        return Verdict.BED
    if slow and not (has_gamma or has_neutron) and slowness[rows].max() < _FIRM_SHALE:
        return Verdict.UNDECIDED
    # A cemented streak may show on the pad logs alone.
    could_be_streak = not slow and slowness[rows].min() > _FASTEST_STREAK
    witnessed = has_density or has_neutron or ((has_resistivity or has_gamma) and not could_be_streak)
    return Verdict.FAULT if witnessed else Verdict.UNDECIDED
