"""What T1 and T2 show with no help: the tool's geometry, and the hole's effect on ΔT."""

from dataclasses import replace

import numpy as np

from echolith.arrays import Floats
from echolith.methods.sonic.recording import Geometry, Recording
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.alignment import find_alignment
from echolith.physics.sonic.depth_derived import CavernSignal, cavern_signal, is_compensated, near_spacing
from echolith.physics.sonic.sonde import ABOVE, Sonde
from echolith.pipeline.context import Context
from echolith.pipeline.remembered import Remembered

# In m: the near spacing is found more closely than this, so a larger difference is a wrong setting.
_SPACING_SLACK = 0.1

_geometries = Remembered[Geometry | None]()
_signals = Remembered[tuple[CavernSignal, bool]]()


def side_word(side: int) -> str:
    return "above" if side == ABOVE else "below"


def _key(sampling: Sampling, *logs: Floats) -> object:
    return sampling.depth[0], *(log.tobytes() for log in logs)


def measured_geometry(
    context: Context, sampling: Sampling, near: Floats, far: Floats, base: float | None
) -> Geometry | None:
    def measure() -> Geometry | None:
        if (found := find_alignment(sampling, near, far, base)) is None:
            return None
        reason = (
            f"the transmitter's view of beds and caverns matches the receivers' to {1 - found.misfit:.0%} "
            f"there, and to {1 - found.rival:.0%} at best elsewhere"
        )
        return Geometry(found.side, near_spacing(sampling, near, far, found), found.base, reason)

    return _geometries.get(context.well, (base, _key(sampling, near, far)), measure)


def with_signal(context: Context, recording: Recording, sonde: Sonde, base: float) -> Recording:
    """Adds the cavern signal. Where the times contradict the settings, it goes by the times."""
    near, far, interval = recording.near_time, recording.far_time, recording.interval
    if near is None or far is None or interval is None:
        return recording
    side, spacing = sonde.side, sonde.near
    if (found := recording.geometry) and (found.side != side or abs(found.near - spacing) > _SPACING_SLACK):
        context.warn(
            f"T1 and T2 show the transmitter {found.near:.2f} m {side_word(found.side)} the near receiver, "
            f"not {spacing:.2f} m {side_word(side)}. Depth-derived compensation goes by the times.",
            code="geometry_contradicted",
            action="Check the spacings and the side, or set them to auto.",
            controls=("tool.near_spacing", "tool.far_spacing", "tool.transmitter"),
        )
        side, spacing = found.side, found.near

    def measure() -> tuple[CavernSignal, bool]:
        signal = cavern_signal(sonde.sampling, near, far, side, spacing, base)
        return signal, is_compensated(signal, interval)

    settings = side, spacing, base, _key(sonde.sampling, near, far, interval)
    signal, compensated = _signals.get(context.well, settings, measure)
    return replace(recording, signal=signal, already_compensated=compensated)


def with_wells_signal(context: Context, recording: Recording, wells: Recording) -> Recording | None:
    """In a zone, the whole well's signal; None if the zone's own settings changed the times."""
    wells = wells.on_window(context.window) if context.window else wells
    for own, whole in ((recording.near_time, wells.near_time), (recording.far_time, wells.far_time)):
        if own is None or whole is None or not np.array_equal(own, whole, equal_nan=True):
            return None
    return replace(recording, signal=wells.signal, already_compensated=wells.already_compensated)
