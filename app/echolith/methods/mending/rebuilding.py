"""Predicts a log from the others: by the well's own good hole, by offset wells, or by published relations."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from echolith.arrays import Flags, Floats, Indices
from echolith.methods.borehole.open_hole import without_cased
from echolith.methods.lithology.neutron_scale import Find
from echolith.methods.mending import teaching
from echolith.methods.mending.relations import RELATION_INPUTS, by_relations
from echolith.model.roles import all_roles
from echolith.model.sampling import typical_step
from echolith.physics.editing.blending import blended
from echolith.physics.log_regression import Learned, learn
from echolith.pipeline.context import Context
from echolith.pipeline.step import Missing

INPUTS = (*teaching.ROLES, "caliper", *teaching.CURVES, *RELATION_INPUTS)
OWN, OFFSETS, RELATIONS = "this well", "offset wells", "relations"
TEACHERS = (OWN, OFFSETS, RELATIONS)
# m. Less good hole than this shows too few rocks, so offset wells go first.
_LEAST_TAUGHT = 50.0
# Enough for three logs from two teachers in several open wells.
_KEPT_FITS = 32
_fits: dict[bytes, Learned | None] = {}


@dataclass(frozen=True, eq=False)
class Source:
    """One teacher's prediction. `error` is its RMS in SI on samples that it did not learn from, or NaN."""

    teacher: str
    how: str
    values: Floats
    error: float

    def words(self, role: str) -> str:
        if np.isnan(self.error):
            return f"{self.how}; nothing here can check its error"
        size = f"{self.error / 1e3:.3f} g/cm³" if role == "density" else f"{self.error * 1e6:.0f} µs/m"
        return f"{self.how}; held-out error {size} RMS"


def _learned(
    logs: dict[str, Floats], target: Floats, depth: Floats, groups: Indices | None
) -> Learned | None:
    """Fits are kept by their data, so a change that leaves the data alone costs no new fit."""
    digest = hashlib.sha256(" ".join(logs).encode())
    for values in (*logs.values(), target, depth, *(() if groups is None else (groups,))):
        digest.update(values.tobytes())
    key = digest.digest()
    fit = _fits.pop(key) if key in _fits else learn(logs, target, depth, groups)
    _fits[key] = fit
    for old in list(_fits)[:-_KEPT_FITS]:
        _fits.pop(old, None)
    return fit


def _from_own(context: Context, logs: dict[str, Floats], sound: Floats) -> Iterator[Source]:
    if logs and np.isfinite(sound).any() and (fit := _learned(logs, sound, context.depth, None)):
        values = fit.predict(logs, context.depth)
        yield Source(OWN, "learned from this well's good hole", values, fit.held_out_error)


def _from_offsets(context: Context, role: str, logs: dict[str, Floats]) -> Iterator[Source]:
    offsets = (table for table in context.well.attachments if table.kind == teaching.OFFSET)
    taught = {table: log for table in offsets if (log := teaching.taught_by(table, role)) is not None}
    # A log in counts means something else in each well.
    relative = {name for name in logs if (curve := context.source(name)) and curve.relative}
    shared = [name for name in logs if name not in relative and any(table.field(name) for table in taught)]
    if not shared:
        return

    def column(name: str) -> Floats:
        parts = ((table.si(name), len(log)) for table, log in taught.items())
        return np.concatenate([np.full(rows, np.nan) if part is None else part for part, rows in parts])

    wells = np.repeat(np.arange(len(taught)), [len(log) for log in taught.values()])
    theirs, target = {name: column(name) for name in shared}, np.concatenate(list(taught.values()))
    if fit := _learned(theirs, target, column("depth"), wells if len(taught) > 1 else None):
        values = fit.predict({name: logs[name] for name in shared}, context.depth)
        names = ", ".join(f"'{teaching.offset_name(table)}'" for table in taught)
        yield Source(OFFSETS, f"learned from offset {names}", values, fit.held_out_error)


def _from_relations(context: Context, role: str, logs: dict[str, Floats], sound: Floats) -> Iterator[Source]:
    for how, values in by_relations(context, role, logs):
        misfit = (values - sound)[np.isfinite(values + sound)]
        yield Source(RELATIONS, how, values, float(np.sqrt(np.mean(misfit**2))) if len(misfit) else np.nan)


def _finder(context: Context) -> Find:
    return lambda name: context.derived(name) if name in teaching.CURVES else context.log(name)


def predicted(
    context: Context,
    role: str,
    *,
    unseen: Flags | None = None,
    sonic: Floats | None = None,
    teachers: tuple[str, ...] = TEACHERS,
) -> tuple[Floats, list[tuple[Source, Flags]]]:
    """The log in open hole, and each source with the rows that it gave.

    The `unseen` rows don't teach. `sonic` is the slowness with its gaps already rebuilt.
    """
    find, nothing = _finder(context), np.full(len(context.depth), np.nan)
    rock = teaching.rock_logs(find)
    sound = teaching.sound_targets(find, rock).get(role, nothing) if role in teaching.TARGETS else None
    sound = rock.get(role, nothing) if sound is None else sound
    sound = sound if unseen is None else np.where(unseen, np.nan, sound)
    # Shear is no predictor: it usually fails where the sonic does.
    logs = {name: log for name, log in rock.items() if name not in (role, "shear")}
    completed = logs if sonic is None else logs | {"sonic": sonic}
    # A sonic that is wholly predicted adds nothing to the logs that it came from.
    logs = completed if "sonic" in logs else logs
    sources: dict[str, Callable[[], Iterator[Source]]] = {
        OWN: partial(_from_own, context, logs, sound),
        OFFSETS: partial(_from_offsets, context, role, logs),
        RELATIONS: partial(_from_relations, context, role, completed, sound),
    }
    if np.isfinite(sound).sum() * typical_step(context.depth) < _LEAST_TAUGHT:
        teachers = tuple(name for name in (OFFSETS, OWN, RELATIONS) if name in teachers)
    logged = np.isfinite([nothing, *completed.values()]).any(axis=0)
    values, used = nothing, []
    for teacher in teachers:
        if not (logged & np.isnan(values)).any():
            break
        for source in sources[teacher]():
            offered = without_cased(np.where(logged, source.values, np.nan), context.derived("CASED"))
            if (rows := np.isnan(values) & np.isfinite(offered)).any():
                values = blended(context.depth, values, offered)
                used.append((source, rows))
    return values, used


def rebuilt_interval(context: Context, role: str, rows: Flags) -> tuple[Floats, str]:
    """The log with these rows rebuilt from the others and blended in, and words that say how.

    Rows that can't be rebuilt, as in casing, stay as they were. For the sonic, the log is DT_COR.
    """
    if role not in teaching.ROLES:
        raise Missing(f"one of these logs to rebuild: {', '.join(teaching.ROLES).replace('_', ' ')}")
    log = context.derived("DT_COR") if role == "sonic" else None
    log = context.need_log(role) if log is None else log
    values, used = predicted(context, role, unseen=rows)
    if not (reached := rows & np.isfinite(values)).any():
        raise Missing(f"other logs in open hole there, to rebuild the {all_roles()[role].label.lower()} from")
    beside = np.where(rows, np.nan, without_cased(log, context.derived("CASED")))
    sources = [source for source, given in used if (given & rows).any()]
    how = "; ".join(source.words(role) if role in teaching.TARGETS else source.how for source in sources)
    return np.where(reached, blended(context.depth, beside, values), log), how
