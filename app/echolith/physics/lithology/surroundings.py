"""What the rock above and below a depth says about its class. Costs are −2·log of a probability."""

import numpy as np

from echolith.arrays import Flags, Floats, replaced
from echolith.physics.lithology.evidence import Logs, Singles
from echolith.physics.lithology.rocks import RockTable
from echolith.physics.lithology.shale_lines import finite_median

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


def surroundings(logs: Logs, table: RockTable, cost: Singles, logged: Flags, hard: Singles) -> Singles:
    """What to add to `cost`, which has a row for each class and comes from the logs of each depth alone.

    `hard` is the `hardness` of these logs.
    """
    added = np.zeros_like(cost)
    if len(logs.depth) < 2:
        return added
    step = _step(logs)
    row = dict(zip((rock.name for rock in table.rocks), added, strict=True))
    drift = _DECISIVE * _drift(logs, step)
    for name in row.keys() & _EVAPORITES:
        row[name][:] = drift
    stride = max(round(_COARSE / step), 1)
    near = _nearby(logs.depth[::stride], table, cost[:, ::stride] + added[:, ::stride], logged[::stride])
    sand, carbonate, salt, sulphate, salt_around = near.repeat(stride, axis=1)[:, : len(logged)]
    by_salt, in_salt = salt > _SOME_SALT, salt_around > _SOME_SALT
    kinship = _KINSHIP * (carbonate - sand) / (carbonate + sand + _SOME)
    streak = _STREAK * hard
    heavy = logs.density is not None and logs.density > _HEAVY
    for_carbonate = kinship.clip(-np.inf, 0) + streak
    against_sand = kinship.clip(0, np.inf) + np.float32(_IN_SALT) * in_salt
    for rock in table.rocks:
        if rock.kind == "carbonate":
            row[rock.name] -= for_carbonate
        elif rock.kind == "sand":
            row[rock.name] += against_sand
        elif rock.name == "anhydrite":
            evaporitic = ((salt + sulphate) / _SOME_SALT).clip(0, 1)
            row[rock.name] -= (streak + _EVAPORITIC * evaporitic) * heavy
        elif rock.name == "halite":
            row[rock.name] -= np.float32(_DECISIVE) * _dirty_salt(logs, by_salt, in_salt)
            row[rock.name] -= np.float32(_EVAPORITIC) * by_salt
    return added


def _step(logs: Logs) -> float:
    return (finite_median(np.diff(logs.depth[:500])) if len(logs.depth) > 1 else 0) or _COARSE


def _sum_within(values: Floats | Flags, reach: int) -> Floats:
    """Over `reach` rows either side."""
    total = np.zeros(len(values) + 2 * reach + 1)
    np.cumsum(values, out=total[reach + 1 : -reach])
    total[-reach:] = total[-reach - 1]
    return total[2 * reach + 1 :] - total[: len(values)]


def _nearby(depth: Floats, table: RockTable, cost: Singles, logged: Flags) -> Singles:
    """The shares of sand, carbonate, halite and anhydrite in the rock near each row.

    A last row has the share of halite on the side, above or below, that has less.
    """
    odds = np.exp(-0.5 * cost)
    odds *= logged / odds.sum(axis=0)
    kinds = np.array([rock.kind for rock in table.rocks])
    shares = [odds[kinds == kind].sum(axis=0) for kind in ("sand", "carbonate", *_EVAPORITES)]
    # A rare rock must be the likely one to count, or a faint chance of it would feed on itself.
    shares[2:] = [share * (share > 0.5) for share in shares[2:]]
    totals = np.zeros((len(shares) + 1, len(depth) + 1))
    np.cumsum([*shares, logged], axis=1, dtype=float, out=totals[:, 1:])
    first, past = np.searchsorted(depth, [depth - _NEAR, depth + _NEAR])
    sums = totals.take(past, axis=1) - totals.take(first, axis=1)
    salt_above = totals[2, :-1] - totals[2].take(first)
    around = np.minimum(salt_above, sums[2] - salt_above)
    near: Singles = (np.vstack([sums[:-1], around]) / np.maximum(sums[-1], 1)).astype(np.float32)
    return near


@np.errstate(invalid="ignore", divide="ignore")
def _over_host(log: Floats, valid: Flags, reach: int) -> Floats:
    """The log less its mean nearby, where it is valid."""
    mean = _sum_within(replaced(log, ~valid, 0), reach) / _sum_within(valid, reach)
    return replaced(log - mean, ~valid)


@np.errstate(invalid="ignore", divide="ignore")
def hardness(logs: Logs) -> Singles:
    """How far a row is both faster and denser than its host, beyond ordinary bedding."""
    reach = min(max(round(_HOST / _step(logs)), 1), len(logs.depth))
    hard = np.full(len(logs.depth), np.nan)
    if (slowness := logs.slowness) is not None:
        valid = (slowness > 100e-6) & (slowness < 1000e-6)
        hard = _over_host(np.log(slowness), valid, reach) / -_FASTER
    if (density := logs.density) is not None:
        valid = (density > 1800) & (density < 3200)
        if logs.bad_hole is not None:
            valid &= logs.bad_hole != 1
        hard = np.fmin(hard, _over_host(density, valid, reach) / _DENSER)
    beyond: Singles = (hard - _BEDDING).clip(0, _HARDEST).astype(np.float32)
    beyond[np.isnan(beyond)] = 0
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
