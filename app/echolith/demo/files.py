"""The example field as files, for the manual's tasks."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from echolith.demo import field
from echolith.demo.well import Simulation
from echolith.errors import InputError
from echolith.formats import write_export
from echolith.formats.tables.csv_out import write_rows
from echolith.formats.traces.segy import write_trace
from echolith.model.export import Export


def _write_logs(simulation: Simulation, path: Path) -> None:
    well = simulation.well
    write_export(Export(well, well.depth, "m", well.curves), path)


def _write_tops(simulations: tuple[Simulation, ...], path: Path) -> None:
    rows = [(one.well.name, top.name, round(top.depth, 1)) for one in simulations for top in one.horizons]
    write_rows(path, ["well", "name", "depth [m]"], rows)


def _write_core(simulation: Simulation, path: Path) -> None:
    (core,) = simulation.well.attachments
    headings = [f"{column.name} [{column.unit}]" for column in core.fields]
    write_rows(path, headings, zip(*(column.values.round(3) for column in core.fields), strict=True))


def _write_checkshots(simulation: Simulation, path: Path) -> None:
    depths, times = field.checkshots(simulation)
    write_rows(path, ["md [m]", "owt [s]"], zip(depths, times.round(4), strict=True))


def _write_seismic(simulation: Simulation, path: Path) -> None:
    write_trace(path, *field.seismic_trace(simulation), simulation.well.name)


def write_examples(folder: Path) -> list[Path]:
    """Writes nothing if any of the names is taken. The eastern well's tops are left for the user to pick."""
    old, modern = field.old_well(), field.modern_well()
    writers: dict[Path, Callable[[Path], None]] = {
        folder / "wells" / "old.las": partial(_write_logs, old),
        folder / "wells" / "modern.las": partial(_write_logs, modern),
        folder / "wells" / "east.las": partial(_write_logs, field.east_well()),
        folder / "tops.csv": partial(_write_tops, (old, modern)),
        folder / "core.csv": partial(_write_core, modern),
        folder / "checkshots.csv": partial(_write_checkshots, modern),
        folder / "seismic.sgy": partial(_write_seismic, modern),
    }
    if taken := next(filter(Path.exists, writers), None):
        raise InputError(taken, "it exists already; choose a new folder for the examples")
    try:
        (folder / "wells").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(folder, f"the folder can't be made: {error.strerror or error}") from error
    for path, write in writers.items():
        write(path)
    return list(writers)
