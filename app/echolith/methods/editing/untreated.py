"""Holds on to the logs as they were before despiking and smoothing, for an edit that keeps them so."""

from dataclasses import dataclass

from echolith.methods.editing.edit_rows import edits_in_force
from echolith.methods.editing.runs import GROUP
from echolith.model.well import Well
from echolith.pipeline.context import Context
from echolith.pipeline.step import Step


@dataclass(frozen=True, eq=False)
class Untreated:
    well: Well


def run(context: Context, _: object) -> None:
    context.hide()
    if any(edit.action == "keep" for edit in edits_in_force(context)):
        context.publish(Untreated(context.well))


STEP = Step(
    "untreated",
    "Logs to keep as recorded",
    GROUP,
    run,
    equation="Kept readings are those before despiking, filling, smoothing and repair",
    assumptions="Splicing, depth shifts and normalisation still apply.",
    enabled=None,
    by_zone=False,
)
