"""The fractions of up to three minerals, shale and pores."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from echolith.arrays import Floats
from echolith.methods.borehole.open_hole import in_open_hole
from echolith.methods.lithology.classify import LithologyParameters
from echolith.methods.lithology.neutron_scale import NEUTRON_INPUTS, scaled_log
from echolith.methods.lithology.rocks import edited_table
from echolith.model.curve import Curve
from echolith.model.display.layout import CurveStyle, Track
from echolith.model.lithology import built_in_lithologies
from echolith.physics.lithology.mixing import fractions, uncertainty
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import choice, quantity, switch
from echolith.pipeline.step import Missing, Output, Step

_ROCKS = {"quartz": "sandstone", "calcite": "limestone"} | {
    n: n for n in ("dolomite", "anhydrite", "gypsum", "halite", "coal")
}
_NONE = "none"
# Each log's error in good hole, in SI.
_ERRORS = {"slowness": 8e-6, "density": 20.0, "neutron": 0.015, "shale volume": 0.05, "absorption": 1.0}
_VAGUE, _BARITE = 0.3, 6.0


def _mineral(label: str, first: str) -> Any:
    options = tuple(dict.fromkeys((first, *_ROCKS, _NONE)))
    return choice(label, options, "Its response is the lithology step's end member.")


@dataclass(frozen=True)
class MineralParameters:
    first: str = _mineral("Mineral 1", "quartz")
    second: str = _mineral("Mineral 2", "calcite")
    third: str = _mineral("Mineral 3", _NONE)
    shale: bool = switch("With shale", True, "Shale volume then counts as one more log.")
    photoelectric: bool = switch("Use PEF", False, "It separates the minerals well, but barite spoils it.")
    shale_slowness: float = quantity(
        "Shale slowness", 300, "us/m", (180, 650), "Of wet shale.", advanced=True
    )
    shale_density: float = quantity(
        "Shale density", 2.45, "g/cm3", (1.8, 2.9), "Of wet shale.", advanced=True
    )
    shale_neutron: float = quantity("Shale neutron", 0.35, "v/v", (0, 0.7), "Of wet shale.", advanced=True)


def _components(context: Context, parameters: MineralParameters) -> dict[str, dict[str, float]]:
    table = edited_table(context.parameters(LithologyParameters).end_members)
    chosen = (name for name in (parameters.first, parameters.second, parameters.third) if name != _NONE)
    components = {name: dict(table.named(_ROCKS[name]).matrix) for name in chosen}
    if not components:
        raise Missing("at least one mineral", ask=("minerals.first",))
    if parameters.shale:
        wet = {"slowness": parameters.shale_slowness, "density": parameters.shale_density}
        components["shale"] = {**table.clay, **wet, "neutron": parameters.shale_neutron, "shale volume": 1.0}
    return components | {"pores": dict(table.water)}


def _logs(context: Context, parameters: MineralParameters) -> dict[str, Floats]:
    density, factor = context.log("density"), context.log("photoelectric")
    logs = {
        "slowness": context.derived("DT_COR"),
        "density": density,
        "neutron": scaled_log(context, "neutron"),
        "shale volume": context.derived("VSH") if parameters.shale else None,
    }
    if parameters.photoelectric and factor is not None and density is not None:
        logs["absorption"] = np.where(factor < _BARITE, factor * density / 1e3, np.nan)
    return {name: own for name, log in logs.items() if (own := in_open_hole(context, log)) is not None}


def _show(context: Context, names: list[str], shares: Floats) -> None:
    colours = {rock.name: rock.colour for rock in built_in_lithologies()} | {"pores": "#e8f4ff"}
    styles: list[CurveStyle] = []
    for name, total in zip(names, np.cumsum(shares, axis=0), strict=True):
        context.show(Curve(label := f"+ {name}", "", context.depth, total, description="Cumulative fraction"))
        before, fill = styles[-1].source if styles else "left", colours[_ROCKS.get(name, name)]
        styles.append(CurveStyle(label, 0, 1, wrap=False, colour=fill, fill_to=before, fill_right=fill))
    misfit = Track("Misfit", width=0.5, curves=(CurveStyle("MIN_MISFIT", 0, 5, wrap=False),))
    context.offer_tracks(Track("Minerals", width=1.3, curves=tuple(styles)), misfit)


def run(context: Context, parameters: MineralParameters) -> None:
    components, logs = _components(context, parameters), _logs(context, parameters)
    if not logs:
        raise Missing("a sonic, density or neutron log")
    readings = np.array([log / _ERRORS[name] for name, log in logs.items()])
    responses = np.array(
        [[part.get(name, 0.0) / _ERRORS[name] for part in components.values()] for name in logs]
    )
    patterns = 2 ** np.arange(len(logs)) @ np.isfinite(readings)
    shares, misfit = np.full((len(components), len(patterns)), np.nan), np.full(len(patterns), np.nan)
    errors = np.full(len(patterns), np.nan)
    for pattern in np.unique(patterns[patterns > 0]):
        rows = patterns == pattern
        present = np.isfinite(readings[:, rows.argmax()])
        errors[rows] = error = uncertainty(responses[present])
        if np.isfinite(error):
            shares[:, rows], misfit[rows] = fractions(readings[np.ix_(present, rows)], responses[present])
    if not np.isfinite(errors).any():
        raise Missing(
            f"more logs or fewer minerals: {', '.join(logs)} can't determine {', '.join(components)}",
            ask=("minerals.third",),
        )
    typical = float(np.median(errors[np.isfinite(errors)]))
    moved = f"Ordinary log errors move a fraction by about {typical:.2f}"
    if typical > _VAGUE:
        context.warn(
            f"{moved}, so the logs hardly determine this set.",
            code="poorly_determined",
            where=np.isfinite(errors) & (errors > _VAGUE),
            action="Choose fewer minerals, or ones that the logs tell apart.",
            controls=("minerals.first", "minerals.second", "minerals.third"),
        )
    else:
        context.note(f"{moved}.", code="uncertainty")
    if count := np.isinf(errors).sum():
        context.note(
            f"{count} samples have too few logs for this set, and are left missing.",
            code="too_few_logs",
            where=np.isinf(errors),
        )
    for name, share in zip(components, shares, strict=True):
        context.put("PHI_MIN" if name == "pores" else f"V_{name.upper()}", share)
    context.put("MIN_MISFIT", misfit)
    _show(context, list(components), shares)


STEP = Step(
    "minerals",
    "Mineral fractions",
    "Lithology",
    run,
    MineralParameters,
    inputs=("DT_COR", "density", *NEUTRON_INPUTS, "photoelectric", "VSH", "CASED"),
    outputs=(
        *(Output(f"V_{name.upper()}", "v/v", f"Fraction of {name}") for name in (*_ROCKS, "shale")),
        Output("PHI_MIN", "v/v", "Porosity from the mineral solution"),
        Output("MIN_MISFIT", "", "RMS misfit of the mineral solution, in log errors"),
    ),
    equation="log = sum(fraction*response), with every fraction >= 0 and their sum 1, by least squares",
    assumptions="Only the chosen minerals are present, the pores hold water, and every log mixes linearly.",
    enabled=False,
    local=True,
)
