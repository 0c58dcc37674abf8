"""Polygons on porosities or moduli. Those curves come after lithology, so the drawing is applied again."""

from echolith.methods.lithology import drawn
from echolith.pipeline.context import Context
from echolith.pipeline.step import NoParameters, Step


def run(context: Context, _: NoParameters) -> None:
    if (earlier := context.product(drawn.Drawn)) and earlier.waiting:
        for polygon in drawn.apply_drawing(context, context.parameters(drawn.DrawnParameters)).waiting:
            context.warn(
                f"The polygon {polygon.rock} is not used: {polygon.x} or {polygon.y} is not at hand.",
                code="polygon_unused",
                action="Turn on the step that makes the curve, or delete the polygon.",
                controls=("drawn.polygons",),
            )


STEP = Step(
    "drawn_late",
    "Polygons on later curves",
    "Lithology",
    run,
    inputs=drawn.STEP.inputs,
    outputs=drawn.OUTPUTS,
    equation=drawn.STEP.equation,
    assumptions="Porosities and moduli keep the classes that they were computed with.",
    enabled=None,
    local=True,
)
