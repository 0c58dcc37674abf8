"""What each zone of a well holds."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.survey import WellPath
from echolith.methods.reservoir.pay import NEEDS_SATURATION, SHALE_USED
from echolith.methods.reservoir.saturation import POROSITY_USED
from echolith.model.horizons import Zone, zones_of
from echolith.model.sampling import sample_edges
from echolith.physics.reservoir.net_pay import Sums
from echolith.pipeline.provenance import value_in_force
from echolith.pipeline.result import Result
from echolith.pipeline.step import Missing

WHOLE_WELL = "Whole well"
CUTOFFS = ("pay.porosity_cutoff", "pay.shale_cutoff", "pay.saturation_cutoff", "pay.least_thickness")


@dataclass(frozen=True)
class Tally:
    """A zone by one measure of thickness, in m. `net_known` and `pay_known` are where each flag is given."""

    gross: float
    net_known: float
    pay_known: float
    net: Sums
    pay: Sums

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(**{name: value + getattr(other, name) for name, value in vars(self).items()})

    @classmethod
    def restored(cls, stored: dict[str, Any]) -> "Tally":
        parts: dict[str, Any] = {"net": Sums(**stored["net"]), "pay": Sums(**stored["pay"])}
        return cls(**stored | parts)


@dataclass(frozen=True)
class ZoneSummary:
    well: str
    zone: str
    top: float
    base: float
    measured: Tally
    vertical: Tally
    path: str
    missing_samples: int
    cutoffs: list[float]

    @classmethod
    def restored(cls, stored: dict[str, Any]) -> "ZoneSummary":
        """The reverse of `dataclasses.asdict`."""
        parts: dict[str, Any] = {name: Tally.restored(stored[name]) for name in ("measured", "vertical")}
        return cls(**stored | parts)


def has_pay(result: Result) -> bool:
    """Whether the flags were worked out, even if every sample of them is missing."""
    return any("IS_PAY" in outcome.curves for outcome in result.outcomes["pay"].values())


def need_pay(result: Result) -> None:
    if not has_pay(result):
        causes = (result.outcome(step).missing for step in ("saturation", "pay"))
        cause = next(filter(None, causes), Missing(NEEDS_SATURATION))
        raise Missing(str(cause), ("saturation.enabled",) if str(cause) == NEEDS_SATURATION else cause.ask)


def curve_or_missing(result: Result, name: str) -> Floats:
    return (result.passed | result.si).get(name, result.well.depth * np.nan)


def cutoffs_in(result: Result, zone: str | None) -> list[float]:
    return [float(value_in_force(result, key, zone)[0]) for key in CUTOFFS]


def _zones(result: Result) -> list[Zone]:
    """Rock above the first horizon gets a row if it has net, so that no pay goes unreported."""
    depth = result.well.depth
    top, bottom = float(depth[0]), float(depth[-1])
    zones = list(zones_of(result.horizons, bottom))
    if not zones:
        return [Zone(WHOLE_WELL, top, bottom)]
    above = Zone(f"Above {zones[0].name}", top, zones[0].top)
    return [above, *zones] if (curve_or_missing(result, "IS_NET")[above.holds(depth)] == 1).any() else zones


def _tally(result: Result, rows: slice, edges: Floats) -> Tally:
    """`edges` are the zone's top, each sample's top and base in turn, and the zone's base."""
    lengths = np.abs(np.diff(edges))
    thickness = lengths[1::2]
    names = ("IS_NET", "IS_PAY", POROSITY_USED, "SW_CALC", SHALE_USED, "PERM_CALC")
    net, pay, *curves = (curve_or_missing(result, name)[rows] for name in names)
    return Tally(
        float(lengths.sum()),
        float(thickness[np.isfinite(net)].sum()),
        float(thickness[np.isfinite(pay)].sum()),
        Sums.over(thickness * (net == 1), *curves),
        Sums.over(thickness * (pay == 1), *curves),
    )


def summarise_zones(result: Result) -> list[ZoneSummary]:
    """A sample that a horizon crosses is shared between the two zones."""
    need_pay(result)
    depth, path = result.well.depth, result.product(WellPath)
    tops, bases = sample_edges(depth)
    missing = np.isnan(curve_or_missing(result, "IS_PAY"))
    named = {horizon.name for horizon in result.horizons}
    summaries = []
    for zone in _zones(result):
        rows = slice(int(bases.searchsorted(zone.top)), int(tops.searchsorted(zone.base)))
        inner = np.column_stack([tops[rows], bases[rows]]).ravel().clip(zone.top, zone.base)
        edges = np.concatenate([[zone.top], inner, [zone.base]])
        # The last zone holds the last sample too.
        inside = zone.holds(depth) | ((depth == zone.base) & (zone.base == depth[-1]))
        summaries.append(
            ZoneSummary(
                result.well.name,
                zone.name,
                zone.top,
                zone.base,
                _tally(result, rows, edges),
                _tally(result, rows, path.vertical_depth(edges) if path else edges),
                "known" if path and not path.assumed else "assumed vertical",
                int(missing[inside].sum()),
                cutoffs_in(result, zone.name if zone.name in named else None),
            )
        )
    return summaries
