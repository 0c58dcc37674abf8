"""Finds a folder's wells, shares them out, and writes the summary."""

import unicodedata
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from itertools import chain, count
from pathlib import Path

from echolith.batch.job import Job, Outcome, Settings
from echolith.batch.receipts import RECEIPTS
from echolith.batch.reservoir import write_reservoir
from echolith.batch.summary import SUMMARY as SUMMARY
from echolith.batch.summary import check_summary, write_summary
from echolith.batch.workers import all_cores, on_cluster, on_cores
from echolith.errors import InputError
from echolith.pipeline.files import with_files

LOG_SUFFIXES = (".las", ".dlis", ".lis", ".lti", ".json", ".csv", ".xlsx", ".waf")


def _is_tops(path: Path, settings: Settings) -> bool:
    return settings.tops is not None and path.resolve() == settings.tops.resolve()


def _folded(name: str) -> str:
    """Windows and macOS tell no names apart by case, nor macOS by how an accent is encoded."""
    return unicodedata.normalize("NFD", name).upper().casefold()


def _output_stems(logs: list[Path]) -> dict[Path, str]:
    """The input's stem, or where that is shared its whole name, or else that with a number."""
    shared = Counter(_folded(path.stem) for path in logs)
    stems, taken = {}, set[str]()
    # Those that need their whole name choose first.
    for path in sorted(logs, key=lambda path: (shared[_folded(path.stem)] == 1, path.name)):
        plain = [path.stem] if shared[_folded(path.stem)] == 1 else []
        choices = chain(plain, [path.name], (f"{path.name}-{number}" for number in count(2)))
        stems[path] = next(stem for stem in choices if _folded(stem) not in taken)
        taken.add(_folded(stems[path]))
    return stems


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
        if not settings.overwrite:
            check_summary(output)
        (output / RECEIPTS).mkdir(parents=True, exist_ok=True)
        # What a killed run was writing.
        for temporary in (
            *output.glob(f".echolith-{'[0-9a-f]' * 12}*"),
            *(output / RECEIPTS).glob(".echolith-*"),
        ):
            temporary.unlink()
    except OSError as error:
        raise InputError(error.filename or folder, error.strerror or str(error)) from None
    stems, fingerprint = _output_stems(logs), settings.fingerprint()
    return [Job(path, output / f"{stems[path]}.las", settings, fingerprint) for path in logs]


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
    tops = settings.tops and settings.tops.absolute()
    settings = replace(settings, recipe=with_files(settings.recipe, Path.absolute), tops=tops)
    jobs, outcomes = _jobs(folder.absolute(), output.absolute(), settings), []
    with closing(
        on_cluster(jobs, scheduler) if scheduler else on_cores(jobs, workers or all_cores())
    ) as finished:
        for outcome in finished:
            outcomes.append(outcome)
            progress(len(outcomes) / len(jobs))
    outcomes.sort(key=lambda outcome: outcome.source)
    write_summary(outcomes, output, settings)
    write_reservoir(outcomes, output, settings)
    return outcomes


def tally(outcomes: list[Outcome]) -> str:
    failed, resumed = sum(bool(o.cause) for o in outcomes), sum(o.resumed for o in outcomes)
    return f"{len(outcomes) - failed - resumed} processed, {resumed} already done, {failed} failed"
