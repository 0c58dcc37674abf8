"""The steps by which a well is put together. The commands, batch and the window all take these."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from echolith.api.recipes import FOR_SYNTHETIC, SYNTHETIC
from echolith.errors import InputError, ParameterError
from echolith.formats import ReadOptions, read_well
from echolith.formats.options import Progress
from echolith.formats.saved.project_file import VERSION, read_project, write_project
from echolith.formats.tables.attachments import read_attachment
from echolith.formats.tables.top_depths import read_top_depths
from echolith.formats.tables.tops import read_field_tops, read_tops
from echolith.formats.tables.wells import known_well
from echolith.formats.traces.segy import read_trace
from echolith.methods.mending.teaching import OFFSET, offset_table
from echolith.model.attachment import Attachment
from echolith.model.horizons import Horizon, with_tops
from echolith.model.project import Project, WellState
from echolith.model.reference import reference_from
from echolith.model.report import Finding
from echolith.model.runs import merge_runs, with_run
from echolith.model.well import Well
from echolith.pipeline.catalogue import check_recipe
from echolith.pipeline.files import with_files_embedded, with_files_found
from echolith.pipeline.result import Result

File = str | Path
# The well with what was added, and what its reader had to say.
Added = tuple[WellState, Sequence[Finding]]


def _opening_findings(state: WellState) -> list[Finding]:
    """What the user is told because of the format that a well was stored in."""
    if state.format_version == VERSION:
        return []
    message = f"An earlier Echolith saved this project, in format {state.format_version}."
    corrected = Finding(
        "warning",
        "Estimates have been corrected since this project was saved. On auto, the shale point follows depth, "
        "and the gamma lines follow runs and casing. PHI_SEC is given only in carbonate, and the "
        "shale-corrected porosities only where their log is valid. Values that you typed are kept.",
        code="project.estimates_corrected",
        action="Check shale volume and porosity against any that you have reported, then save the project.",
        controls=("porosity.shale", "shale.gamma_clean", "shale.gamma_shale"),
    )
    earlier = Finding("info", message, code="project.earlier_format")
    return [earlier, corrected] if state.format_version == 1 else [earlier]


def _opened(state: WellState, path: File) -> WellState:
    """Findings whose code starts with `project.` are of one opening, so those that were saved are dropped."""
    kept = (finding for finding in state.well.report if not finding.code.startswith("project."))
    well = replace(state.well, report=(*kept, *_opening_findings(state)))
    return replace(state, well=well, recipe=with_files_found(state.recipe, path))


def save_project(project: Project, path: File) -> None:
    """With a copy of every file that its recipes name."""
    write_project(with_files_embedded(project), path)


def load_project(path: File) -> Project:
    """A project, with its recipes checked and any file that it doesn't hold looked for and taken in."""
    project = read_project(path)
    try:
        for state in project.wells:
            check_recipe(state.recipe)
    except ParameterError as cause:
        raise InputError(path, f"{cause}. A newer Echolith may have saved this project") from None
    return with_files_embedded(replace(project, wells=tuple(_opened(state, path) for state in project.wells)))


def read_run(path: File, options: ReadOptions | None = None, progress: Progress | None = None) -> Well:
    """One file's logs, to be joined with any others by `well_of_runs` or `add_run`."""
    return read_well(path, options, progress)


def well_of_runs(runs: Iterable[Well]) -> WellState:
    """The tops that the files list become its horizons."""
    runs = list(runs)
    horizons: tuple[Horizon, ...] = ()
    for run in reversed(runs):
        horizons = with_tops(horizons, run.tops)
    return WellState(merge_runs(runs), horizons=horizons)


def add_run(state: WellState, run: Well) -> WellState:
    return replace(state, well=with_run(state.well, run), horizons=state.horizons or run.tops)


def _attached(state: WellState, attachment: Attachment) -> Added:
    recipe = state.recipe.with_value(SYNTHETIC, True) if attachment.kind in FOR_SYNTHETIC else state.recipe
    return replace(state, well=state.well.with_attachment(attachment), recipe=recipe), attachment.report


def _with_tops_of(
    state: WellState, tops: tuple[Horizon, ...], path: File, options: ReadOptions | None
) -> WellState:
    """The table's vertical depths come too, to stand in for a survey."""
    well = state.well
    if tops and (depths := read_top_depths(path, well.depth_unit, known_well(well), options)):
        well = well.with_attachment(depths)
    return replace(state, well=well, horizons=with_tops(state.horizons, tops) if state.horizons else tops)


def add_table(state: WellState, kind: str, path: File, options: ReadOptions | None = None) -> Added:
    """Tops join those that the well has. A survey, checkshots, core or wavelet replaces its kind."""
    well = state.well
    if kind != "tops":
        return _attached(state, read_attachment(path, kind, well.depth_unit, options, known_well(well)))
    tops, findings = read_tops(path, well.depth_unit, known_well(well), options=options)
    return _with_tops_of(state, tops, path, options), findings


def add_field_tops(state: WellState, path: File, options: ReadOptions | None = None) -> Added:
    """From a table of many wells, which need not have this one."""
    tops, findings = read_field_tops(Path(path), state.well.depth_unit, known_well(state.well), options)
    return _with_tops_of(state, tops, path, options), findings


def add_trace(state: WellState, path: File, number: int | None = None) -> Added:
    return _attached(state, read_trace(Path(path), number))


def add_reference(state: WellState, other: Result) -> WellState:
    """The other well's edited logs and its zones are copied, so it need not stay open."""
    return _attached(state, reference_from(other.well, other.horizons))[0]


def with_offsets(state: WellState, others: Iterable[Result]) -> WellState:
    """These wells replace those that it learns from. Their logs are copied, so they need not stay open."""
    tables = [table for table in state.well.attachments if table.kind != OFFSET]
    sources = list(state.well.sources)
    for other in others:
        well = other.well
        source = well.sources[0] if well.sources else well.name
        if (table := offset_table(well.name, source, well.depth, other.values)) is None:
            raise InputError(source, "this offset well has no sonic, shear or density in good open hole")
        tables.append(table)
        sources += well.sources
    well = replace(state.well, attachments=tuple(tables), sources=tuple(dict.fromkeys(sources)))
    return replace(state, well=well)
