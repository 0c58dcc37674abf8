"""The bit size along the well, from its curve, the header or the caliper."""

import numpy as np

from echolith.arrays import Floats
from echolith.model.well import Well
from echolith.physics.borehole.hole import INCH, hole_sections
from echolith.pipeline.context import Context
from echolith.pipeline.remembered import Remembered

BIT_SIZES = (50, 1000)  # mm
_BIT_ITEMS = ("BS", "BIT", "BITSIZE", "BS1")

Sections = list[tuple[float, float]]
_sections = Remembered[Sections]()


def estimated_bit_size(context: Context, shoe: float | None) -> Floats | None:
    logged, caliper = context.log("bit_size"), context.log("caliper")
    if logged is not None and len(known := np.flatnonzero(np.isfinite(logged))):
        context.estimate("bit_size", float(logged[known[-1]]), "the bit size curve, at its deepest")
        # A bit holds until the next one, so the curve is carried through its gaps.
        return logged[np.maximum.accumulate(np.where(np.isfinite(logged), np.arange(len(logged)), known[0]))]
    listed_sections = _header_sections(context.well)
    if len({size for _, size in listed_sections}) > 1:
        context.estimate("bit_size", listed_sections[-1][1], "the header's bits by depth, at the deepest")
        return by_depth(context, listed_sections)
    header = context.well.header_quantity("mm", *_BIT_ITEMS)
    stated = header[0] if header and BIT_SIZES[0] <= header[0] * 1000 <= BIT_SIZES[1] else None
    sections = _hole_sections(context, caliper, shoe, stated) or ([(0.0, stated)] if stated else [])
    if not sections:
        return None
    sizes = np.array([size for _, size in sections])
    if header and (sizes == stated).all():
        reason = f"{header[1]} in the header"
    else:
        listed = ", then ".join(f"{size * 1000:.0f} mm ({size / INCH:.4g} in)" for size in sizes)
        reason = f"standard {'sizes' if len(sizes) > 1 else 'size'} that the caliper fits: {listed}"
        if header and stated not in sizes:
            context.warn(
                f"The caliper contradicts {header[1]} in the header, so the bit size is estimated.",
                code="bit_size_contradicted",
                action="Compare BIT with the caliper, and set the bit size if it is wrong.",
                controls=("borehole.bit_size", "borehole.sections"),
            )
    context.estimate("bit_size", float(sizes[-1]), reason)
    return by_depth(context, sections)


def by_depth(context: Context, sections: Sections) -> Floats:
    tops, sizes = np.array(sections).T
    return np.repeat(sizes, np.diff([0, *np.searchsorted(context.depth, tops[1:]), len(context.depth)]))


def _header_sections(well: Well) -> Sections:
    """Each run's bit holds down to that run's base; in one file, BS1 holds down to BSD1 and so on."""
    if well.runs:
        pairs = [
            (run.base, bit[0])
            for run in well.runs
            if (bit := well.of_run(run).header_quantity("mm", *_BIT_ITEMS))
        ]
    else:
        listed = [
            (well.header_quantity("mm", f"BS{n}"), well.header_quantity("m", f"BSD{n}")) for n in range(1, 6)
        ]
        pairs = [(base[0], size[0]) for size, base in listed if size and base]
    pairs = sorted(pair for pair in pairs if BIT_SIZES[0] <= pair[1] * 1000 <= BIT_SIZES[1])
    return [(top, size) for top, (_, size) in zip([0.0, *(base for base, _ in pairs)], pairs, strict=False)]


def _hole_sections(
    context: Context, caliper: Floats | None, shoe: float | None, stated: float | None
) -> Sections:
    if caliper is None:
        return []
    known = np.isfinite(caliper) & (context.depth >= (-np.inf if shoe is None else shoe))
    if not known.any():
        return []
    return _sections.get(
        context.well, (shoe, stated), lambda: hole_sections(context.depth[known], caliper[known], stated)
    )
