"""A step's help, in plain text."""

from echolith.model.roles import with_role_labels
from echolith.model.unit_system import UnitSystem
from echolith.pipeline.parameters import Curves, specs_of
from echolith.pipeline.provenance import setting_of
from echolith.pipeline.result import Result
from echolith.pipeline.step import Step


def explain_step(step: Step, result: Result, units: UnitSystem, zone: str | None = None) -> str:
    """Its equation, its assumptions, the values in force and the curves it gives."""
    values = []
    for name, spec in specs_of(step.parameters).items():
        if setting := setting_of(result, f"{step.name}.{name}", zone, units):
            shown = setting.text
            if isinstance(spec, Curves):
                shown = with_role_labels(shown.replace(",", ", "))
            values.append(f"{spec.label}: {shown} ({setting.origin})")
    parts = {
        "Equation": step.equation,
        "Assumptions": step.assumptions,
        f"Values in force{f' in {zone}' if zone else ''}": "\n".join(values),
        "Curves": "\n".join(f"{output.name}: {output.description}" for output in step.outputs),
    }
    return "\n\n".join(f"{title.upper()}\n{text}" for title, text in parts.items() if text)
