"""Several files as the runs of one well. Nothing is joined here; that is the work of the splice step."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from echolith.model.curve import ArrayChannel, Curve, TextColumn
from echolith.model.report import Finding
from echolith.model.well import Run, Well

Channel = TypeVar("Channel", bound=Curve | ArrayChannel | TextColumn)

SHOE_ITEMS = ("CBL", "CSGL", "CBD", "CSGD", "SHOE")


def plain_name(curve: Curve) -> str:
    """Its name in its own file."""
    return curve.name.removesuffix(f"@{curve.run}")


def name_in_run(curve: Curve) -> str:
    return f"{plain_name(curve)}@{curve.run}"


def _label(well: Well, taken: Collection[str]) -> str:
    stem = Path(well.sources[0]).stem if well.sources else "run"
    return next(
        label for n in range(1, len(taken) + 2) if (label := stem if n == 1 else f"{stem}_{n}") not in taken
    )


def _as_run(well: Well, label: str) -> Well:
    return replace(
        well,
        curves=tuple(replace(curve, run=label) for curve in well.curves),
        report=tuple(replace(finding, message=f"{label}: {finding.message}") for finding in well.report),
        runs=(Run(label, float(well.depth[-1]), well.header),),
    )


def _joined(known: tuple[Channel, ...], new: tuple[Channel, ...], label: str) -> tuple[Channel, ...]:
    names = {channel.name for channel in known}
    return (
        *known,
        *(replace(c, name=f"{c.name}@{label}") if c.name in names else c for c in new),
    )


def _with_waveforms(well: Well, new: Well) -> Well:
    """A file of waveforms alone is another receiver, not another run."""
    return replace(
        well,
        arrays=_joined(well.arrays, new.arrays, str(len(well.arrays) + 1)),
        report=tuple(dict.fromkeys((*well.report, *new.report))),
        sources=(*well.sources, *new.sources),
    )


def with_run(well: Well, new: Well) -> Well:
    """The well with another file's logs. A curve whose name is taken becomes NAME@RUN."""
    if not new.curves and new.arrays:
        return _with_waveforms(well, new)
    doubts = []
    names = {item.value.strip().lower() for w in (well, new) if (item := w.header_item("WELL"))}
    well = well if well.runs else _as_run(well, _label(well, ()))
    new = _as_run(new, label := _label(new, [run.label for run in well.runs]))
    if len(names) > 1:
        doubts.append(
            Finding(
                "warning",
                f"{label} names the well {new.name}, not {well.name}.",
                code="runs.different_wells",
                action="Check that both files are of one well.",
            )
        )
    first, second = (well, new) if well.depth[0] <= new.depth[0] else (new, well)
    stated = {item.mnemonic for item in first.header if item.value}
    # A deeper run's casing was set after the shallower run was logged.
    more = (item for item in second.header if item.value and item.mnemonic not in {*stated, *SHOE_ITEMS})
    return replace(
        well,
        curves=_joined(well.curves, new.curves, label),
        arrays=_joined(well.arrays, new.arrays, label),
        texts=_joined(well.texts, new.texts, label),
        header=tuple({(item.section, item.mnemonic): item for item in (*first.header, *more)}.values()),
        report=(*well.report, *new.report, *doubts),
        sources=(*well.sources, *new.sources),
        runs=(*well.runs, *new.runs),
    )


def merge_runs(wells: Iterable[Well]) -> Well:
    """The same well, in whatever order the logs come. Files of waveforms keep their order, as receivers."""
    given = list(wells)
    logs = sorted(
        (well for well in given if well.curves),
        key=lambda w: (w.depth[0], -w.depth[-1], [Path(s).name for s in w.sources], w.sources),
    )
    merged, *others = *logs, *(well for well in given if not well.curves)
    for other in others:
        merged = with_run(merged, other)
    units = [well.depth_unit for well in logs or given]
    merged = replace(merged, depth_unit=max(units, key=units.count)) if others else merged
    return merged
