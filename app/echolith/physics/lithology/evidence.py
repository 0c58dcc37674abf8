"""Turns logs into evidence for the classifier: what each one reads, and how far to trust it."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from echolith.arrays import Floats, Indices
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
        return Logs(**{name: log[rows] for name, log in logs.items() if log is not None})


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
    excess: Singles = np.maximum(slowness - np.float32(_LOOSE_SLOWNESS), 0)
    return slowness - np.float32(1 - _LOOSE_SHARE) * excess


@np.errstate(over="ignore", invalid="ignore", divide="ignore")
def gather_evidence(well: Logs, rows: slice, table: RockTable) -> Evidence:
    logs = well.part(rows)
    readings = np.full((len(LINEAR_LOGS), len(logs.depth)), np.nan, np.float32)
    scatter = np.ones_like(readings)
    reading = dict(zip(LINEAR_LOGS, readings, strict=True))
    spread = dict(zip(LINEAR_LOGS, scatter, strict=True))
    for name in LINEAR_LOGS:
        if (log := getattr(logs, name, None)) is not None:
            reading[name][:] = log
    if logs.photoelectric is not None and logs.density is not None:
        reading["absorption"][:] = logs.photoelectric * logs.density * 1e-3
        reading["absorption"][logs.photoelectric > _BARITE] = np.nan

    loose = np.maximum(reading["slowness"] - _LOOSE_SLOWNESS, 0)
    spread["slowness"] += loose * (_LOOSE_SCATTER / table.scatter["slowness"])
    reading["slowness"][:] = consolidated(reading["slowness"])
    spread["neutron"] += np.maximum(reading["neutron"] - _NEUTRON_KNEE, 0) * (
        _NEUTRON_SCATTER / table.scatter["neutron"]
    )
    spread["absorption"] += np.maximum(reading["absorption"] - _ABSORPTION_KNEE, 0) * (
        _ABSORPTION_SCATTER / table.scatter["absorption"]
    )
    np.minimum(reading["neutron"], _NEUTRON_TOP, out=reading["neutron"])
    # Uranium makes a rock hotter than clay without making it more of a shale.
    np.minimum(reading["gamma"], table.clay["gamma"], out=reading["gamma"])
    if logs.bad_hole is not None:
        bad = (logs.bad_hole == 1).astype(np.float32)
        for name, factor in _BAD_HOLE.items():
            spread[name] *= 1 + (factor - 1) * bad
        spread["density"] += bad * np.maximum(_MUDDY - reading["density"], 0) / table.scatter["density"]

    readings /= np.array([[table.scatter[name]] for name in LINEAR_LOGS], np.float32)
    weights = 1 / (scatter * scatter)
    absent = ~np.isfinite(readings)
    readings[absent] = weights[absent] = 0
    np.clip(readings, -_WILDEST, _WILDEST, out=readings)
    looseness = np.exp(np.fmax(logs.buried, 0).astype(np.float32) / np.float32(-table.compaction_length))
    return Evidence(
        readings,
        weights,
        looseness,
        _log_resistivity(logs),
        _vp_vs(logs),
        _unevenness(well, logs),
        logs.slowness,
    )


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
    values = np.log10(logs.resistivity.astype(np.float32))
    return np.where(np.isfinite(values), values, np.float32(np.nan))


def _vp_vs(logs: Logs) -> Singles | None:
    if logs.slowness is None or logs.shear_slowness is None:
        return None
    ratio = (logs.shear_slowness / logs.slowness).astype(np.float32)
    # Below this ratio the bulk modulus would be negative, so one of the logs is wrong.
    return np.where((ratio > (4 / 3) ** 0.5) & (ratio < _WILDEST), ratio, np.float32(np.nan))
