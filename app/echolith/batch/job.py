"""One well of a batch: the function that every worker runs, here or on a cluster."""

import math
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from echolith import api
from echolith.api.opening import Extras, assemble
from echolith.batch.receipts import RECEIPTS, Receipt, digest, digest_of, digests, installation
from echolith.errors import EcholithError, InputError, SeveralWells
from echolith.formats.atomic import atomic_write
from echolith.formats.tables.table_out import write_sheets
from echolith.methods.field.field_report import zone_figures
from echolith.methods.field.zones_report import main_lithology
from echolith.methods.reservoir.summary import ZoneSummary, has_pay, summarise_zones
from echolith.methods.reservoir.summary_report import summary_tables, warnings_table
from echolith.model.display.layout import Layout
from echolith.model.display.plot import PLOT_SUFFIXES, PlotOptions
from echolith.model.display.table import Cell
from echolith.model.horizons import Zone
from echolith.model.recipe import Recipe
from echolith.model.unit_system import UnitSystem
from echolith.pipeline.files import files_of
from echolith.pipeline.result import Result

RESERVOIR = "reservoir.xlsx"
FIGURES = ("well", "top [m]", "base [m]", "velocity [m/s]", "porosity [v/v]", "main lithology", "warnings")


@dataclass(frozen=True)
class Plots:
    """`draw` is handed in, since only the window's package may use Qt."""

    suffix: str
    layout: Layout
    options: PlotOptions
    draw: Callable[[Result, Layout, PlotOptions, Path], None] = field(repr=False)


@dataclass(frozen=True)
class Settings:
    """`overwrite` lets outputs replace files that no batch wrote, though never an input."""

    recipe: Recipe
    units: str = "source"
    tops: Path | None = None
    plots: Plots | None = None
    overwrite: bool = False
    offsets: tuple[Path, ...] = ()

    @property
    def files(self) -> tuple[Path, ...]:
        """Those that every well reads."""
        return *filter(None, [self.tops]), *self.offsets, *files_of(self.recipe)

    def fingerprint(self) -> str:
        """Of every choice that the outputs depend on."""
        files = [digest(path) for path in self.files]
        return digest_of([asdict(self.recipe), self.units, repr(self.plots), files])


@dataclass(frozen=True)
class Job:
    source: Path
    output: Path
    settings: Settings
    fingerprint: str


@dataclass(frozen=True)
class Outcome:
    """`cause` is empty unless it failed."""

    source: Path
    figures: tuple[Cell, ...] = (None,) * len(FIGURES)
    cause: str = ""
    resumed: bool = False
    reservoir: tuple[ZoneSummary, ...] = ()


def _process(job: Job, outputs: list[Path]) -> tuple[Result, tuple[Cell, ...]]:
    settings = job.settings
    try:
        opened = api.open_well(job.source)
    except SeveralWells as error:
        cause = f"the table holds {len(error.names)} wells, and a batch takes one from each file"
        raise InputError(job.source, f"{cause}; use echolith process --well for each") from None
    state, _ = assemble(opened, Extras({"tops": settings.tops}, field_tops=True, offsets=settings.offsets))
    found = api.process(state, settings.recipe, units=settings.units)
    result = found.result
    found.save(outputs[0])
    if plots := settings.plots:
        plots.draw(result, plots.layout, plots.options, outputs[1])
    return result, _figures(result, state.well.name, found.warnings)


def _figures(result: Result, name: str, warnings: Sequence[str]) -> tuple[Cell, ...]:
    whole, (top, base) = Zone("", -math.inf, math.inf), map(float, result.well.depth[[0, -1]])
    return (
        name,
        top,
        base,
        *zone_figures(result, whole),
        main_lithology(result, whole),
        " ".join(warnings),
    )


def _check_places(job: Job, outputs: list[Path], old: Receipt) -> None:
    for path in outputs:
        if path.is_symlink() and path.resolve().parent == job.source.parent.resolve():
            raise InputError(path, "this is a link into the folder of inputs, which are never replaced")
    if not job.settings.overwrite:
        old.check_replaceable(outputs)


def _run(job: Job) -> Outcome:
    plots, place = job.settings.plots, job.output.parent / RECEIPTS / f"{job.output.stem}.json"
    outputs = [job.output, *([job.output.with_suffix(plots.suffix)] if plots else [])]
    old, workbook = Receipt.read(place), job.output.with_suffix(f".{RESERVOIR}")
    key = [job.fingerprint, installation(), job.source.name, digest(job.source)]
    written = [*outputs, workbook] if old.reservoir else outputs
    if old.key == key and old.outputs == digests(written) and len(old.figures) == len(FIGURES):
        with suppress(KeyError, TypeError):
            zones = tuple(map(ZoneSummary.restored, old.reservoir))
            return Outcome(job.source, tuple(old.figures), resumed=True, reservoir=zones)
    _check_places(job, outputs, old)
    inputs = (job.source, *job.settings.files)
    with ExitStack() as stack:
        drafts = [stack.enter_context(atomic_write(path, inputs)) for path in outputs]
        try:
            result, figures = _process(job, drafts)
            zones = tuple(summarise_zones(result)) if has_pay(result) else ()
            if zones:
                outputs.append(workbook)
                drafts.append(stack.enter_context(atomic_write(workbook, inputs)))
                tables = summary_tables(zones, UnitSystem.of(result.well, job.settings.units))
                write_sheets([*tables, *warnings_table([result])], drafts[-1])
        except InputError as error:
            meant = dict(zip(map(str, drafts), outputs, strict=False))
            raise InputError(meant.get(error.source, error.source), error.cause, error.line) from error
        # The user may have saved a file there in the meantime.
        _check_places(job, outputs, old)
        earlier = old.ours(
            job.output.with_suffix(suffix) for suffix in (".las", f".{RESERVOIR}", *PLOT_SUFFIXES)
        )
        Receipt(key, digests(drafts), list(figures), earlier, list(map(asdict, zones))).save(place)
    if not zones:
        # Pay from another recipe would pass for this one's.
        old.remove_if_ours(workbook)
    return Outcome(job.source, figures, reservoir=zones)


def run_job(job: Job) -> Outcome:
    """A well's old outputs stay until all its new ones are whole. One whose receipt holds is not redone."""
    try:
        return _run(job)
    except Exception as error:
        # Whatever goes wrong in one well must not stop the archive.
        cause = str(error) if isinstance(error, EcholithError) else f"{type(error).__name__}: {error}"
        if not isinstance(error, InputError):
            cause = f"{job.source}: {cause}"
        if os.path.isfile(job.output):
            cause += f" ({job.output.name} in the output folder is not from this run)"
        return Outcome(job.source, cause=cause)
