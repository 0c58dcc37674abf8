"""What each log says of total porosity, where that log can be trusted."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from echolith.arrays import Flags, Floats, in_single, replaced, zero_if_missing
from echolith.methods.borehole.open_hole import in_open_hole
from echolith.methods.lithology.classify import LithologyParameters
from echolith.methods.lithology.matrix import MATRIX_INPUTS, Matrix, matrix_of
from echolith.methods.lithology.neutron_scale import NEUTRON_INPUTS, scaled_log
from echolith.methods.lithology.rocks import edited_table
from echolith.methods.porosity.sonic_and_density import MATRIX_SLOWNESS, PorosityParameters, PorousRock
from echolith.model.codes import Origin
from echolith.physics.lithology.rocks import RockTable
from echolith.physics.porosity import combined
from echolith.physics.porosity.single_log import density_porosity
from echolith.pipeline.context import Context
from echolith.pipeline.step import Missing

INPUTS = (
    *("density", "caliper", *NEUTRON_INPUTS, *MATRIX_INPUTS),
    *("DT_COR", "DT_FROM", "PHI_NC", "VSH", "BADHOLE", "CASED"),
)
# v/v. Buried rock hardly holds more: a log that says so reads mud.
MOST_POROSITY = 0.55
# v/v. A log this far below zero reads heavy minerals, steel or noise.
_LEAST_POROSITY = -0.15
# v/v. Vugs don't put density porosity this far above the sonic's; an unflagged washout does.
_WASHOUT_EXCESS = 0.2
# kg/m³. Gas with mud filtrate, as in the flushed zone.
_GAS_DENSITY = 600.0
# Hilchie's factor on sonic porosity in gas.
_SONIC_IN_GAS = 0.7
# A lesser chance of carbonate, evaporite or coal is ignored, and one as near to 1 is taken as certain.
_SLIGHT_CHANCE = 0.25
# kg/m³ and s/m. The limits of what fairly pure beds read.
_HEAVIEST_SALT = 2120.0
_LIGHTEST_ANHYDRITE = 2750.0
_SLOWEST_SALT = 250e-6
_FASTEST_COAL = 300e-6
_LOGS = ("density", "slowness", "neutron")


@dataclass(frozen=True, eq=False)
class Readings:
    """Total porosities in single precision, NaN where the log is absent or impossible.

    Bad hole is not yet left out of them.
    """

    neutron_density: Floats
    density: Floats
    sonic: Floats
    neutron: Floats
    counts: Floats
    # Neutron less density porosity.
    separation: Floats
    shale: Floats
    # How far the rock is taken to be evaporite or coal, and to hold gas: 0 to 1.
    non_porous: Floats
    gas: Floats
    bad_hole: Flags
    impossible: Flags
    no_lithology: Flags
    # The class was painted, or is otherwise beyond doubt.
    certain: Flags
    # How many of density, neutron and sonic there are, whatever they read.
    log_count: NDArray[np.int8]


def _firm(chance: Floats) -> Floats:
    return ((chance - _SLIGHT_CHANCE) / (1 - 2 * _SLIGHT_CHANCE)).clip(0, 1)


def _matrix(context: Context, found: Matrix | None, table: RockTable) -> Matrix:
    """The lithology's, but a matrix or grain density typed for the single-log curves wins."""
    rows, quartz = len(context.depth), table.named("sandstone").matrix
    usual = {log: quartz[log] for log in _LOGS} | {"non_porous": 0.0, "carbonate": 0.0, "gas": 0.0}
    if found is None:
        values = {name: in_single(np.full(rows, value)) for name, value in usual.items()}
    else:
        unknown = np.isnan(found.density)
        values = {name: replaced(getattr(found, name), unknown, value) for name, value in usual.items()}
    # A slight chance of another rock would bias every sandstone up and every dolomite down.
    chance = values["carbonate"]
    values |= {"carbonate": _firm(chance), "non_porous": _firm(values["non_porous"])}
    per_chance = 1 / chance.clip(1e-9, 1)
    for log in _LOGS:
        lime, dolomite = (table.named(rock).matrix[log] - quartz[log] for rock in ("limestone", "dolomite"))
        contrast = (values[log] - quartz[log]) * per_chance
        share = ((contrast - lime) / ((dolomite - lime) or 1)).clip(0, 1)
        values[log] -= chance * (lime + share * (dolomite - lime))
        values[log] += values["carbonate"] * (lime + _firm(share) * (dolomite - lime))
    typed, rock = context.parameters(PorosityParameters), context.product(PorousRock)
    if typed.matrix_density:
        values["density"] = np.full(rows, typed.matrix_density)
    if (
        rock
        and isinstance(typed.matrix, float)
        and round(typed.matrix * 1e6, 3) != MATRIX_SLOWNESS["sandstone"]
    ):
        values |= {"slowness": np.full(rows, typed.matrix), "density": np.full(rows, rock.grains)}
    return Matrix(**values)


def _possible(porosity: Floats) -> Floats:
    return replaced(porosity, (porosity <= _LEAST_POROSITY) | (porosity > MOST_POROSITY))


def read_logs(context: Context) -> Readings:
    nothing = in_single(np.full(len(context.depth), np.nan))
    logs = [context.log("density"), scaled_log(context, "neutron"), context.derived("DT_COR")]
    logs = [in_open_hole(context, log) for log in logs] + [context.derived("PHI_NC")]
    if all(log is None for log in logs):
        raise Missing("a density, sonic or neutron log")
    bulk, hydrogen, slowness, counts, volume, bad, origin = (
        in_single(nothing if log is None else log)
        for log in (*logs, *map(context.derived, ("VSH", "BADHOLE", "DT_FROM")))
    )
    table = edited_table(context.parameters(LithologyParameters).end_members)
    found = matrix_of(context, table)
    matrix, fluids = _matrix(context, found, table), context.parameters(PorosityParameters)
    volume = zero_if_missing(volume)
    # In carbonate, much of the gamma reading is uranium rather than clay.
    shale = volume * (1 - matrix.carbonate / 2)

    in_water = density_porosity(bulk, matrix.density, fluids.fluid_density)
    neutron = (hydrogen - matrix.neutron) / (1 - matrix.neutron)
    both = combined.neutron_density_porosity(in_water, neutron, matrix.carbonate * (1 - volume))
    fluid = fluids.fluid_density + matrix.gas * min(_GAS_DENSITY - fluids.fluid_density, 0)
    density = (matrix.density - bulk) / (matrix.density - fluid)

    # A rebuilt sonic only repeats the other logs, and one as slow as the fluid reads mud.
    measured = replaced(slowness, (origin == Origin.REBUILT) | (slowness <= 0) | (slowness >= fluids.fluid))
    sonic = combined.shaly_sonic_porosity(measured, matrix.slowness, fluids.fluid, shale, matrix.carbonate)
    sonic = _possible(sonic * (1 - matrix.gas * (1 - _SONIC_IN_GAS)))

    # Where a caliper shows the hole to be good, a light reading is the rock's own.
    unseen = np.isnan(bad) if context.source("caliper") else True
    washed_out = unseen & (np.fmin(both, density) - sonic > _WASHOUT_EXCESS)
    impossible = np.isfinite(bulk) & (np.isnan(_possible(density)) | washed_out)
    log_count = np.isfinite(bulk).astype(np.int8) + np.isfinite(hydrogen) + np.isfinite(measured)
    certain = (nothing if (confidence := context.derived("LITH_CONF")) is None else confidence) == 1
    # Porous sand mimics dirty salt on the density alone, and a washout mimics coal on all but the sonic.
    mimicked = (log_count == 1) & (bulk > _HEAVIEST_SALT) & (bulk < _LIGHTEST_ANHYDRITE)
    mimicked |= washed_out & (measured > _SLOWEST_SALT) & (measured < _FASTEST_COAL)
    return Readings(
        neutron_density=replaced(both.clip(-np.inf, MOST_POROSITY), impossible),
        density=replaced(density, impossible),
        sonic=sonic,
        neutron=_possible(combined.shaly_neutron_porosity(neutron, volume)),
        counts=_possible(counts),
        separation=neutron - in_water,
        shale=shale,
        non_porous=replaced(matrix.non_porous, mimicked & ~certain, 0),
        gas=matrix.gas,
        bad_hole=bad == 1,
        impossible=impossible,
        log_count=log_count,
        certain=certain,
        no_lithology=np.isnan(nothing if found is None else found.density),
    )
