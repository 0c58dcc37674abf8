"""Which steps the processing panel lists, in which section, and which of them a search finds."""

from collections.abc import Iterable

from echolith.model.recipe import Recipe
from echolith.pipeline.result import Result
from echolith.pipeline.step import Step
from echolith.ui.panels.doubts import in_panel_words
from echolith.ui.panels.parameter_row import editor_for

# In the order of the work, each with the values of `Step.group` that it gathers.
_SECTIONS = {
    "Curves": ("Data", "Runs and edits", "Survey and points", "Formulas"),
    "Sonic": ("Waveforms", "Tool and borehole", "Corrections"),
    "Shale and porosity": ("Core",),
    "Lithology": (),
    "Reservoir": (),
    "Seismic": ("Moduli", "Reflectivity"),
}


def section_of(step: Step) -> str:
    """Any other group is a section of its own."""
    return next((title for title, groups in _SECTIONS.items() if step.group in groups), step.group)


def by_section(steps: Iterable[Step]) -> dict[str, list[Step]]:
    sections: dict[str, list[Step]] = {title: [] for title in _SECTIONS}
    for step in steps:
        sections.setdefault(section_of(step), []).append(step)
    return sections


def why_unlisted(step: Step, result: Result, recipe: Recipe) -> str:
    """Empty for a step that applies to this well."""
    outcome, runs = result.outcome(step.name), result.outcomes[step.name].values()
    if any(note.severity == "error" or note.remedy for run in runs for note in run.notes):
        return ""
    lacks = in_panel_words(f"Not for this well: needs {outcome.missing}.") if outcome.missing else ""
    if not any(editor_for(spec) for spec in step.specs.values()):
        return lacks or "Runs by itself, with nothing to set."
    if outcome.hidden:
        return lacks or "Nothing to do on this well."
    # A step without a switch waits for a value, and a changed one must stay within reach.
    if outcome.missing and not outcome.missing.ask and step.enabled:
        keys = (f"{step.name}.{name}" for name in step.specs)
        return "" if any(key in recipe.values or recipe.zones_overriding(key) for key in keys) else lacks
    return ""


def _holds(text: str, query: str) -> bool:
    return all(word in text.casefold() for word in query.casefold().split())


def parameters_found(step: Step, query: str) -> set[str]:
    """Those whose label or recipe key holds every word."""
    texts = {name: f"{spec.label} {name}" for name, spec in step.specs.items()} if query else {}
    return {name for name, text in texts.items() if _holds(text, query) or query == f"{step.name}.{name}"}


def is_found(step: Step, query: str) -> bool:
    labels = (spec.label for spec in step.specs.values())
    curves = (output.name for output in step.outputs)
    text = " ".join((step.title, step.name, step.group, *labels, *curves))
    return _holds(text, query) or bool(parameters_found(step, query))
