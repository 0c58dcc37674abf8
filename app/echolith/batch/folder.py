"""Finds a folder's wells, shares them out, and writes the summary."""

from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from echolith.batch.job import FIGURES, RECEIPTS, Job, Outcome, Settings
from echolith.batch.workers import all_cores, on_cluster, on_cores
from echolith.errors import InputError
from echolith.formats.tables.table_out import write_table
from echolith.model.display.table import Table
from echolith.pipeline.files import with_files

LOG_SUFFIXES = (".las", ".dlis", ".lis", ".lti", ".json", ".csv", ".xlsx", ".waf")
SUMMARY = "summary.csv"


def _is_tops(path: Path, settings: Settings) -> bool:
    return settings.tops is not None and path.resolve() == settings.tops.resolve()


def _jobs(folder: Path, output: Path, settings: Settings) -> list[Job]:
    try:
        logs = sorted(
            path for path in folder.iterdir() if path.suffix.lower() in LOG_SUFFIXES and not path.is_dir()
        )
        logs = [path for path in logs if not path.name.startswith(".") and not _is_tops(path, settings)]
        if not logs:
            raise InputError(folder, f"the folder has no file that ends in {', '.join(LOG_SUFFIXES)}")
        if output.exists() and output.samefile(folder):
            raise InputError(output, "the outputs would replace the inputs; choose another folder")
        (output / RECEIPTS).mkdir(parents=True, exist_ok=True)
        # What a killed run was writing.
        for temporary in (
            *output.glob(f".echolith-{'[0-9a-f]' * 12}*"),
            *(output / RECEIPTS).glob(".echolith-*"),
        ):
            temporary.unlink()
    except OSError as error:
        raise InputError(error.filename or folder, error.strerror or str(error)) from None
    stems, fingerprint = Counter(path.stem.lower() for path in logs), settings.fingerprint()
    return [
        Job(
            path,
            output / f"{path.stem if stems[path.stem.lower()] == 1 else path.name}.las",
            settings,
            fingerprint,
        )
        for path in logs
    ]


def run_batch(
    folder: Path,
    output: Path,
    settings: Settings,
    progress: Callable[[float], None] = lambda _: None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> list[Outcome]:
    """One outcome for each file, by name. `progress` may raise Cancelled; finished wells then stand."""
    # A cluster's workers have another working folder.
    settings = replace(settings, recipe=with_files(settings.recipe, Path.absolute))
    jobs, outcomes = _jobs(folder.absolute(), output.absolute(), settings), []
    with closing(
        on_cluster(jobs, scheduler) if scheduler else on_cores(jobs, workers or all_cores())
    ) as finished:
        for outcome in finished:
            outcomes.append(outcome)
            progress(len(outcomes) / len(jobs))
    outcomes.sort(key=lambda outcome: outcome.source)
    rows = [[o.source.name, "failed" if o.cause else "done", *o.figures, o.cause] for o in outcomes]
    write_table(
        Table("Summary", ("file", "status", *FIGURES, "cause"), rows),
        output / SUMMARY,
        settings.files,
    )
    return outcomes


def tally(outcomes: list[Outcome]) -> str:
    failed, resumed = sum(bool(o.cause) for o in outcomes), sum(o.resumed for o in outcomes)
    return f"{len(outcomes) - failed - resumed} processed, {resumed} already done, {failed} failed"
