"""What the steps that work on runs share: matching their curves, and relating each run to a reference."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from echolith.arrays import Floats
from echolith.methods.editing.limits import FINEST_STEP
from echolith.model.curve import Curve
from echolith.model.roles import plain_mnemonic
from echolith.model.runs import SHOE_ITEMS, plain_name
from echolith.model.sampling import resample, typical_step
from echolith.model.unit_system import UnitSystem
from echolith.model.units import quantity_of
from echolith.model.well import Well
from echolith.pipeline.context import Context
from echolith.pipeline.step import Missing

T = TypeVar("T")
GROUP = "Runs and edits"
_MOST_LISTED = 40


def need_runs(context: Context, *named: str) -> Well:
    """The well, if it has several runs. Warns of names that are none of them."""
    if len(context.well.runs) < 2:
        context.hide()
        raise Missing("several runs: use File > Add run")
    labels = [run.label for run in context.well.runs]
    for name in sorted(set(named) - {"", *labels}):
        context.warn(
            f"There is no run {name}; the runs are {', '.join(labels)}.",
            code="no_run",
            action="Name one of these runs, or remove the setting.",
        )
    return context.well


def named_curves(context: Context, sources: Iterable[str]) -> list[Curve]:
    """The logs with these roles or names. Warns of those that the well lacks."""
    found = {source: context.well.find(source) for source in sources}
    if lacking := [source for source, curve in found.items() if curve is None]:
        context.warn(
            f"This well has no input curve {', '.join(lacking)}.",
            code="no_curve",
            action="Choose other logs for this step.",
        )
    return list(dict.fromkeys(filter(None, found.values())))


def depth_text(well: Well, *metres: float) -> str:
    units = UnitSystem.of(well)
    return (
        "–".join(f"{units.to_depth(depth):.2f}".rstrip("0").rstrip(".") for depth in metres)
        + f" {units.depth}"
    )


def depth_list(well: Well, depths: Sequence[float] | Floats) -> str:
    units = UnitSystem.of(well)
    listed = ", ".join(f"{round(units.to_depth(depth), 1):g}" for depth in depths[:_MOST_LISTED])
    more = f" and {len(depths) - _MOST_LISTED} more" if len(depths) > _MOST_LISTED else ""
    return f"{listed} {units.depth}{more}"


def matched_curves(well: Well) -> dict[str, list[Curve]]:
    """The same log from each run that has it: by role, else by name and kind of unit."""
    groups: dict[str, list[Curve]] = {}
    for curve in well.curves:
        if curve.extent:
            key = curve.role or f"{plain_mnemonic(plain_name(curve))} {quantity_of(curve.unit) or curve.unit}"
            clash = any(known.run == curve.run for known in groups.get(key, ()))
            groups.setdefault(f"{key} {curve.name}" if clash else key, []).append(curve)
    return groups


def extent_of(*curves: Curve) -> tuple[float, float]:
    tops, bases = zip(*(curve.extent or (curve.depth[0], curve.depth[-1]) for curve in curves), strict=True)
    return min(tops), max(bases)


def length_of(*curves: Curve) -> float:
    top, base = extent_of(*curves)
    return base - top


def shoe_of(well: Well, label: str) -> float:
    """The depth above which a run was logged through casing, if its header says."""
    run = well.of_run(next(run for run in well.runs if run.label == label))
    stated = run.header_quantity("m", *SHOE_ITEMS)
    return stated[0] if stated and run.curves and stated[0] < extent_of(*run.curves)[1] else -np.inf


def overlap_grid(one: Sequence[Curve], other: Sequence[Curve], margin: float = 0.0) -> Floats:
    """Even depths at the finer step, where both sets of curves were logged."""
    (top, base), (other_top, other_base) = extent_of(*one), extent_of(*other)
    step = max(min(typical_step(curve.depth) for curve in (*one, *other)), FINEST_STEP)
    return np.arange(max(top, other_top) - margin, min(base, other_base) + margin + step / 2, step)


def comparable(curve: Curve, depth: Floats) -> Floats:
    """A log at these depths, for comparing. Resistivities span decades, so they count by their logarithm."""
    values = resample(curve.depth, curve.usable, depth)
    return np.log(np.where(values > 0, values, np.nan)) if curve.unit == "ohm.m" else values


def related_to(
    root: str, links: Mapping[tuple[str, str], T], identity: T, then: Callable[[T, T], T]
) -> dict[str, T]:
    """What takes each run to the root, by the earliest links. A link takes its first run to its second."""
    found = {root: identity}
    while link := next((pair for pair in links if pair[1] in found and pair[0] not in found), None):
        found[link[0]] = then(links[link], found[link[1]])
    return found
