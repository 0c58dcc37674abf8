"""The hole's diameter from a differential caliper."""

from dataclasses import replace

from echolith.methods.borehole.hole import stated_bit_size
from echolith.methods.editing.stand_ins import with_stand_in
from echolith.model.curve import Curve
from echolith.model.units import convertible, si_factor
from echolith.pipeline.context import Context
from echolith.pipeline.step import Missing, NoParameters, Step


def run(context: Context, _: NoParameters) -> None:
    excess = context.source("differential_caliper")
    if excess is None or context.source("caliper") is not None:
        context.hide()
        raise Missing("a differential caliper in place of a diameter")
    bit_size, has_unit = stated_bit_size(context), convertible(excess.unit, "mm")
    if bit_size is None or not has_unit:
        context.warn(
            f"{excess.name} gives the hole less the bit, and {'the bit size' if has_unit else 'its unit'} is "
            "unknown, so there is no diameter and bad hole is not flagged.",
            code="unknown",
            action="Set the bit size." if has_unit else "Give its unit in the Curves sheet.",
            controls=("borehole.bit_size",) if has_unit else ("curves.units",),
        )
        return
    values = (context.need_log("differential_caliper") + bit_size) / si_factor(excess.unit)
    diameter = Curve(f"CALI_{excess.name}", excess.unit, context.depth, values, "caliper")
    context.put_well(with_stand_in(context.well, replace(diameter, description=f"{excess.name} plus bit")))
    context.note(f"The hole's diameter is {excess.name} plus the bit size.", code="from_differential")


STEP = Step(
    "diameter",
    "Hole diameter",
    "Tool and borehole",
    run,
    inputs=("caliper", "differential_caliper", "bit_size"),
    equation="Diameter = differential caliper + bit size",
    assumptions="The differential caliper was taken against this bit size.",
    enabled=None,
    by_zone=False,
)
