"""Wells from files, projects and objects in memory."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

from echolith.api.assembly import (
    File,
    add_field_tops,
    add_reference,
    add_table,
    add_trace,
    load_project,
    read_run,
    well_of_runs,
    with_offsets,
)
from echolith.api.objects import well_from_object
from echolith.errors import InputError, ParameterError
from echolith.formats import ReadOptions, is_table
from echolith.formats.saved.project_file import is_project
from echolith.model.project import Project, WellState
from echolith.model.report import Finding
from echolith.model.well import Well
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.result import Result

# A path, a lasio.LASFile or a pandas.DataFrame.
Log = Any
# Findings, beside the file or well that they are about.
Said = list[tuple[str, Sequence[Finding]]]


@dataclass(frozen=True)
class Extras:
    """What goes with a well's logs. `tables` and their `options` are by kind."""

    tables: Mapping[str, File | None] = field(default_factory=dict)
    options: Mapping[str, ReadOptions] = field(default_factory=dict)
    reference: File | WellState | None = None
    seismic: File | None = None
    trace: int | None = None
    # The tops are of many wells, and may lack this one.
    field_tops: bool = False
    offsets: Sequence[File | WellState] = ()


def _is_path(log: Log) -> bool:
    return isinstance(log, str | PathLike)


def project_among(logs: Sequence[Log]) -> Path | None:
    project = next((Path(log) for log in logs if _is_path(log) and is_project(Path(log))), None)
    if project and len(logs) > 1:
        raise ParameterError(f"{project} is a project, which can't be joined with other files")
    return project


def _with_source(state: WellState, path: File) -> WellState:
    """Whatever is among a well's sources is never replaced by an output."""
    sources = tuple(dict.fromkeys((*state.well.sources, str(path))))
    return replace(state, well=replace(state.well, sources=sources))


def wells_of(project: Project, path: File) -> tuple[WellState, ...]:
    return tuple(_with_source(state, path) for state in project.wells)


def open_project(path: File) -> tuple[WellState, ...]:
    """A project's wells, each with its recipe, horizons and tables."""
    return wells_of(load_project(path), path)


def well_named(wells: Sequence[WellState], name: str | None, source: File) -> WellState:
    """The name may be left out if there is one well. Case matters only where it tells two apart."""
    if not wells:
        raise InputError(source, "there is no well in this project")
    exact = [state for state in wells if name is None or state.well.name == name]
    found = exact or [state for state in wells if state.well.name.casefold() == str(name).casefold()]
    if len(found) == 1:
        return found[0]
    names = ", ".join(state.well.name for state in wells)
    if name is None:
        raise ParameterError(f"{source} has several wells; name one (--well) of {names}")
    raise ParameterError(f"{source} has {len(found) or 'no'} wells named {name}; it has {names}")


def open_logs(logs: Sequence[Log], options: ReadOptions | None = None) -> WellState:
    """Several logs are the runs of one well. One that is given twice counts once."""
    unique = {Path(log) if _is_path(log) else id(log): log for log in logs}.values()
    runs = [read_run(log, options) if _is_path(log) else well_from_object(log, options) for log in unique]
    known = {run.depth_unit for run in runs if not _lacks_depth_unit(run)}
    if len(known) == 1:
        hinted = replace(options or ReadOptions(), likely_depth_unit=known.pop())
        runs = [
            read_run(log, hinted) if _is_path(log) and _lacks_depth_unit(run) else run
            for log, run in zip(unique, runs, strict=True)
        ]
    return well_of_runs(runs)


def _lacks_depth_unit(run: Well) -> bool:
    return any(finding.code in ("depth.unit_assumed", "depth.unit_inferred") for finding in run.report)


def _processed(other: File | WellState) -> Result:
    state = other if isinstance(other, WellState) else open_well(other)
    return Pipeline().run(state.well, state.recipe, state.horizons)


def assemble(state: WellState, extras: Extras) -> tuple[WellState, Said]:
    """The well with its extras, and the findings of each table that was read."""
    said: Said = []
    if extras.reference:
        state = add_reference(state, _processed(extras.reference))
    if extras.offsets:
        state = with_offsets(state, map(_processed, extras.offsets))
    for kind, path in extras.tables.items():
        if not path:
            continue
        if kind == "tops" and extras.field_tops:
            state, findings = add_field_tops(state, path, extras.options.get(kind))
        else:
            state, findings = add_table(state, kind, path, extras.options.get(kind))
        if kind == "tops":
            # Horizons have no report of their own.
            well = replace(state.well, report=(*state.well.report, *findings))
            state = _with_source(replace(state, well=well), path)
        said.append((str(path), findings))
    if extras.seismic:
        state, findings = add_trace(state, extras.seismic, extras.trace)
        said.append((str(extras.seismic), findings))
    return state, said


def open_well(
    file: Log,
    *runs: Log,
    tops: File | None = None,
    survey: File | None = None,
    checkshots: File | None = None,
    core: File | None = None,
    wavelet: File | None = None,
    seismic: File | None = None,
    trace: int | None = None,
    reference: File | WellState | None = None,
    offset: File | WellState | Sequence[File | WellState] = (),
    options: ReadOptions | None = None,
    table_options: Mapping[str, ReadOptions] | None = None,
    well: str | None = None,
) -> WellState:
    """A well from its log or its runs, with any tables that belong to it.

    A log is a path, a `lasio.LASFile` or a DataFrame. `well` names the one to take from a project,
    or from a table of several, where its UWI or API number will also do.
    `options` are for the logs, and `table_options` by kind, such as "tops".
    `offset` is a well, or several, for the step `rebuild` to learn from.
    """
    if project := project_among((file, *runs)):
        state = well_named(open_project(project), well, project)
    elif well and not all(_is_path(log) and is_table(Path(log)) for log in (file, *runs)):
        raise ParameterError("a well is chosen by name only from a project or a log table")
    else:
        state = open_logs((file, *runs), replace(options or ReadOptions(), well=well) if well else options)
    tables = {"tops": tops, "survey": survey, "checkshots": checkshots, "core": core, "wavelet": wavelet}
    if unknown := [kind for kind in table_options or () if kind not in tables]:
        raise ParameterError(f"'{unknown[0]}' is not a kind of table; use {', '.join(tables)}")
    offsets = [offset] if isinstance(offset, str | PathLike | WellState) else offset
    return assemble(state, Extras(tables, table_options or {}, reference, seismic, trace, offsets=offsets))[0]
