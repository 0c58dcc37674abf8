"""Finding and replacing cycle skips. Slownesses are in s/m and lengths in m."""

from dataclasses import dataclass

import numpy as np

from echolith.arrays import Flags, Floats, runs_of
from echolith.moved import keep_moved_names
from echolith.physics.along_hole import Sampling, row_quantile, thinned_windows_at

# A tool spreads a bed's edge over its base, so one sample carries less than this share of the contrast.
_ABRUPT_SHARE = 0.45
# At coarser steps than this the edge of a real bed looks abrupt too, so a spike must be higher in proportion.
_FINE_STEP = 0.16
# A fast excursion is usually a cemented streak, or good signal among skips. To count as a spike it must be
# this many times the height, and this many times the scatter around it.
_FAST_HEIGHTS, _FAST_SCATTERS = 2.0, 6.0
# Two logs show one bed within this distance of each other, and its host rock lies within that.
_DEPTH_MATCH, _HOST_ROCK = 0.5, 5.0
# Water-filled sandstone relates a slowness to a density, in kg/m³ (Wyllie).
_GRAIN_SLOWNESS, _GRAIN_DENSITY = 182e-6, 2650
_DENSITY_PER_SLOWNESS = (_GRAIN_DENSITY - 1000) / (620e-6 - _GRAIN_SLOWNESS)
# Salt is light but fast. Anything lighter is coal, very porous rock or a broken wall, and may well be slow.
_LIGHTER_THAN_SALT = 1950
# Keeps the windows of a long log within about 60 MB.
_ROWS_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Skips:
    """`replacement` holds the slowness to use at each flagged sample, in their order."""

    flags: Flags
    replacement: Floats


def _excursions(windows: Floats, height: float) -> Floats:
    """The middle sample of each window less its median; zero for a fast one that is not clearly a spike."""
    departures = windows - row_quantile(windows, 0.5)[:, None]
    middle, scatter = departures[:, windows.shape[1] // 2], row_quantile(np.abs(departures), 0.6)
    clearly_fast = -middle > np.maximum(_FAST_HEIGHTS * height, _FAST_SCATTERS * scatter)
    return np.where((middle > 0) | clearly_fast, middle, 0.0)


def spikes(sampling: Sampling, slowness: Floats, height: float, width: float) -> Skips:
    """Excursions from the running median that start and end abruptly, and are at most `width` long.

    Each is replaced by the straight line between its neighbours.
    """
    flags = np.zeros(len(slowness), dtype=bool)
    reach = min(sampling.rows_in(width), len(slowness))
    height *= max(sampling.step / _FINE_STEP, 1.0)
    jumps = np.pad(np.where(sampling.gaps, np.nan, np.diff(slowness)), 1, constant_values=np.nan)
    abrupt = np.abs(jumps[:-1]) > height
    if not reach or not abrupt.any():
        return Skips(flags, slowness[flags])
    # A spike starts with a jump, so the median is needed only just below one.
    so_far = np.cumsum(abrupt)
    rows = np.flatnonzero(so_far > np.pad(so_far, (reach, 0))[: len(so_far)])
    excursion = np.zeros(len(slowness) + 1)
    for part in np.array_split(rows, len(rows) // _ROWS_AT_ONCE + 1):
        excursion[part] = _excursions(thinned_windows_at(slowness, part, reach), height)
    for sign in (1, -1):
        starts, ends = runs_of(sign * excursion > height)
        if len(starts):
            peaks = np.maximum.reduceat(sign * excursion, np.column_stack([starts, ends]).ravel())[::2]
            into, out_of = sign * jumps[starts], -sign * jumps[ends]
            before, after = sign * jumps[starts - 1], -sign * jumps[(ends + 1) % len(jumps)]
            on_ramp = (before > _ABRUPT_SHARE * into) & (after > _ABRUPT_SHARE * out_of)
            steep = np.minimum(into, out_of) > np.maximum(height, _ABRUPT_SHARE * peaks)
            spike = steep & ~on_ramp & (ends - starts <= reach)
            marks = np.zeros(len(excursion), dtype=np.intp)
            marks[starts[spike]], marks[ends[spike]] = 1, -1
            flags |= np.cumsum(marks[:-1]) > 0
    return Skips(flags, np.interp(sampling.depth[flags], sampling.depth[~flags], slowness[~flags]))


def allowed_by_density(sampling: Sampling, slowness: Floats, found: Skips, density: Floats) -> Flags:
    """The slow spikes that may be thin beds: the density log shows at least the porosity they imply.

    The lowest density beside each spike is compared with the median of the rock around it. Where it
    is lighter than salt, it need only be low enough for the spike's slowness, whatever lies around it.
    """
    beds = np.zeros(len(slowness), dtype=bool)
    starts, ends = runs_of(found.flags)
    if not len(starts):
        return beds
    lengths, middles = ends - starts, (starts + ends - 1) // 2
    firsts = np.cumsum(lengths) - lengths
    peak = np.maximum.reduceat(slowness[found.flags], firsts)
    excess = np.add.reduceat(slowness[found.flags] - found.replacement, firsts) / lengths
    beside, around = (
        thinned_windows_at(density, middles, min(sampling.rows_in(reach), len(density)))
        for reach in (_DEPTH_MATCH, _HOST_ROCK)
    )
    lowest = np.fmin.reduce(beside, axis=1)
    stands_out = row_quantile(around, 0.5) - lowest >= excess * _DENSITY_PER_SLOWNESS
    implied = _GRAIN_DENSITY - (peak - _GRAIN_SLOWNESS) * _DENSITY_PER_SLOWNESS
    light = lowest <= np.minimum(implied, _LIGHTER_THAN_SALT)
    beds[found.flags] = np.repeat((excess > 0) & (stands_out | light), lengths)
    return beds


keep_moved_names(__name__)
