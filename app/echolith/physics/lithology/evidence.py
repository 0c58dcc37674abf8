"""Turns logs into evidence for the classifier: what each one reads, and how far to trust it."""

from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

from echolith.arrays import Flags, Floats, Indices, replaced
from echolith.physics.lithology.rocks import LINEAR_LOGS, RockTable

Singles = NDArray[np.float32]

# Rock slower than 100 µs/ft is not consolidated, and slows by more than its porosity accounts for.
_LOOSE_SLOWNESS = 330e-6
_LOOSE_SHARE = 0.45
_LOOSE_SCATTER = 0.25
# No common rock has a higher photoelectric factor: such a reading is barite in the mud.
_BARITE = 6.0
# Barite only ever raises the reading, so a low one is trusted and scatter grows above this many barns/cm³.
_ABSORPTION_KNEE, _ABSORPTION_SCATTER = 7.0, 0.5
# Scatter is this many times larger in bad hole. Pad tools suffer most.
_BAD_HOLE = {"slowness": 1.3, "density": 5.0, "neutron": 2.0, "absorption": 5.0}
# kg/m³. In bad hole, whatever the density lacks of this may be mud, and is no sign of coal.
_MUDDY = 2000.0
# Thermal neutron tools lose resolution above this porosity, and gypsum and coal read anything beyond the top.
_NEUTRON_KNEE, _NEUTRON_SCATTER, _NEUTRON_TOP = 0.3, 0.2, 0.65
_KNEES = {
    "slowness": (_LOOSE_SLOWNESS, _LOOSE_SCATTER),
    "neutron": (_NEUTRON_KNEE, _NEUTRON_SCATTER),
    "absorption": (_ABSORPTION_KNEE, _ABSORPTION_SCATTER),
}
_UNEVEN_OFFSETS = (1.0, 2.0, 4.0)
# No rock reads this many standard deviations from zero. Wilder readings would overflow single precision.
_WILDEST = 1000


@dataclass(frozen=True, eq=False)
class Logs:
    """SI arrays on increasing `depth`; any log may be absent, or NaN at any depth.

    `neutron` is on the limestone scale, `gamma` is in API units only, and `bad_hole` is 1 in bad hole.
    `burial` is the vertical depth below the seabed or ground; without it, `depth` stands in.
    """

    depth: Floats
    slowness: Floats | None = None
    density: Floats | None = None
    neutron: Floats | None = None
    gamma: Floats | None = None
    gamma_index: Floats | None = None
    resistivity: Floats | None = None
    photoelectric: Floats | None = None
    shear_slowness: Floats | None = None
    bad_hole: Floats | None = None
    burial: Floats | None = None

    @property
    def buried(self) -> Floats:
        return self.depth if self.burial is None else self.burial

    def part(self, rows: slice | Indices) -> "Logs":
        logs = {entry.name: getattr(self, entry.name) for entry in fields(self)}
        return Logs(
            **{
                name: log[rows] if isinstance(rows, slice) else log.take(rows)
                for name, log in logs.items()
                if log is not None
            }
        )


@dataclass(frozen=True, eq=False)
class Evidence:
    """`readings` and `weights` have a row for each of LINEAR_LOGS, in units of its scatter, 0 if absent.

    `looseness` falls from 1 at the surface to 0 in fully compacted rock. Resistivity is its logarithm.
    """

    readings: Singles
    weights: Singles
    looseness: Singles
    log_resistivity: Singles | None
    vp_vs: Singles | None
    unevenness: Singles | None
    slowness: Floats | None


def consolidated(slowness: Singles) -> Singles:
    """The slowness that the time average would give, had the rock been consolidated."""
    excess: Singles = (slowness - np.float32(_LOOSE_SLOWNESS)).clip(0, np.inf)
    return slowness - np.float32(1 - _LOOSE_SHARE) * excess


def _absorption(logs: Logs) -> Floats | None:
    if logs.photoelectric is None or logs.density is None:
        return None
    return replaced(logs.photoelectric * logs.density * 1e-3, logs.photoelectric > _BARITE)


def _as_modelled(name: str, log: Singles, table: RockTable) -> Singles:
    if name == "slowness":
        return consolidated(log)
    # Uranium makes a rock hotter than clay without making it more of a shale.
    top = {"neutron": _NEUTRON_TOP, "gamma": table.clay["gamma"]}.get(name)
    return log if top is None else log.clip(-np.inf, top)


def _scatter(name: str, log: Singles, bad: Flags | None, table: RockTable) -> Singles:
    """As a multiple of the log's usual scatter."""
    scatter = np.ones_like(log)
    if name in _KNEES:
        knee, growth = _KNEES[name]
        scatter += (log - knee).clip(0, np.inf) * (growth / table.scatter[name])
    if bad is not None and name in _BAD_HOLE:
        np.multiply(scatter, _BAD_HOLE[name], out=scatter, where=bad)
        if name == "density":
            scatter[bad] += (_MUDDY - log[bad]).clip(0, np.inf) / table.scatter[name]
    return scatter


@np.errstate(over="ignore", invalid="ignore", divide="ignore")
def gather_evidence(well: Logs, rows: slice, table: RockTable) -> Evidence:
    logs = well.part(rows)
    readings, weights = np.zeros((2, len(LINEAR_LOGS), len(logs.depth)), np.float32)
    bad = None if logs.bad_hole is None else logs.bad_hole == 1
    for name, reading, weight in zip(LINEAR_LOGS, readings, weights, strict=True):
        if (log := _absorption(logs) if name == "absorption" else getattr(logs, name)) is None:
            continue
        single = log.astype(np.float32)
        weight[:] = _scatter(name, single, bad, table)
        np.reciprocal(weight * weight, out=weight)
        np.divide(_as_modelled(name, single, table), table.scatter[name], out=reading)
        absent = ~np.isfinite(reading)
        reading[absent] = weight[absent] = 0
        reading.clip(-_WILDEST, _WILDEST, out=reading)
    looseness = np.exp(np.fmax(logs.buried.astype(np.float32), 0) / np.float32(-table.compaction_length))
    return Evidence(
        readings,
        weights,
        looseness,
        _log_resistivity(logs),
        _vp_vs(logs),
        _unevenness(well, logs),
        logs.slowness,
    )


def with_gamma_index(evidence: Evidence, index: Floats, table: RockTable) -> Evidence:
    """For another gamma index, which is missing in the same rows."""
    readings, row = evidence.readings.copy(), LINEAR_LOGS.index("gamma_index")
    np.divide(index.astype(np.float32), table.scatter["gamma_index"], out=readings[row])
    readings[row, evidence.weights[row] == 0] = 0
    readings[row].clip(-_WILDEST, _WILDEST, out=readings[row])
    return replace(evidence, readings=readings)


def _unevenness(well: Logs, logs: Logs) -> Singles | None:
    """How much the sonic changes within a few metres, on the steadier side, away from a bed's edge.

    With no density log, a flat sonic is all that tells salt from a porous limestone.
    """
    wanted = np.ones(len(logs.depth), bool) if logs.density is None else np.isnan(logs.density)
    if well.slowness is None or logs.slowness is None or not wanted.any():
        return None
    changes = [
        [
            np.abs(np.interp(logs.depth + side * offset, well.depth, well.slowness) - logs.slowness)
            for offset in _UNEVEN_OFFSETS
        ]
        for side in (-1, 1)
    ]
    return np.where(wanted, np.fmin(*np.max(changes, axis=1)).clip(max=1), np.nan).astype(np.float32)


def _log_resistivity(logs: Logs) -> Singles | None:
    if logs.resistivity is None:
        return None
    values: Singles = np.log10(logs.resistivity.astype(np.float32))
    values[np.isinf(values)] = np.nan
    return values


def _vp_vs(logs: Logs) -> Singles | None:
    if logs.slowness is None or logs.shear_slowness is None:
        return None
    ratio = (logs.shear_slowness / logs.slowness).astype(np.float32)
    # Below this ratio the bulk modulus would be negative, so one of the logs is wrong.
    ratio[(ratio <= (4 / 3) ** 0.5) | (ratio >= _WILDEST)] = np.nan
    return ratio
