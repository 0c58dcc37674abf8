"""Which samples of a well may teach a prediction, and the copy of them that another well keeps."""

import numpy as np

from echolith.arrays import Floats
from echolith.methods.lithology.neutron_scale import CONVERTED, Find, on_limestone_scale
from echolith.model.attachment import Attachment, Field
from echolith.model.codes import Origin
from echolith.model.roles import all_roles
from echolith.model.sampling import typical_step
from echolith.model.units import si_factor
from echolith.physics.sonic.smoothed_skips import impossible

OFFSET = "offset"
TARGETS = ("sonic", "shear", "density")
PREDICTORS = ("gamma", "density", "neutron", "resistivity", "medium_resistivity", "photoelectric")
ROLES = tuple(dict.fromkeys((*TARGETS, *PREDICTORS)))
CURVES = ("DT_COR", "DT_FROM", "CASED", "BADHOLE", "BIT", CONVERTED)
# These are read by a pad, which sees mud in a cavern.
_PAD_LOGS = ("density", "photoelectric")
# m over the bit. In a lesser washout, a pad log still tells more of the rock than it misleads.
_CAVERN = 0.075
# m. Logging tools resolve no finer, so closer samples teach nothing more.
_FINEST_STEP = 0.1
# Rows, and m. A wall that varies less than this over so many rows, about 5 m, was cut by a bit.
_SMOOTH_ROWS = 33
_SMOOTH_RANGE = 0.005
# The next bit size up is at most this much larger, with some wear.
_NEXT_BIT = 1.5
_SOUND = "sound_"


def _without(log: Floats, flag: Floats | None) -> Floats:
    return log if flag is None else np.where(flag == 1, np.nan, log)


def _bad_hole(find: Find) -> Floats | None:
    """BADHOLE, less any smooth hole that is only wider than the bit was taken to be."""
    from scipy.ndimage import maximum_filter1d, minimum_filter1d

    bad, caliper, bit = find("BADHOLE"), find("caliper"), find("BIT")
    if bad is None or caliper is None or bit is None:
        return bad
    wall = np.nan_to_num(caliper)
    smooth = maximum_filter1d(wall, _SMOOTH_ROWS) - minimum_filter1d(wall, _SMOOTH_ROWS) < _SMOOTH_RANGE
    # A caliper at full stretch in a cavern is smooth too.
    within_reach = wall < wall.max() - _SMOOTH_RANGE
    wider = (wall > bit + 2 * _SMOOTH_RANGE) & (wall < _NEXT_BIT * bit)
    return np.where(smooth & within_reach & wider, 0.0, bad)


def rock_logs(find: Find) -> dict[str, Floats]:
    """The logs by role, where they read rock. The sonic is the corrected one."""
    logs, cavern = {}, _bad_hole(find)
    caliper, bit = find("caliper"), find("BIT")
    if cavern is not None and caliper is not None and bit is not None:
        cavern = np.where(caliper - bit < _CAVERN, 0.0, cavern)
    for role in ROLES:
        log = find("DT_COR") if role == "sonic" else None
        if log is None and (log := on_limestone_scale(find, role)) is None:
            continue
        log = _without(log, find("CASED"))
        if role in _PAD_LOGS:
            log = _without(log, cavern)
        if role == "sonic":
            log = np.where(impossible(log), np.nan, log)
        if np.isfinite(log).any():
            logs[role] = log
    return logs


def sound_targets(find: Find, logs: dict[str, Floats]) -> dict[str, Floats]:
    """The logs to be learned, where they were measured in good hole."""
    bad = _bad_hole(find)
    sound = {role: _without(logs[role], bad) for role in TARGETS if role in logs}
    if "sonic" in sound and (origin := find("DT_FROM")) is not None:
        sound["sonic"] = np.where(origin > Origin.CORRECTED, np.nan, sound["sonic"])
    if "sonic" in sound and "shear" in sound:
        # No rock has a Vp/Vs below √2.
        sound["shear"] = np.where(sound["shear"] < np.sqrt(2) * sound["sonic"], np.nan, sound["shear"])
    return {role: log for role, log in sound.items() if np.isfinite(log).any()}


def offset_table(name: str, source: str, depth: Floats, find: Find) -> Attachment | None:
    """A well's thinned logs, or None if it has nothing to teach. The depth column carries its name."""
    logs = rock_logs(find)
    if not (sound := sound_targets(find, logs)):
        return None
    taught = np.flatnonzero(np.isfinite(list(sound.values())).any(axis=0))
    rows = slice(taught[0], taught[-1] + 1, max(int(_FINEST_STEP / typical_step(depth)), 1))
    fields = [Field(name, "m", depth[rows].copy(), "depth")]
    for prefix, group in (("", logs), (_SOUND, sound)):
        for role, log in group.items():
            unit = all_roles()[role].unit
            fields.append(Field(prefix + role, unit, log[rows] / si_factor(unit), prefix + role))
    return Attachment(OFFSET, source, tuple(fields))


def offset_name(table: Attachment) -> str:
    return table.fields[0].name


def taught_by(table: Attachment, role: str) -> Floats | None:
    return table.si(_SOUND + role)
