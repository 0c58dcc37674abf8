"""Each kind of work has its tracks and its docks."""

from dataclasses import dataclass, replace

from echolith.formats.saved.layout_file import known_layouts
from echolith.model.project import Project, WellState
from echolith.pipeline.result import Result


@dataclass(frozen=True)
class Desk:
    """A workspace. `layout` names its tracks, `docks` come to the front, and `report` opens with it.

    `section` is the one that the processing panel turns to.
    The report comes from `step`, which is switched on in a well that has the curves in `needs`.
    """

    title: str
    layout: str
    docks: tuple[str, ...]
    report: str = ""
    section: str = ""
    step: str = ""
    needs: tuple[str, ...] = ()


SONIC = Desk("Sonic", "Acoustic corrections", ("Processing", "To check"), section="Sonic")
DESKS = (
    SONIC,
    Desk("Interpretation", "Interpretation", ("Processing", "Crossplot"), section="Shale and porosity"),
    Desk(
        "Seismic tie",
        "Seismic",
        ("Processing", "To check"),
        "Synthetic",
        section="Seismic",
        step="synthetic",
        needs=("RC", "TWT"),
    ),
)
# Its tracks are the correlation panel's own.
CORRELATION = Desk("Correlation", "", ("Wells and curves", "Horizons"))


def with_step_on(state: WellState, desk: Desk, result: Result) -> WellState:
    if not all(name in result.derived for name in desk.needs):
        return state
    return replace(state, recipe=state.recipe.with_value(f"{desk.step}.enabled", True))


def with_layout_named(project: Project, name: str) -> Project:
    """The layout on show is put aside if the user changed it, and comes back as it was left."""
    stored, shown = known_layouts()[0], project.layout
    aside = {layout.name: layout for layout in project.layouts}
    if shown.name in aside or shown != stored.get(shown.name):
        aside[shown.name] = shown
    return replace(project, layout=(stored | aside)[name], layouts=tuple(aside.values()))


def with_layout_reset(project: Project) -> Project:
    stored = known_layouts()[0].get(project.layout.name)
    if stored is None:
        return project
    others = tuple(layout for layout in project.layouts if layout.name != stored.name)
    return replace(project, layout=stored, layouts=others)
