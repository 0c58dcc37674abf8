"""The recorded transit times and ΔT with their cycle skips taken off."""

from dataclasses import dataclass

from echolith.arrays import Flags, Floats
from echolith.pipeline.context import Context
from echolith.pipeline.running.window import Window


@dataclass(frozen=True, eq=False)
class RepairedTimes:
    """Each log is at its recorded depths, and None if the file lacks it.

    `flags` are the repaired samples, and `checked` those where both times could be examined.
    """

    sonic: Floats | None
    near_time: Floats | None
    far_time: Floats | None
    flags: Flags
    checked: Flags

    def on_window(self, window: Window) -> "RepairedTimes":
        logs = window.cut(self.sonic), window.cut(self.near_time), window.cut(self.far_time)
        return RepairedTimes(*logs, self.flags[window.rows], self.checked[window.rows])


def sonic_logs(context: Context) -> tuple[Floats | None, Floats | None, Floats | None]:
    """ΔT, T1 and T2: repaired, or as recorded where no repair was tried."""
    if repaired := context.product(RepairedTimes):
        return repaired.sonic, repaired.near_time, repaired.far_time
    return context.log("sonic"), context.log("near_time"), context.log("far_time")
