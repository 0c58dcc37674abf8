"""What the sonic steps hand to one another."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.mud import Mud
from echolith.methods.editing.splice import Composite
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.depth_derived import CavernSignal
from echolith.physics.sonic.head_wave import published_interval_slowness
from echolith.physics.sonic.self_calibration import CavernFit, Determination
from echolith.physics.sonic.sonde import Sonde
from echolith.physics.sonic.transmitter import SideEvidence
from echolith.pipeline.context import Context
from echolith.pipeline.running.window import Window
from echolith.pipeline.step import Missing, Output

AS_PUBLISHED = "as published"
SLOWNESS_OUTPUTS = (
    Output("DT_COR", "us/m", "Corrected slowness"),
    Output("VP", "m/s", "Compressional velocity"),
)
DT_T1 = Output("DT_T1", "us/m", "Slowness from T1")
DT_T2 = Output("DT_T2", "us/m", "Slowness from T2")
# The eccentricities of T1 and T2 by row, where one value can't stand for the well.
FOLLOWED = ("ECCENTRICITY_T1", "ECCENTRICITY_T2")


@dataclass(frozen=True)
class Geometry:
    """The tool as T1 and T2 show it, with lengths in m along the hole."""

    side: int
    near: float
    base: float
    reason: str


@dataclass(frozen=True)
class Decentralisation:
    """The eccentricity as T1 and as T2 see it."""

    near: float
    far: float


@dataclass(frozen=True, eq=False)
class Channel:
    """`excess` is δT, the median of `measured` at `depth`. A typed one has no `error` of its eccentricity."""

    name: str
    excess: float
    eccentricity: float
    error: float | None
    depth: Floats
    measured: Floats


@dataclass(frozen=True, eq=False)
class Calibration:
    bore: float
    bore_source: str
    diameter: float
    channels: tuple[Channel, ...]


@dataclass(frozen=True)
class CavernCorrection:
    """The papers' correction of ΔT by the caliper."""

    sonde: Sonde
    mud: float
    eccentricity: float
    as_published: bool

    def on_window(self, window: Window) -> "CavernCorrection":
        return replace(self, sonde=self.sonde.part(window.rows))

    def apply(self, interval: Floats) -> Floats:
        sonde, mud = self.sonde, self.mud
        if self.as_published:
            return published_interval_slowness(interval, sonde.wall_step / sonde.base, mud)
        corrected = sonde.without_caverns(interval, mud)
        if sonde.diameter is None:
            return corrected
        # The first result gives the critical angle, and so the places where the rays left the wall.
        return sonde.without_caverns(interval, mud, sonde.refraction_shift(corrected, mud, self.eccentricity))


@dataclass(frozen=True, eq=False)
class Recording:
    """The sonic log as the tool made it. `sonde` is None if the tool is compensated or its size unknown.

    `interval` is ΔT per metre of hole. The times are less the delay, at the tool's recorded depth.
    `mud_correction` is to be added to the mud velocity.
    """

    kind: str
    sampling: Sampling
    sonde: Sonde | None = None
    interval: Floats | None = None
    near_time: Floats | None = None
    far_time: Floats | None = None
    mud_correction: float = 0.0
    off_centre: Decentralisation = Decentralisation(0.0, 0.0)
    calibration: Calibration | None = None
    base: Determination | None = None
    side_evidence: SideEvidence | None = None
    fit: CavernFit | None = None
    geometry: Geometry | None = None
    signal: CavernSignal | None = None
    already_compensated: bool = False

    def on_window(self, window: Window) -> "Recording":
        return replace(
            self,
            sampling=self.sampling.part(window.rows),
            sonde=self.sonde.part(window.rows) if self.sonde else None,
            interval=window.cut(self.interval),
            near_time=window.cut(self.near_time),
            far_time=window.cut(self.far_time),
            signal=self.signal.part(window.rows) if self.signal else None,
        )


def put_slowness(context: Context, slowness: Floats) -> None:
    context.put("DT_COR", slowness)
    context.put("VP", 1 / slowness)


def put_corrected(context: Context, corrected: Floats, recorded: Floats) -> None:
    """Like `put_slowness`, but a compensated run in a composite log keeps its recorded values."""
    composite = context.product(Composite)
    if composite and context.well.by_role("near_time"):
        for top, base in composite.compensated:
            corrected = np.where((context.depth >= top) & (context.depth <= base), recorded, corrected)
    put_slowness(context, corrected)


def need_recording(context: Context) -> Recording:
    if (recording := context.product(Recording)) is None:
        raise Missing("a sonic log")
    return recording


def need_sonde(context: Context, *kinds: str) -> tuple[Recording, Sonde]:
    """The recording and its tool, for a correction that suits only these kinds of tool."""
    recording = need_recording(context)
    if recording.kind not in kinds:
        raise Missing(f"a {' or '.join(kinds)} tool; this one is {recording.kind}")
    if recording.sonde is None:
        raise Missing("the tool's spacings")
    return recording, recording.sonde


def mud_slowness(context: Context, recording: Recording | None = None) -> float:
    """With the correction from the published recording, or from one that is still being made."""
    if (mud := context.product(Mud)) is None:
        raise Missing("the mud velocity", ask=("borehole.mud_velocity",))
    recording = recording or context.product(Recording)
    return 1 / (1 / mud.slowness + (recording.mud_correction if recording else 0.0))


def eccentricity(context: Context, far: bool = False) -> float:
    """Zero while the decentralisation step is switched off."""
    found = context.product(Decentralisation)
    return (found.far if far else found.near) if found else 0.0
