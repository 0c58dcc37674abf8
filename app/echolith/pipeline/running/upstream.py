"""What earlier steps have left for the next, for the well as a whole and for each zone."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from echolith.arrays import Floats
from echolith.model.curve import Curve
from echolith.model.horizons import Horizon
from echolith.model.lithology import Lithology, built_in_lithologies
from echolith.model.sampling import resample
from echolith.model.well import Well
from echolith.pipeline.outcome import Outcome
from echolith.pipeline.running.settings import Settings

# What was read: its kind, its name or type, and the zone whose view it was.
Read = tuple[str, Any, str | None]
# Is told how far a slow step has come, from 0 to 1. It may raise Cancelled.
Watcher = Callable[[Any, float], None]


@dataclass(frozen=True, eq=False)
class Published:
    """A product, and whether it was made on a zone's window alone."""

    product: Any = None
    windowed: bool = False


_NOTHING = Published()


@dataclass(frozen=True, eq=False)
class Estimated:
    """Part of a step's work over the whole well: its value or why it has none, and what it read and said."""

    value: Any
    reads: dict[Read, Any]
    outcome: Outcome


# By the function and its arguments.
Kept = dict[object, Estimated]


def same(now: Any, seen: Any) -> bool:
    """Arrays and whatever holds them are compared by identity, plain values by equality."""
    if now is seen:
        return True
    if isinstance(now, np.ndarray) or isinstance(seen, np.ndarray):
        return False
    try:
        return bool(now == seen)
    except ValueError:
        return False


@dataclass
class Upstream:
    """`products` has an entry for the well (None), and for each zone in which the product differs.

    `whole` is the whole well's outcome of the step whose zones are being run.
    """

    well: Well
    horizons: tuple[Horizon, ...]
    settings: Settings
    watcher: Watcher | None = None
    products: dict[type, dict[str | None, Published]] = field(default_factory=dict)
    curves: dict[str, Floats] = field(default_factory=dict)
    legend: tuple[Lithology, ...] = field(default_factory=built_in_lithologies)
    shown: dict[str, Curve] = field(default_factory=dict)
    # What each run of each step has read, by the step's name.
    reads: dict[str, list[dict[Read, Any]]] = field(default_factory=dict)
    whole: Outcome | None = None
    # What `Context.overall` has worked out for the zones of the present step.
    overall: Kept = field(default_factory=dict)
    _resampled: dict[Curve, tuple[Floats, Floats]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.opened = self.well
        self.stages: tuple[Well, ...] = (self.well,)

    def look_up(self, read: Read) -> Any:
        kind, key, zone = read
        match kind:
            case "log":
                return self.well.by_role(key)
            case "curve":
                return self.curves.get(key)
            case "shown":
                return self.shown.get(key)
            case "readers":
                return {
                    step
                    for step, runs in self.reads.items()
                    if any(r[:2] == key for run in runs for r in run)
                }
            case "parameters":
                return self.settings.parameters(key, zone)
            case "enabled":
                return self.settings.is_enabled(key, zone)
            case "product":
                return self.published(key, zone).product
            case "well":
                return getattr(self.well, key) if key else self.well
        return getattr(self, kind)

    def still_gives(self, reads: dict[Read, Any]) -> bool:
        look_up = self.look_up
        return all((now := look_up(read)) is seen or same(now, seen) for read, seen in reads.items())

    def published(self, kind: type, zone: str | None) -> Published:
        by_zone = self.products.get(kind, {})
        return by_zone.get(zone) or by_zone.get(None, _NOTHING)

    def zones_differing(self, read: Read) -> set[str]:
        """The zones in which this read would give something else than for the well."""
        kind, key, _ = read
        if kind == "parameters":
            return self.settings.zones_overriding(key)
        if kind == "enabled":
            return self.settings.zones_switching(key)
        if kind == "product":
            return {zone for zone in self.products.get(key, {}) if zone is not None}
        return set()

    def on_common_sampling(self, curve: Curve) -> Floats:
        """Each log is resampled once, however many steps and zones read it."""
        depth = self.well.depth
        known = self._resampled.get(curve)
        if known is None or known[0] is not depth:
            known = self._resampled[curve] = depth, resample(curve.depth, curve.usable, depth)
            known[1].flags.writeable = False
        return known[1]
