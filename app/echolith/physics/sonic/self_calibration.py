"""What T1, T2, ΔT and the caliper tell about a tool and its mud, as each partly repeats the others."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Floats, Indices
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.depth_derived import cavern_signal
from echolith.physics.sonic.head_wave import mud_delay
from echolith.physics.sonic.resampling import running_mean
from echolith.physics.sonic.sonde import Sonde

_WATER, _MUD_VELOCITIES = 1500.0, (1200.0, 2000.0)
_LARGEST_SHIFT, _SEARCH_STEP = 10.0, 0.125
# In s/m: a skip that is left in the times counts for no more than a large cavern.
_LARGEST_EFFECT = 50e-6
# The fit uses the most caverned part of the log, this long in m. More would only take longer.
_FITTED_LENGTH = 400.0
# Residuals are summed over stretches this long, in m, which are then taken as independent.
_STRETCH = 5.0
# A cavern counts where the wall steps by this much, in m, between the receivers.
_WALL_STEP, _FEWEST_STRETCHES = 0.008, 4
# The fit must leave less than this share of the caverns' effect on ΔT.
_UNEXPLAINED = 0.25
# Straight legs to a sloping wall are an approximation, so no amount of data beats these errors.
_SHIFT_FLOOR, _MUD_FLOOR = 0.03, 20.0
_USEFUL_SHIFT_ERROR, _USEFUL_MUD_ERROR = 0.15, 60.0


@dataclass(frozen=True)
class Determination:
    """A value in SI with its standard error, and its source. Without a value, `reason` says why not."""

    reason: str
    value: float | None = None
    error: float = 0.0

    def differs_from(self, usual: float) -> bool:
        return self.value is not None and abs(self.value - usual) > 3 * self.error


@dataclass(frozen=True)
class CavernFit:
    """`shift` is to be added to the caliper's depths."""

    shift: Determination
    mud_velocity: Determination


def median_and_error(values: Floats) -> tuple[float, float]:
    """Neighbouring samples are not independent, so the error comes from the medians of ten blocks."""
    blocks = min(10, len(values))
    medians = np.median(values[: len(values) // blocks * blocks].reshape(blocks, -1), axis=1)
    return float(np.median(values)), float(medians.std() / np.sqrt(max(blocks - 1, 1)))


def find_base(near_time: Floats, far_time: Floats, interval: Floats) -> Determination:
    stride = max(len(interval) // 4000, 1)
    ratio = (far_time[::stride] - near_time[::stride]) / interval[::stride]
    ratio = ratio[np.isfinite(ratio)]
    if len(ratio) < 10:
        return Determination("T1, T2 and ΔT hardly overlap")
    base, error = median_and_error(ratio)
    agreeing = float(np.mean(np.abs(ratio - base) < 0.03 * base))
    if not 0.05 < base < 3 or agreeing < 0.5:
        return Determination("(T2 − T1)/ΔT is not a steady, plausible length")
    return Determination(f"(T2 − T1)/ΔT, within 3% on {agreeing:.0%} of samples", base, max(error, 0.001))


def with_caliper_moved(sonde: Sonde, shift: float) -> Sonde:
    if sonde.caliper is None or sonde.hole is None or not shift:
        return sonde
    sampling = sonde.sampling
    return replace(
        sonde, caliper=sampling.read(sonde.caliper, -shift), hole=sampling.read_near(sonde.hole, -shift)
    )


def undetermined(reason: str) -> CavernFit:
    return CavernFit(Determination(reason), Determination(reason))


def _smoothed(sampling: Sampling, values: Floats, length: float) -> Floats:
    return running_mean(sampling, values, length, least=0.999)


def _disagreement(sonde: Sonde, interval: Floats, time: Floats, shift: float, velocity: float) -> Floats:
    """Slowness from T1 less that from ΔT, each smoothed by the other's length so that beds cancel."""
    sonde, mud, sampling = with_caliper_moved(sonde, shift), 1 / velocity, sonde.sampling
    offset = sonde.refraction_shift(interval, mud, 0.0)
    from_interval = sampling.read_near(sonde.without_caverns(interval, mud, offset), -offset)
    from_time = sonde.slowness_from_time(time, sonde.near, mud, 0.0)
    return _smoothed(sampling, from_time, sonde.base) - _smoothed(sampling, from_interval, sonde.near)


def _most_caverned(sonde: Sonde, usable: Floats) -> slice:
    size = min(max(sonde.sampling.rows_in(_FITTED_LENGTH), 2), len(usable))
    total = np.cumsum(np.append(0, (np.abs(sonde.wall_step) > _WALL_STEP) & np.isfinite(usable)))
    start = int(np.argmax(total[size:] - total[:-size]))
    return slice(start, start + size)


def _likely_shift(sonde: Sonde, effect: Floats) -> float:
    """The shift at which the caliper's steps best match the hole's effect as the tool saw it."""
    depth, step = sonde.sampling.depth, sonde.wall_step
    rows = slice(None, None, max(sonde.sampling.rows_in(_SEARCH_STEP), 1))
    seen = np.clip(np.nan_to_num(effect[rows]), -_LARGEST_EFFECT, _LARGEST_EFFECT)
    shifts = np.arange(-_LARGEST_SHIFT, _LARGEST_SHIFT + _SEARCH_STEP / 2, _SEARCH_STEP)
    matches = [seen @ np.interp(depth[rows] - shift, depth, step, left=0, right=0) for shift in shifts]
    return float(shifts[np.argmax(matches)])


def fit_caverns(sonde: Sonde, interval: Floats, near_time: Floats, effect: Floats | None = None) -> CavernFit:
    """The caliper's shift and the mud velocity under which T1 and ΔT give the same rock in caverns.

    A steady offset and the eccentricity are fitted with them, so neither need be known. `effect` is that of
    the tool's cavern signal, if it is at hand.
    """
    if sonde.caliper is None or sonde.hole is None:
        return undetermined("there is no caliper")
    if effect is None:
        far_time = near_time + interval * sonde.base
        effect = cavern_signal(sonde.sampling, near_time, far_time, sonde.side, sonde.near, sonde.base).effect
    rows, whole = _most_caverned(sonde, interval + near_time), sonde.sampling
    sampling = Sampling(whole.depth[rows], whole.step, whole.gaps[rows.start : rows.stop - 1])
    sonde = replace(sonde, sampling=sampling, caliper=sonde.caliper[rows], hole=sonde.hole[rows])
    interval, time = interval[rows], near_time[rows]
    stretch = np.arange(len(time)) // max(sampling.rows_in(_STRETCH), 1)
    caverned = (np.abs(sonde.wall_step) > _WALL_STEP) & np.isfinite(interval + time)
    if len(np.unique(stretch[caverned])) < _FEWEST_STRETCHES:
        return undetermined("the hole has too few caverns")
    found = _refine(sonde, interval, time, _likely_shift(sonde, effect[rows]), stretch)
    if found is None:
        return undetermined("no plausible values make T1 and ΔT agree in the caverns")
    (shift, velocity), errors, residual = found
    caverned = np.abs(step := with_caliper_moved(sonde, shift).wall_step) > _WALL_STEP
    left = np.abs(residual[caverned & np.isfinite(residual)])
    if (
        not len(left)
        or np.median(left) > _UNEXPLAINED * np.median(np.abs(step[caverned])) / sonde.base / velocity
    ):
        return undetermined("the caliper doesn't explain how T1 and ΔT differ in the caverns")
    shift_error, mud_error = np.hypot(errors, (_SHIFT_FLOOR, _MUD_FLOOR)).tolist()
    source = f"T1 against ΔT in {len(np.unique(stretch[caverned]))} caverned stretches"
    loose = Determination("the caverns constrain it too loosely")
    return CavernFit(
        Determination(source, shift, shift_error) if shift_error < _USEFUL_SHIFT_ERROR else loose,
        Determination(source, velocity, mud_error) if mud_error < _USEFUL_MUD_ERROR else loose,
    )


def _refine(
    sonde: Sonde, interval: Floats, time: Floats, shift: float, stretch: Indices
) -> tuple[tuple[float, float], Floats, Floats] | None:
    """Gauss-Newton with weights that ignore skips. Gives the values, their errors and the residuals."""
    velocity, scale, steady = _WATER, None, np.zeros(2)
    for _ in range(8):
        misfit = _disagreement(sonde, interval, time, shift, velocity)
        rock = _smoothed(
            sonde.sampling,
            with_caliper_moved(sonde, shift).without_caverns(interval, 1 / velocity),
            sonde.near,
        )
        slopes = np.column_stack(
            [
                (_disagreement(sonde, interval, time, shift + 0.05, velocity) - misfit) / 0.05,
                (_disagreement(sonde, interval, time, shift, velocity + 10) - misfit) / 10,
                np.full(len(time), 1e-6),
                # How a change of the gap moves the slowness from T1.
                mud_delay(rock, 1e-3, 1 / velocity),
            ]
        )
        known = np.isfinite(slopes.sum(axis=1))
        if np.count_nonzero(known) < 20:
            return None
        if scale is None:
            steady[0] = -np.median(misfit[known]) / 1e-6
        residual = misfit + slopes[:, 2:] @ steady
        design, target = slopes[known], -misfit[known]
        left = residual[known]
        for _ in range(4):
            scale = max(4 * float(np.median(np.abs(left))), 1e-7)
            weighted = design / (1 + (left / scale) ** 2)[:, None] ** 2
            inverse = np.linalg.pinv(weighted.T @ design, rcond=1e-14)
            change = inverse @ (weighted.T @ target)
            left = design @ change - target
        shift, velocity, steady = shift + float(change[0]), velocity + float(change[1]), change[2:]
        if (
            abs(shift) > _LARGEST_SHIFT + _SEARCH_STEP
            or not _MUD_VELOCITIES[0] < velocity < _MUD_VELOCITIES[1]
        ):
            return None
        if abs(change[0]) < _SHIFT_FLOOR / 5 and abs(change[1]) < _MUD_FLOOR / 5:
            scores = np.column_stack([np.bincount(stretch[known], column * left) for column in weighted.T])
            residual[known] = left
            return (shift, velocity), np.sqrt(np.sum((scores @ inverse) ** 2, axis=0))[:2], residual
    return None
