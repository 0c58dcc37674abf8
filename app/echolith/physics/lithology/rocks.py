"""Classes of rock as mixtures of matrix, clay and pore fluid, and what the logs read in them."""

from collections.abc import Mapping
from dataclasses import dataclass

from echolith.arrays import Floats

# The logs that mix in proportion to volume. Absorption is the photoelectric factor times density.
LINEAR_LOGS = ("slowness", "density", "neutron", "gamma", "gamma_index", "absorption")
_FOOT = 0.3048
_KINDS = {
    **dict.fromkeys(("sandstone", "gas sandstone", "shaly sandstone"), "sand"),
    **dict.fromkeys(("limestone", "dolomite"), "carbonate"),
}

Response = Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Rock:
    """Responses are in SI, by the names of LINEAR_LOGS. Spreads are standard deviations."""

    name: str
    matrix: Response
    fluid: Response
    scatter: Response
    surface_porosity: float
    compacted_porosity: float
    porosity_spread: float
    clay_limits: tuple[float, float]
    typical_clay: float
    clay_spread: float
    abundance: float
    resistivity: tuple[float, float] | None = None
    vp_vs: tuple[float, float] | None = None
    shear_line: tuple[float, float, float, float] | None = None
    uniform: bool = False
    needs: tuple[str, ...] = ()
    slowest: float | None = None

    @property
    def kind(self) -> str:
        """Sand, carbonate, or else its own name. The classes of one kind shade into each other."""
        return _KINDS.get(self.name, self.name)

    def clean_reading(self, log: str, porosity: Floats) -> Floats:
        return self.matrix[log] + porosity * (self.fluid[log] - self.matrix[log])


@dataclass(frozen=True, eq=False)
class RockTable:
    """The class with code n is `rocks[n - 1]`; code 0 is unknown."""

    rocks: tuple[Rock, ...]
    clay: Response
    water: Response
    scatter: Response
    compaction_length: float

    def named(self, name: str) -> Rock:
        return {rock.name: rock for rock in self.rocks}[name]


def m_and_n(slowness: Floats, density: Floats, neutron: Floats, fluid: Response) -> tuple[Floats, Floats]:
    """M = 0.01·(Δtf − Δt)/(ρb − ρf) and N = (φNf − φN)/(ρb − ρf), which by convention are in µs/ft and g/cm³.

    The inputs are in SI. Both are missing where the rock is no denser than the fluid.
    """
    excess = (density - fluid["density"]) / 1000
    excess[excess <= 0] = float("nan")
    return 0.01 * (fluid["slowness"] - slowness) * 1e6 * _FOOT / excess, (fluid["neutron"] - neutron) / excess
