"""Brings a neutron log that was recorded on another matrix scale to limestone's."""

from echolith.methods.lithology.classify import LithologyParameters
from echolith.methods.lithology.neutron_scale import CONVERTED, LIMESTONE, scale_of
from echolith.methods.lithology.rocks import edited_table
from echolith.pipeline.context import Context
from echolith.pipeline.step import Missing, NoParameters, Output, Step


def run(context: Context, _: NoParameters) -> None:
    settings, curve = context.parameters(LithologyParameters), context.source("neutron")
    scale, reason = scale_of(curve, settings.neutron_scale)
    if curve is None or scale == LIMESTONE:
        context.hide()
        raise Missing("a neutron log on the sandstone or dolomite scale")
    rock = edited_table(settings.end_members).named(scale)
    context.put(CONVERTED, rock.clean_reading("neutron", context.need_log("neutron")))
    context.note(
        f"{curve.name} is on the {scale} scale ({reason}). Steps and crossplots use {CONVERTED}, the same "
        "log on the limestone scale.",
        code="converted",
    )


STEP = Step(
    "neutron",
    "Neutron scale",
    "Shale and porosity",
    run,
    inputs=("neutron",),
    outputs=(Output(CONVERTED, "v/v", "Neutron porosity on the limestone scale"),),
    equation="PHIN_LS = matrix + PHIN*(fluid - matrix), with the limestone-scale readings of the log's rock",
    assumptions="One straight line stands for every tool's chart.",
    enabled=None,
    local=True,
)
