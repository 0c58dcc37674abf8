"""What the rock above and below a depth says about its class. Costs are −2·log of a probability."""

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.physics.lithology.evidence import Logs, Singles
from echolith.physics.lithology.rocks import RockTable

_EVAPORITES = ("halite", "anhydrite")
# m. A formation is tens of metres thick, so rock this near is probably of the same kind.
_NEAR = 30.0
# m. Its make-up is worked out at about this spacing.
_COARSE = 1.0
# The cost, to the other, of clean rock nearby that is all sand or all carbonate.
_KINSHIP = 5.0
# The share of clean rock nearby at which it has half its say.
_SOME = 0.2
# m. A cemented streak is judged against the rock within this distance.
_HOST = 8.0
# A streak stands out by units of this share of its host's slowness, and of this density in kg/m³.
_FASTER = 0.1
_DENSER = 100.0
# Ordinary bedding stands out by up to this many units, and more than the most says nothing further.
_BEDDING = 0.25
_HARDEST = 1.0
# The gain for each unit: a thin, hard streak is nearly always carbonate or sulphate.
_STREAK = 16.0
# s/m. A bed ends where the sonic steps by this much in a metre, or the gamma index passes `_CLEAN`.
_BED_EDGE = 25e-6
_CLEAN = 0.3
# s/m. An evaporite keeps this close to one slowness through a bed, while chalk drifts with its porosity.
_SALT_DRIFT = 7e-6
# No porous rock beside salt is as light (kg/m³), as fast (s/m) and as dry as salt mixed with anhydrite.
_DIRTY_SALT_DENSITY = 2550.0
_DIRTY_SALT_SLOWNESS = 240e-6
_DIRTY_SALT_NEUTRON = 0.06
# kg/m³. Between beds of salt, rock lighter than this is salt too.
_LIGHT = 2200.0
# The cost to sand between beds of salt, which seldom holds any.
_IN_SALT = 10.0
# Salt counts as near above this share of the rock.
_SOME_SALT = 0.05
# The gain to an evaporite beside others, where a thin bed would else pass for carbonate.
_EVAPORITIC = 4.0
# kg/m³. Anhydrite gains only in rock denser than any limestone.
_HEAVY = 2750.0
# Enough to overrule the logs of one sample.
_DECISIVE = 20.0


def surroundings(logs: Logs, table: RockTable, cost: Singles, logged: Flags) -> Singles:
    """What to add to `cost`, which has a row for each class and comes from the logs of each depth alone."""
    added = np.zeros_like(cost)
    if len(logs.depth) < 2:
        return added
    step = float(np.median(np.diff(logs.depth[:500]))) or _COARSE
    row = dict(zip((rock.name for rock in table.rocks), added, strict=True))
    added[[rock.name in _EVAPORITES for rock in table.rocks]] = _DECISIVE * _drift(logs, step)
    sand, carbonate, salt, sulphate, salt_around = _nearby(logs.depth, table, cost + added, logged, step)
    by_salt, in_salt = salt > _SOME_SALT, salt_around > _SOME_SALT
    kinship = _KINSHIP * (carbonate - sand) / (carbonate + sand + _SOME)
    streak = _STREAK * _hardness(logs, step)
    heavy = logs.density is not None and logs.density > _HEAVY
    for rock in table.rocks:
        if rock.kind == "carbonate":
            row[rock.name] -= np.minimum(kinship, 0) + streak
        elif rock.kind == "sand":
            row[rock.name] += np.maximum(kinship, 0) + _IN_SALT * in_salt
        elif rock.name == "anhydrite":
            evaporitic = np.minimum((salt + sulphate) / _SOME_SALT, 1)
            row[rock.name] -= (streak + _EVAPORITIC * evaporitic) * heavy
        elif rock.name == "halite":
            row[rock.name] -= _DECISIVE * _dirty_salt(logs, by_salt, in_salt) + _EVAPORITIC * by_salt
    return added


def _sum_within(values: Floats, reach: int) -> Floats:
    """Along the last axis, over `reach` rows either side."""
    total = np.cumsum(values, axis=-1, dtype=float)
    before = np.zeros((*values.shape[:-1], reach + 1))
    total = np.concatenate([before, total, np.repeat(total[..., -1:], reach, axis=-1)], axis=-1)
    sums: Floats = total[..., 2 * reach + 1 :] - total[..., : values.shape[-1]]
    return sums


def _nearby(depth: Floats, table: RockTable, cost: Singles, logged: Flags, step: float) -> Singles:
    """The shares of sand, carbonate, halite and anhydrite in the rock near each row.

    A last row has the share of halite on the side, above or below, that has less.
    """
    stride = max(round(_COARSE / step), 1)
    odds = np.exp(-0.5 * cost[:, ::stride])
    odds *= logged[::stride] / odds.sum(axis=0)
    kinds = np.array([rock.kind for rock in table.rocks])
    shares = [odds[kinds == kind].sum(axis=0) for kind in ("sand", "carbonate", *_EVAPORITES)]
    # A rare rock must be the likely one to count, or a faint chance of it would feed on itself.
    shares[2:] = [share * (share > 0.5) for share in shares[2:]]
    totals = np.cumsum(np.pad([*shares, logged[::stride]], ((0, 0), (1, 0))), axis=1, dtype=float)
    coarse = depth[::stride]
    first, past = np.searchsorted(coarse, [coarse - _NEAR, coarse + _NEAR])
    sums = totals.take(past, axis=1) - totals.take(first, axis=1)
    salt_above = totals[2, :-1] - totals[2].take(first)
    around = np.minimum(salt_above, sums[2] - salt_above)
    near: Singles = (np.vstack([sums[:-1], around]) / np.maximum(sums[-1], 1)).astype(np.float32)
    return near.repeat(stride, axis=1)[:, : len(depth)]


@np.errstate(invalid="ignore", divide="ignore")
def _over_host(log: Floats, valid: Flags, reach: int) -> Floats:
    """The log less its mean nearby, where it is valid."""
    mean = _sum_within(np.where(valid, log, 0), reach) / _sum_within(valid.astype(float), reach)
    return np.where(valid, log - mean, np.nan)


@np.errstate(invalid="ignore", divide="ignore")
def _hardness(logs: Logs, step: float) -> Singles:
    """How far a row is both faster and denser than its host, beyond ordinary bedding."""
    reach = min(max(round(_HOST / step), 1), len(logs.depth))
    hardness = np.full(len(logs.depth), np.nan)
    if (slowness := logs.slowness) is not None:
        valid = (slowness > 100e-6) & (slowness < 1000e-6)
        hardness = _over_host(np.log(slowness), valid, reach) / -_FASTER
    if (density := logs.density) is not None:
        valid = (density > 1800) & (density < 3200)
        if logs.bad_hole is not None:
            valid &= logs.bad_hole != 1
        hardness = np.fmin(hardness, _over_host(density, valid, reach) / _DENSER)
    beyond: Singles = np.fmax(hardness - _BEDDING, 0).clip(max=_HARDEST).astype(np.float32)
    return beyond


def _drift(logs: Logs, step: float) -> Floats | float:
    """From 0 to 1, how far the sonic wanders through each row's whole bed, where no density can tell."""
    wanted = True if logs.density is None else np.isnan(logs.density)
    if logs.slowness is None or not np.any(wanted & np.isfinite(logs.slowness)):
        return 0.0
    slowness = np.nan_to_num(logs.slowness).clip(0, 1)
    edges = np.abs(slowness - np.roll(slowness, max(round(_COARSE / step), 1))) > _BED_EDGE
    if logs.gamma_index is not None:
        edges |= np.diff(logs.gamma_index > _CLEAN, prepend=False)
    bed = np.cumsum(edges)
    rows = np.maximum(np.bincount(bed), 1)
    mean = np.bincount(bed, slowness) / rows
    wander = np.bincount(bed, np.abs(slowness - mean[bed])) / rows
    drift: Floats = (wander / _SALT_DRIFT - 1).clip(0, 1)[bed] * wanted
    return drift


def _dirty_salt(logs: Logs, by_salt: Flags, in_salt: Flags) -> Flags:
    """Salt that holds anhydrite, potash or brine, and so reads like a gas sand."""
    if logs.density is None or logs.neutron is None or logs.slowness is None:
        return np.zeros(len(logs.depth), bool)
    tight = (logs.neutron < _DIRTY_SALT_NEUTRON) & (logs.slowness < _DIRTY_SALT_SLOWNESS)
    return (by_salt & tight & (logs.density < _DIRTY_SALT_DENSITY)) | (in_salt & (logs.density < _LIGHT))
