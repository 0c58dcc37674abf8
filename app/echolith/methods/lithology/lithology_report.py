"""Why the depth under the cursor got its class."""

import numpy as np

from echolith.methods.lithology.classify import ByVelocity
from echolith.methods.lithology.drawn import Drawn
from echolith.methods.lithology.learned import Odds
from echolith.methods.lithology.reasoning import Reasoning
from echolith.model.sampling import nearest_row
from echolith.pipeline.report import Part, Report, Subject
from echolith.pipeline.step import Missing


def _verdict(subject: Subject, found: object, row: int) -> str:
    if isinstance(found, Reasoning):
        return found.explain(row)
    if isinstance(found, Odds) and np.isfinite(odds := found.probabilities[:, row]).all():
        ranked = (f"{found.model.classes[n].name} {odds[n]:.0%}" for n in np.argsort(-odds)[:3])
        overruled = found.by_physics is not None and found.by_physics[row]
        first = "The physical classifier finds a rock that the model has hardly seen.\n" if overruled else ""
        return f"{first}The model gives {', then '.join(ranked)}.\n{found.model.summary}"
    if isinstance(found, ByVelocity) and np.isfinite(velocity := found.velocity[row]):
        nearest = sorted(found.ranges, key=lambda own: max(own.low - velocity, velocity - own.high))[:2]
        spans = (
            f"{own.rock}, {subject.units.text(own.low, 'm/s')} to {subject.units.text(own.high, 'm/s')}"
            for own in nearest
        )
        return f"Velocity {subject.units.text(velocity, 'm/s')}. Ranges: {'; then '.join(spans)}."
    return "There is no log to go by at this depth."


def explanation(subject: Subject) -> str:
    result, depth = subject.result, subject.cursor
    if depth is None or (row := nearest_row(result.well.depth, depth)) is None:
        raise Missing("a depth: move the mouse over the tracks")
    zone = result.zone_at(depth)
    lines = [f"At {subject.units.text(depth, 'm')}"]
    outcomes = (result.outcome(step, zone) for step in ("drawn_late", "drawn"))
    if drawing := next((outcome for outcome in outcomes if isinstance(outcome.product, Drawn)), None):
        by = int(drawing.product.by[row - drawing.first_row])
        lines += [f"{drawing.product.reasons[by]} Without that:"] if by >= 0 else []
    classes = result.outcome("lithology", zone)
    return "\n".join([*lines, _verdict(subject, classes.product, row - classes.first_row)])


def _why(subject: Subject) -> list[Part]:
    return [explanation(subject)]


REPORTS = (Report("Why this class", _why, follows_cursor=True),)
