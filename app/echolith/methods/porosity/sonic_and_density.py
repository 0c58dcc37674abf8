"""Sonic and density porosity."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Flags, Floats, replaced
from echolith.methods.borehole.hole import BoreholeParameters, header_shoe
from echolith.methods.borehole.open_hole import in_open_hole
from echolith.methods.borehole.seabed import Seabed
from echolith.methods.lithology.classify import LithologyParameters
from echolith.methods.lithology.matrix import MATRIX_INPUTS
from echolith.methods.lithology.rocks import edited_table
from echolith.methods.porosity.validity import Invalid, not_porous, put_valid
from echolith.model.lithology import rock_name
from echolith.physics.borehole.casing import free_pipe
from echolith.physics.lithology.shale_lines import PURE_SHALE, finite_median, shale_trend
from echolith.physics.porosity.single_log import (
    density_porosity,
    raymer_porosity,
    without_shale,
    wyllie_porosity,
)
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO, choice, quantity
from echolith.pipeline.running.window import Window
from echolith.pipeline.step import Missing, Output, Step

# In µs/m and g/cm³. Halite's density is what the log reads, which is less than the true one.
MATRIX_SLOWNESS = {"sandstone": 182, "limestone": 156, "dolomite": 143, "anhydrite": 164, "halite": 220}
MATRIX_DENSITY = {"sandstone": 2.65, "limestone": 2.71, "dolomite": 2.87, "anhydrite": 2.98, "halite": 2.04}
ISTEBNA, BY_LITHOLOGY = "istebna (local)", "lithology"
# Dispersed clay sits in the pores and reads like their fluid.
SHALE_SLOWNESS = {"laminated": 280, "dispersed": 620, ISTEBNA: 330}
_COMPACTED_SHALE = 328e-6  # s/m; 100 µs/ft
_LOOSE_SHALE = 1.3 * _COMPACTED_SHALE  # beside slower shale, Wyllie's porosity is a third too high or more
_IN_LOOSE_ROCK = "in loose rock, beyond the range of its equation without a compaction factor"
_TREND_SAMPLES = 2000  # plenty for the median of a line that bends only every 100 m
_LOOSEST_PACKING = 0.476  # v/v; of equal spheres. Grains that hold more carry no sound as a frame


@dataclass(frozen=True, eq=False)
class PorousRock:
    """The end members in force, in SI. They are arrays where they follow the lithology."""

    matrix: Floats | float
    fluid: float
    grains: Floats | float
    fluid_density: float

    def on_window(self, window: Window) -> "PorousRock":
        matrix, grains = (
            v[window.rows] if isinstance(v, np.ndarray) else v for v in (self.matrix, self.grains)
        )
        return replace(self, matrix=matrix, grains=grains)


@dataclass(frozen=True)
class PorosityParameters:
    matrix: float | str = quantity(
        "Matrix",
        "sandstone",
        "us/m",
        (120, 300),
        "Slowness of the grains; lithology takes each class's own. Or drag the red line on a sonic "
        "crossplot.",
        presets=MATRIX_SLOWNESS | {ISTEBNA: 161},
        words=(BY_LITHOLOGY,),
    )
    fluid: float = quantity("Fluid", 620, "us/m", (400, 900), "Slowness of the pore fluid.")
    shale: float | None = quantity(
        "Shale",
        None,
        "us/m",
        (150, 700),
        "Slowness of pure shale. On auto: of the nearest.",
        presets=SHALE_SLOWNESS,
    )
    equation: str = choice(
        "Equation",
        ("wyllie", "raymer"),
        "The one that PHIS_SH uses. Raymer-Hunt-Gardner needs no compaction factor.",
        advanced=True,
    )
    compaction: float | str = quantity(
        "Compaction",
        1,
        "",
        (1, 2.5),
        "Divides Wyllie porosity in loose rock. Shale: its slowness over 100 µs/ft.",
        words=("shale",),
        advanced=True,
    )
    matrix_density: float | None = quantity(
        "Grain density",
        None,
        "g/cm3",
        (1.8, 3.5),
        "On auto: that of the matrix rock, else sandstone's or limestone's, whichever is nearer in slowness.",
        presets=MATRIX_DENSITY,
    )
    fluid_density: float = quantity(
        "Fluid density", 1.0, "g/cm3", (0.1, 1.5), "Density of the pore fluid.", advanced=True
    )
    through_casing: str = choice(
        "Through casing",
        (AUTO, "cemented", "never"),
        "Sonic porosity in casing where the log doesn't read steel. On auto: unless you set the shoe.",
        advanced=True,
    )


def run(context: Context, parameters: PorosityParameters) -> None:
    slowness = _rock_slowness(context, parameters.through_casing)
    density = in_open_hole(context, context.log("density"))
    if slowness is None and density is None:
        raise Missing("a sonic or a density log")
    matrix = _by_class(context, "slowness") if isinstance(parameters.matrix, str) else parameters.matrix
    fluid, grains = parameters.fluid, parameters.matrix_density or _matrix_density(context, parameters.matrix)
    context.publish(PorousRock(matrix, fluid, grains, parameters.fluid_density))
    if density is not None:
        context.put("PHID", density_porosity(density, grains, parameters.fluid_density))
    else:
        context.leave_unused("matrix_density", "fluid_density")
    if slowness is None:
        context.leave_unused("fluid", "shale", "equation", "compaction")
        context.note("No sonic log, so there is only density porosity.", code="no_sonic")
        return
    shale_volume = context.derived("VSH")
    shale: Floats | float | None = parameters.shale
    if shale_volume is not None:
        shale = parameters.shale or _shale_slowness(context, parameters.through_casing, float(np.min(matrix)))
    elif not isinstance(parameters.compaction, str):
        context.leave_unused("shale", "equation")
    compaction = _compaction(context, parameters.compaction, shale)
    context.put("PHIS", porosity := wyllie_porosity(slowness, matrix, fluid) / compaction)
    context.put("PHIS_RHG", raymer_porosity(slowness, matrix, fluid))
    if shale_volume is not None and shale is not None:
        clean, raymer = without_shale(slowness, shale_volume, matrix, shale), parameters.equation == "raymer"
        clean = np.maximum(clean, matrix)
        shaly = (
            raymer_porosity(clean, matrix, fluid)
            if raymer
            else wyllie_porosity(clean, matrix, fluid) / compaction
        )
        loose = shaly > _LOOSEST_PACKING
        if parameters.shale is None and parameters.compaction == 1 and not raymer:
            loose |= (shale > _LOOSE_SHALE) & (slowness > _COMPACTED_SHALE)
        faults = not_porous(context), Invalid(loose, "loose_rock", _IN_LOOSE_ROCK)
        typed = "" if parameters.shale is None else "porosity.shale"
        put_valid(context, "PHIS_SH", np.clip(shaly, 0, 1), *faults, typed=typed)
    if known := np.count_nonzero(np.isfinite(porosity)):
        faster = np.count_nonzero(porosity < 0) / known
        if faster >= 0.01:
            context.note(
                f"{faster:.0%} of the rock is faster than this matrix, so its PHIS is negative.",
                code="faster_than_matrix",
                where=porosity < 0,
            )
        elif not isinstance(parameters.matrix, str):
            context.note("One matrix is assumed; almost no rock is faster than it.", code="one_matrix")


def _compaction(context: Context, given: float | str, shale: Floats | float | None) -> Floats | float:
    if not isinstance(given, str):
        return given
    factor = np.maximum((0.0 if shale is None else shale) / _COMPACTED_SHALE, 1.0)
    span = " to ".join(dict.fromkeys(f"{end:.2f}" for end in (np.min(factor), np.max(factor))))
    context.note(f"The compaction factor is {span}.", code="compaction")
    return factor


def _rock_slowness(context: Context, rule: str) -> Floats | None:
    """The sonic log where it reads rock: in open hole, and through cemented casing if that is allowed."""
    slowness, cased = context.derived("DT_COR"), context.derived("CASED")
    if slowness is None or cased is None or np.isnan(slowness[cased == 1]).all():
        context.leave_unused("through_casing")
        return slowness
    if rule == AUTO:
        if context.parameters(BoreholeParameters).casing_shoe is not None:
            rule, source = "never", "you"
        else:
            stated = header_shoe(context.well)
            from_header = stated is not None and stated[0] <= context.depth[-1]
            rule, source = ("cemented", "the header") if from_header else ("never", "the logs")
        context.estimate("through_casing", rule, f"the casing shoe was given by {source}")
    if rule == "never":
        return in_open_hole(context, slowness)
    rows = np.flatnonzero(cased == 1)
    rock = slowness.copy()
    rock[rows[free_pipe(context.depth[rows], slowness[rows])]] = np.nan
    if seabed := context.product(Seabed):
        rock[context.depth < seabed.depth] = np.nan
    if count := np.count_nonzero(np.isfinite(rock[rows])):
        context.warn(
            f"PHIS is given for {count} samples above the casing shoe, where the sonic doesn't read steel. "
            "It holds only if the cement is good.",
            code="through_casing",
            where=np.isfinite(rock) & (cased == 1),
            action="Check the cement bond, or set porosity through casing to never.",
            controls=("porosity.through_casing", "borehole.casing_shoe"),
        )
    return rock


def _by_class(context: Context, log: str) -> Floats:
    """Each sample's own matrix value. Unknown rock is taken as sandstone."""
    codes, table = (
        context.need_derived("LITH", "a lithology, for the matrix"),
        edited_table(context.parameters(LithologyParameters).end_members),
    )
    values = np.full(len(codes), table.named("sandstone").matrix[log])
    matrices = {rock.name: rock.matrix[log] for rock in table.rocks}
    for lithology in context.legend:
        values[codes == lithology.code] = matrices.get(rock_name(lithology), matrices["sandstone"])
    return values


def _matrix_density(context: Context, slowness: float | str) -> Floats | float:
    if isinstance(slowness, str):
        return _by_class(context, "density")
    matrix = slowness

    def distance(rock: str) -> float:
        return abs(MATRIX_SLOWNESS[rock] - matrix * 1e6)

    rock = min(MATRIX_SLOWNESS, key=distance)
    # Fast sandstones have anhydrite's slowness, so only a preset's own value may stand for a rarer rock.
    if distance(rock) > 1:
        rock = min(("sandstone", "limestone"), key=distance)
    context.estimate("matrix_density", MATRIX_DENSITY[rock] * 1000, f"{rock}, to match the matrix slowness")
    return MATRIX_DENSITY[rock] * 1000


def level_in_shale(log: Floats, shale_volume: Floats) -> float | None:
    readings = log[(shale_volume >= PURE_SHALE) & np.isfinite(log)]
    return float(np.median(readings)) if len(readings) else None


def nearest_shale(context: Context, log: Floats | None, solid: Flags) -> tuple[Floats, float] | None:
    """What the nearest shale reads on a log, and the median of that. `solid` rock is not shale."""
    if log is None or (volume := context.derived("VSH")) is None:
        return None
    trend = shale_trend(context.depth, replaced(log, solid), volume)
    if trend is None:
        return None
    logged = trend[np.isfinite(log)]
    return trend, finite_median(logged[:: len(logged) // _TREND_SAMPLES + 1])


def follow_shale(context: Context, name: str, trend: Floats, median: float) -> Floats:
    varies = "it follows the nearest shale, and this is its median"
    context.estimate(name, median, varies if np.ptp(trend) else "median in pure shale")
    return context.cut(trend)


def _slowness_in_shale(context: Context, through_casing: str) -> tuple[Floats, float] | None:
    return nearest_shale(context, _rock_slowness(context, through_casing), not_porous(context).rows)


def _shale_slowness(context: Context, through_casing: str, matrix: float) -> Floats | float:
    if (found := context.overall(_slowness_in_shale, through_casing)) and found[1] > matrix:
        return np.maximum(follow_shale(context, "shale", *found), matrix)
    laminated = SHALE_SLOWNESS["laminated"] * 1e-6
    context.estimate("shale", laminated, "typical of laminated shale; the log shows no pure shale")
    return laminated


STEP = Step(
    "porosity",
    "Porosity",
    "Shale and porosity",
    run,
    PorosityParameters,
    inputs=("DT_COR", "VSH", "CASED", *MATRIX_INPUTS, "density"),
    outputs=(
        Output("PHIS", "v/v", "Sonic porosity (Wyllie)"),
        Output("PHIS_SH", "v/v", "Sonic porosity less shale"),
        Output("PHIS_RHG", "v/v", "Sonic porosity (Raymer-Hunt-Gardner)"),
        Output("PHID", "v/v", "Density porosity"),
    ),
    equation="PHIS = (DT - DTma)/(DTf - DTma)/compaction; PHIS_SH: the same of DT - Vsh*(DTsh - DTma); "
    "PHIS_RHG: V = (1 - PHI)^2*Vma + PHI*Vf; "
    "PHID = (RHOma - RHOb)/(RHOma - RHOf)",
    assumptions="Compacted, liquid-filled rock of one matrix. Where rock changes, set it by zone.",
    local=True,
)
