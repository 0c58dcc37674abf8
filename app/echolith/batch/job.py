"""One well of a batch: the function that every worker runs, here or on a cluster."""

import hashlib
import json
import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from echolith import __version__, api
from echolith.api.opening import Extras, assemble
from echolith.errors import EcholithError, InputError
from echolith.formats.atomic import atomic_write
from echolith.methods.field.field_report import zone_figures
from echolith.methods.field.zones_report import main_lithology
from echolith.model.display.layout import Layout
from echolith.model.display.plot import PlotOptions
from echolith.model.display.table import Cell
from echolith.model.horizons import Zone
from echolith.model.recipe import Recipe
from echolith.pipeline.files import files_of
from echolith.pipeline.result import Result

RECEIPTS = ".echolith-batch"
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
    recipe: Recipe
    units: str = "source"
    tops: Path | None = None
    plots: Plots | None = None

    @property
    def files(self) -> tuple[Path, ...]:
        """Those that every well reads."""
        return *filter(None, [self.tops]), *files_of(self.recipe)

    def fingerprint(self) -> str:
        """Of everything besides the well that its outputs depend on."""
        files = [digest(path) for path in self.files]
        facts = [__version__, asdict(self.recipe), self.units, repr(self.plots), files]
        return hashlib.sha256(json.dumps(facts, sort_keys=True, default=str).encode()).hexdigest()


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


def digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(path, error.strerror or str(error)) from None


def _process(job: Job, outputs: list[Path]) -> tuple[Cell, ...]:
    settings = job.settings
    state, _ = assemble(api.open_well(job.source), Extras({"tops": settings.tops}, field_tops=True))
    found = api.process(state, settings.recipe, units=settings.units)
    result = found.result
    found.save(job.output)
    if plots := settings.plots:
        plots.draw(result, plots.layout, plots.options, outputs[1])
    whole, (top, base) = Zone("", -math.inf, math.inf), map(float, result.well.depth[[0, -1]])
    return (
        state.well.name,
        top,
        base,
        *zone_figures(result, whole),
        main_lithology(result, whole),
        " ".join(found.warnings),
    )


def _receipt(path: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads(path.read_bytes()))
    return {}


def _digests(outputs: list[Path]) -> list[str]:
    return [digest(path) if path.is_file() else "" for path in outputs]


def run_job(job: Job) -> Outcome:
    """A receipt is written last.

    It holds for as long as the input, the settings and the outputs are unchanged.
    """
    plots, place = job.settings.plots, job.output.parent / RECEIPTS / f"{job.output.stem}.json"
    outputs, old = [job.output, *([job.output.with_suffix(plots.suffix)] if plots else [])], _receipt(place)
    try:
        key = [job.fingerprint, digest(job.source)]
        if old.get("key") == key and old.get("outputs") == _digests(outputs) and "figures" in old:
            return Outcome(job.source, tuple(old["figures"]), resumed=True)
        figures = _process(job, outputs)
        with atomic_write(place) as temporary:
            temporary.write_text(json.dumps({"key": key, "outputs": _digests(outputs), "figures": figures}))
    except Exception as error:
        # Whatever goes wrong in one well must not stop the archive.
        cause = str(error) if isinstance(error, EcholithError) else f"{type(error).__name__}: {error}"
        with suppress(OSError, EcholithError):
            for path, ours, now in zip(outputs, old.get("outputs", ()), _digests(outputs), strict=False):
                if ours and ours == now:
                    path.unlink()
        return Outcome(job.source, cause=cause if isinstance(error, InputError) else f"{job.source}: {cause}")
    return Outcome(job.source, figures)
