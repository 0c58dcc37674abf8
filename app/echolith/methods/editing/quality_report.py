"""How far a well's logs can be trusted."""

from collections.abc import Iterator

import numpy as np

from echolith.arrays import Flags, Floats, runs_of
from echolith.methods.editing.disqualify import DisqualifyParameters
from echolith.methods.editing.splice import Composite
from echolith.model.display.table import Cell, Table
from echolith.model.runs import plain_name
from echolith.model.sampling import gaps_after, sample_edges
from echolith.physics.conditioning import flat_lines
from echolith.pipeline.report import Part, Report, Subject, heading
from echolith.pipeline.result import Result

# Top, base, curve and what is wrong.
Defect = tuple[float, float, str, str]
_FLAGS = {"BADHOLE": "Bad hole", "SKIP": "Cycle skip or spike", "CASED": "Cased"}
_FLAT, _TOGETHER = 3.0, 1.0
_STEADY_BY_NATURE = (None, "bit_size", "casing", "inclination", "temperature", "mud_resistivity")


def _intervals(depth: Floats, flags: Flags) -> Iterator[tuple[float, float]]:
    """Flagged stretches, with those that nearly touch taken together."""
    starts, ends = runs_of(flags)
    tops, bases = depth[starts], depth[ends - 1]
    apart = tops[1:] - bases[:-1] > _TOGETHER
    if len(tops):
        yield from zip(tops[np.append(True, apart)], bases[np.append(apart, True)], strict=True)


def defects(result: Result) -> Iterator[Defect]:
    for name, words in _FLAGS.items():
        if name in result.si:
            yield from ((*span, name, words) for span in _intervals(result.well.depth, result.si[name] == 1))
    for curve in result.well.curves:
        if curve.role in _STEADY_BY_NATURE or not curve.extent:
            continue
        inside = (curve.depth >= curve.extent[0]) & (curve.depth <= curve.extent[1])
        for words, flags in (
            ("Impossible values", curve.impossible),
            ("Flat line", flat_lines(curve.depth, curve.values, _FLAT)),
            ("Gap", inside & np.isnan(curve.values)),
        ):
            yield from ((*span, curve.name, words) for span in _intervals(curve.depth, flags))
    depth = result.well.depth
    yield from ((depth[row], depth[row + 1], "all", "Gap") for row in np.flatnonzero(gaps_after(depth)))
    for place, name, problem in (result.product(Composite) or Composite()).problems:
        yield place, place, name, problem.words[0].upper() + problem.words[1:]
    for interval in (result.product(DisqualifyParameters) or DisqualifyParameters()).intervals:
        yield *interval.span, ", ".join(interval.curves) or "all", f"Disqualified: {interval.reason}"


def _coverage(subject: Subject) -> Table:
    source, units = subject.result.source, subject.units
    rows: list[list[Cell]] = []
    for curve in source.curves:
        tops, bases = sample_edges(curve.depth)
        logged = float((bases - tops)[np.isfinite(curve.values) & ~curve.impossible].sum())
        span = [units.to_depth(depth) for depth in curve.extent or (np.nan, np.nan)]
        share = min(100 * logged / max(float(np.ptp(source.depth)), logged, 1e-9), 100)
        rows.append([plain_name(curve), *([curve.run] if source.runs else []), *span, round(share, 1)])
    headings = (
        "Curve",
        *["Run"] * bool(source.runs),
        heading("Top", units.depth),
        heading("Base", units.depth),
        "Of the well [%]",
    )
    return Table(
        "Coverage", headings, rows, [curve.extent[0] if curve.extent else None for curve in source.curves]
    )


def _quality(subject: Subject) -> list[Part]:
    found, units = sorted(defects(subject.result)), subject.units
    rows: list[list[Cell]] = [
        [units.to_depth(top), units.to_depth(base), name, words] for top, base, name, words in found
    ]
    headings = heading("Top", units.depth), heading("Base", units.depth), "Curve", "Finding"
    kinds, counts = np.unique(
        [words.partition(":")[0].partition(" of ")[0].partition(",")[0] for *_, words in found],
        return_counts=True,
    )
    summary = "; ".join(f"{kind}: {count}" for kind, count in zip(kinds, counts, strict=True))
    caption = f"{summary}. Click a line to go to its depth." if found else "Nothing was found wrong."
    return [caption, _coverage(subject), Table("Findings", headings, rows, [defect[0] for defect in found])]


REPORTS = (Report("Quality", _quality),)
