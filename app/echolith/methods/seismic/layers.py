"""The log blocked into layers, and the reflections between them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from echolith.arrays import Floats, Indices, runs_of
from echolith.methods.borehole.open_hole import in_open_hole
from echolith.methods.seismic.reflection_quality import SPLICE
from echolith.methods.seismic.reflectivity import DENSITY_USED, GROUP, Acoustics, acoustics
from echolith.model.curve import Curve
from echolith.model.display.figure import Changes
from echolith.model.display.layout import BACKDROP, CurveStyle, Track
from echolith.model.display.marks import Mark
from echolith.model.sampling import gaps_after, sample_edges, typical_step
from echolith.physics.conditioning import gaps_filled
from echolith.physics.seismic.blocking import change_points, layer_means
from echolith.pipeline.context import Context
from echolith.pipeline.mouse import MouseTool, Pick
from echolith.pipeline.parameters import choice, quantity
from echolith.pipeline.rows import as_recipe, rows
from echolith.pipeline.step import Missing, Output, Step

MEASURED, DOUBTFUL, PREDICTED = "Layer RC", "Doubtful layer RC", "Predicted RC"
RC_LAYER = Output("RC_LAYER", "", "Reflection coefficient between layers, on the sample above the boundary")
TRACKS = (
    Track("Layer velocity", curves=(CurveStyle("VP", colour=BACKDROP), CurveStyle("VP_LAYER"))),
    Track("Layer density", curves=(CurveStyle("density", colour=BACKDROP), CurveStyle("RHO_LAYER"))),
    Track("Reflectors", curves=tuple(CurveStyle(name, width=3) for name in (MEASURED, DOUBTFUL, PREDICTED))),
)
# Weights that make a contrast in each stand-in count about as much as the velocity contrast it goes with.
_STAND_INS = {"resistivity": 0.28, "neutron_gamma": 0.7}
_SAME_BOUNDARY, _BRIDGED_GAP, _BESIDE_SPLICE = 0.5, 2.0, 0.75


@dataclass(frozen=True)
class BoundaryEdit:
    found: float | None = quantity("Found at", None, "m", (-1000, 15000), "Empty for a boundary of your own.")
    placed: float | None = quantity("Placed at", None, "m", (-1000, 15000), "Empty to take it away.")


@dataclass(frozen=True)
class LayerParameters:
    method: str = choice("Boundaries", ("change points", "horizons"), "Found in the logs, or your horizons.")
    detail: float = quantity("Detail", 0.5, "", (0, 1), "More detail keeps weaker and thinner layers.")
    thickness: float = quantity("Thinnest", 2, "m", (0.2, 100), "No layer found is thinner than this.")
    edits: tuple[BoundaryEdit, ...] = rows(
        "Edits",
        BoundaryEdit,
        "Drag a boundary, or right-click it to remove it.",
        advanced=True,
        of_one_well=True,
    )


@dataclass(frozen=True, eq=False)
class Layers:
    """`starts` are each layer's first row. `coefficients` and `doubts` belong to the layer's base."""

    starts: Indices
    tops: Floats
    bases: Floats
    weights: Floats
    velocity: Floats
    density: Floats
    coefficients: Floats
    doubts: tuple[str, ...]

    def means(self, values: Floats) -> Floats:
        return layer_means(values, self.weights, self.starts)

    def spread(self, by_layer: Floats) -> Floats:
        return np.repeat(by_layer, np.diff(self.starts, append=len(self.weights)))

    def at_bases(self, by_layer: Floats) -> Floats:
        values = np.full(len(self.weights), np.nan)
        values[self.starts[1:] - 1] = by_layer[:-1]
        return values


def _stretches(context: Context, rock: Acoustics | None) -> list[tuple[int, Floats]]:
    """The first row and the signal of each unbroken stretch: sonic with density, else a stand-in."""
    depth, found = context.depth, []
    logs = [(in_open_hole(context, context.log(role)), weight) for role, weight in _STAND_INS.items()]
    free = np.ones(len(depth), dtype=bool)
    for log, weight in [(rock.velocity if rock else None, 1.0), *logs]:
        if log is None:
            continue
        signal = gaps_filled(depth, weight * np.log(np.where(log > 0, log, np.nan)), _BRIDGED_GAP)
        usable = free & np.isfinite(signal) & ~np.append(gaps_after(depth), False)
        for start, end in zip(*runs_of(usable), strict=True):
            columns = [signal[start:end]]
            if rock and log is rock.velocity and (known := np.isfinite(rock.density[start:end])).any():
                along = depth[start:end]
                columns.append(np.interp(along, along[known], np.log(rock.density[start:end][known])))
            found.append((int(start), np.column_stack(columns)))
        free &= ~usable
    if not found:
        raise Missing("a sonic, resistivity or neutron-gamma log")
    return found


def _edited(edits: Sequence[BoundaryEdit], old: BoundaryEdit, depth: float | None = None) -> Changes:
    new = [] if depth is None and old.found is None else [BoundaryEdit(old.found, depth)]
    return {"layers.edits": as_recipe([*(edit for edit in edits if edit != old), *new])}


def _add_boundary(pick: Pick) -> Changes:
    return _edited(pick.parameters.edits, BoundaryEdit(), pick.end)


def _starts(context: Context, parameters: LayerParameters, rock: Acoustics | None, tops: Floats) -> Indices:
    depth, step, stretches = context.depth, typical_step(context.depth), _stretches(context, rock)
    if parameters.method == "horizons":
        context.leave_unused("detail", "thickness")
        found, fixed = [], [horizon.depth for horizon in context.horizons]
        if not fixed:
            context.warn(
                "There are no horizons yet.",
                code="no_horizons",
                action="Press H and click in a track, or choose another method.",
                controls=("layers.method",),
            )
    else:
        # In metres times squared contrast, so that the slider means the same at any sampling.
        penalty, fewest = 10 ** (1 - 4.5 * parameters.detail), max(round(parameters.thickness / step), 1)
        found = [
            round(float(tops[start + row]), 3)
            for start, signal in stretches
            for row in change_points(signal, penalty / step, fewest)
        ]
        fixed = []
    taken = [edit.found for edit in parameters.edits if edit.found is not None]
    boundaries = [(at, BoundaryEdit(at)) for at in found if all(abs(at - t) > _SAME_BOUNDARY for t in taken)]
    boundaries += [(edit.placed, edit) for edit in parameters.edits if edit.placed is not None]
    for at, edit in sorted(boundaries, key=lambda boundary: boundary[0]):
        change = partial(_edited, parameters.edits, edit)
        context.mark(
            Mark("line", at, None, "", ("VP_LAYER", "RHO_LAYER", PREDICTED), "#b9a7dc", change, change)
        )
    ends = [row for start, signal in stretches for row in (start, start + len(signal))]
    starts = np.unique([0, *ends, *np.searchsorted(depth, [*fixed, *(at for at, _ in boundaries)])])
    return np.asarray(starts[starts < len(depth)])


def _doubts(
    depth: Floats, rock: Acoustics, weights: Floats, starts: Indices, found: Floats
) -> tuple[str, ...]:
    """A reflection is doubtful if it lies at a splice, or if the sound samples don't give half of it."""
    words: list[list[str]] = [[] for _ in starts]
    for cause, touched in rock.doubts.causes.items():
        if cause == SPLICE:
            apart = np.abs(np.append(depth[starts[1:]], np.inf)[:, None] - depth[touched])
            doubtful = (apart <= _BESIDE_SPLICE).any(axis=1)
        else:
            slowness, density = (
                layer_means(np.where(touched, np.nan, log), weights, starts, 0.4)
                for log in (1 / rock.velocity, rock.density)
            )
            doubtful = ~(rock.reflections(1 / slowness, density) * found >= found**2 / 2)
        for layer in np.flatnonzero(doubtful & np.isfinite(found)):
            words[layer].append(cause)
    return tuple(map(", ".join, words))


def run(context: Context, parameters: LayerParameters) -> None:
    rock, depth = acoustics(context), context.depth
    tops, bases = sample_edges(depth)
    starts, weights = _starts(context, parameters, rock, tops), bases - tops
    velocity = density = coefficients = np.full(len(starts), np.nan)
    doubts = ("",) * len(starts)
    if rock:
        velocity = 1 / layer_means(1 / rock.velocity, weights, starts)
        density = layer_means(rock.density, weights, starts)
        coefficients = rock.reflections(velocity, density)
        coefficients[:-1][gaps_after(depth)[starts[1:] - 1]] = np.nan
        density, doubts = (
            rock.completed(velocity, density),
            _doubts(depth, rock, weights, starts, coefficients),
        )
    ends = bases[np.append(starts[1:], len(depth)) - 1]
    layers = Layers(starts, tops[starts], ends, weights, velocity, density, coefficients, doubts)
    doubtful = np.array([bool(doubt) for doubt in doubts])
    context.publish(layers)
    context.put("VP_LAYER", layers.spread(velocity))
    context.put("RHO_LAYER", layers.spread(density))
    context.put("RC_LAYER", layers.at_bases(coefficients))
    context.put("RC_LAYER_DOUBT", layers.at_bases(np.where(np.isnan(coefficients), np.nan, doubtful)))
    for name, own in ((MEASURED, ~doubtful), (DOUBTFUL, doubtful)):
        context.show(Curve(name, "", depth, layers.at_bases(np.where(own, coefficients, np.nan))))
    context.offer_tracks(*TRACKS)
    context.note(
        f"{len(starts)} layers; {doubtful.sum()} of their reflections are doubtful.",
        code="count",
        where=layers.at_bases(doubtful.astype(float)) == 1,
    )


STEP = Step(
    "layers",
    "Layers",
    GROUP,
    run,
    LayerParameters,
    inputs=("CASED", *_STAND_INS, DENSITY_USED),
    outputs=(
        Output("VP_LAYER", "m/s", "Layer velocity"),
        Output("RHO_LAYER", "g/cm3", "Layer density"),
        RC_LAYER,
        Output("RC_LAYER_DOUBT", "", "RC_LAYER may come from a washout, a skip or a splice", discrete=True),
    ),
    equation="VP_LAYER = thickness/sum(slowness*step); boundaries are change points of ln VP and ln RHO",
    assumptions="Layers are uniform. Where there is no sonic, resistivity or neutron-gamma gives the "
    "boundaries.",
    enabled=False,
    tools=(MouseTool("Add boundary", "Click in a track where a layer should start", "click", _add_boundary),),
    reports=("Reflectors",),
    by_zone=False,
)
