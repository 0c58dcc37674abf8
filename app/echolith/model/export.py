"""What a writer is given: curves on one depth column, ready to write."""

from dataclasses import dataclass, field
from functools import cached_property

from echolith.arrays import Floats
from echolith.model.curve import Curve, TextColumn
from echolith.model.display.table import Table
from echolith.model.horizons import Horizon
from echolith.model.lithology import Lithology
from echolith.model.units import unit_label
from echolith.model.well import Well


@dataclass(frozen=True)
class Setting:
    """A parameter in force, for the record. `origin` says who chose it: "set", "default" or a reason."""

    key: str
    value: str
    unit: str = ""
    origin: str = ""
    zone: str = ""

    @property
    def text(self) -> str:
        return f"{self.value} {unit_label(self.unit)}".rstrip()


@dataclass(frozen=True, eq=False)
class Export:
    """`depth` is in `depth_unit` and increasing; every curve and text has one value for each depth.

    `methods` pairs each step that ran with its equation. `legend` decodes the curve LITH.
    """

    well: Well
    depth: Floats
    depth_unit: str
    curves: tuple[Curve, ...]
    texts: tuple[TextColumn, ...] = ()
    settings: tuple[Setting, ...] = ()
    methods: tuple[tuple[str, str], ...] = ()
    legend: tuple[Lithology, ...] = ()
    horizons: tuple[Horizon, ...] = ()
    zones: Table = field(default_factory=lambda: Table("Zones", ("Zone",), ()))

    def __repr__(self) -> str:
        return f"<Export {self.well.name!r}: {len(self.curves)} curves, {len(self.depth)} rows>"

    @cached_property
    def words(self) -> dict[str, tuple[str, ...]]:
        """The text columns by name, with the name of each lithology code."""
        words = {text.name: text.values for text in self.texts}
        lithology = next((curve for curve in self.curves if curve.name == "LITH"), None)
        if lithology and self.legend:
            names: dict[float, str] = {entry.code: entry.name for entry in self.legend}
            words["LITH_NAME"] = tuple(names.get(code, "") for code in lithology.values.tolist())
        return words

    @property
    def headings(self) -> tuple[str, ...]:
        """`NAME [unit]` for the depth, the curves and the words."""
        curves = (f"{curve.name} [{curve.unit}]" if curve.unit else curve.name for curve in self.curves)
        return f"DEPTH [{self.depth_unit}]", *curves, *self.words
