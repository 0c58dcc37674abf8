"""The Pickett plot: porosity against resistivity on logarithmic axes, where Archie's law is straight."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Flags
from echolith.methods.crossplot.guides import Guide
from echolith.methods.lithology.axes import Axis, axis_of
from echolith.methods.porosity.hydrocarbon import FORMATION_TEMPERATURE
from echolith.methods.reservoir.saturation import CONSTANTS_USED
from echolith.model.display.figure import Changes, Handle
from echolith.model.horizons import zones_of
from echolith.model.unit_system import UnitSystem
from echolith.pipeline.outcome import Outcome
from echolith.pipeline.parameters import AUTO
from echolith.pipeline.result import Result

_SATURATIONS = (1.0, 0.5, 0.25, 0.1)
# Porosities: the ends of the lines, and the handles that slide and turn the water line.
_ENDS = (0.015, 0.5)
_SLIDE, _TURN = 0.25, 0.04
# ohm.m. Only a place for the line to start from, while there is no saturation.
_TRIAL_RW = 0.1


def pickett_axes(result: Result, units: UnitSystem) -> tuple[Axis | None, Axis | None]:
    """The porosity is the one that saturation used, if it ran."""
    deep, porosity = axis_of(result, "resistivity", units), axis_of(result, "PHI_TOT", units)
    if "SW_CALC" in result.si:
        porosity = Axis("PHI_TOT", "Porosity", "v/v", result.si["BVW_CALC"] / result.si["SW_CALC"])
    return deep and replace(deep, log=True), porosity and replace(porosity, log=True)


@dataclass(frozen=True)
class WaterLine:
    """Constants that vary with depth stand at their medians. `rw` is at `temperature`."""

    rw: float
    a: float
    m: float
    n: float
    temperature: float | None
    in_use: bool

    def resistivity(self, porosity: float, saturation: float = 1.0) -> float:
        return float(self.a * self.rw / (porosity**self.m * saturation**self.n))

    @property
    def guides(self) -> list[Guide]:
        return [
            Guide(
                "water" if saturation == 1 else f"{saturation:.0%}",
                np.array([self.resistivity(porosity, saturation) for porosity in _ENDS]),
                np.array(_ENDS),
                np.empty(0),
                "water" if saturation == 1 else "saturation",
            )
            for saturation in _SATURATIONS
        ]

    @property
    def handles(self) -> list[Handle]:
        return [
            Handle(self.resistivity(_SLIDE), _SLIDE, self._slid, "Drag to slide the water line: Rw"),
            Handle(self.resistivity(_TURN), _TURN, self._turned, "Drag to turn the water line: m and Rw"),
        ]

    @property
    def words(self) -> str:
        if not self.in_use:
            return "trial lines: drag a square to set Rw and m"
        at = "" if self.temperature is None else f" at {self.temperature:.0f} °C"
        return f"Archie lines: Rw {self.rw:.3g} Ω·m{at}, m {self.m:.2f}"

    def _slid(self, resistivity: float, porosity: float) -> Changes:
        return self._through(resistivity, porosity, self.m)

    def _turned(self, resistivity: float, porosity: float) -> Changes:
        if porosity >= _SLIDE:
            return {}
        m = round(float(np.log(resistivity / self.resistivity(_SLIDE)) / np.log(_SLIDE / porosity)), 3)
        return {**self._through(self.resistivity(_SLIDE), _SLIDE, m), "saturation.m": m}

    def _through(self, resistivity: float, porosity: float, m: float) -> Changes:
        return {
            "saturation.rw": float(f"{resistivity * porosity**m / self.a:.4g}"),
            "saturation.rw_temperature": AUTO if self.temperature is None else round(self.temperature, 2),
            "saturation.enabled": True,
        }


def _rows_in_force(result: Result, zone: str | None) -> Flags:
    rows = np.full(len(result.well.depth), zone is None)
    for part in zones_of(result.horizons):
        if part.name == zone:
            rows |= part.holds(result.well.depth)
    return rows


def _median(outcome: Outcome, name: str, rows: Flags) -> float | None:
    if (values := outcome.curves.get(name)) is None:
        return None
    known = values[rows[outcome.first_row : outcome.first_row + len(values)] & np.isfinite(values)]
    return float(np.median(known)) if len(known) else None


def water_line(result: Result, zone: str | None) -> WaterLine:
    outcome, rows = result.outcome("saturation", zone), _rows_in_force(result, zone)
    rw, temperature = (_median(outcome, name, rows) for name in ("RW_CALC", "TEMP_CALC"))
    if rw is None:
        temperature = _median(result.outcome("temperature"), FORMATION_TEMPERATURE, rows)
    a, m, n = (_median(outcome, name, rows) for name in CONSTANTS_USED.values())
    return WaterLine(rw or _TRIAL_RW, a or 1.0, m or 2.0, n or 2.0, temperature, rw is not None)
