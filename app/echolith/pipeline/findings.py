"""What the steps had to say, as one list for the window, the commands and the API."""

from collections.abc import Iterator
from dataclasses import replace

from echolith.model.report import Finding
from echolith.pipeline.outcome import Outcome
from echolith.pipeline.result import Result
from echolith.pipeline.running.zones import extent_of, parts_by_name


def answer_to_plea(outcome: Outcome) -> Finding | None:
    """The step's own warning that already leads to the values that it lacks, if it has one."""
    asked = set(outcome.missing.ask) if outcome.missing else set()
    whole_well = (note for note in outcome.notes if note.severity != "info" and not note.intervals)
    return next((note for note in whole_well if asked & set(note.controls)), None)


def _said(step: str, outcome: Outcome) -> Iterator[Finding]:
    asked, answer = outcome.missing.ask if outcome.missing else (), answer_to_plea(outcome)
    flag = f"--set {', '.join(asked)}"
    for note in outcome.notes:
        yield replace(note, action=f"{note.action.removesuffix('.')} ({flag}).") if note is answer else note
    if asked and answer is None:
        message = f"needs {outcome.missing}; {flag}"
        yield Finding("warning", message, code=f"{step}.needs", action="Give the value.", controls=asked)


def _unused_zones(result: Result) -> Iterator[Finding]:
    names = {horizon.name for horizon in result.horizons}
    for zone in result.recipe.zones:
        if zone not in names:
            yield Finding(
                "warning",
                f"the recipe's zone {zone} is not used, since no horizon has that name (see --tops)",
                code="recipe.unknown_zone",
                action="Import the tops, or rename the zone.",
            )


def step_findings(result: Result, *, routine: bool = True) -> list[Finding]:
    """What several zones say alike is one finding, with the depths of them all.

    Without the `routine` notes, which are most of them, it is quick enough to follow every edit.
    """
    findings, parts = list(_unused_zones(result)), parts_by_name(result.horizons)
    for step, by_zone in result.outcomes.items():
        merged: dict[Finding, list[tuple[float, float]]] = {}
        for zone, outcome in by_zone.items():
            for finding in _said(step, outcome) if outcome.notes or outcome.missing else ():
                if finding.severity == "info" and not routine:
                    continue
                kind = replace(finding, message=f"{step}: {finding.message}", intervals=())
                if merged.get(kind) == []:
                    continue  # It already holds for the whole well.
                intervals = finding.intervals
                if zone is not None and not intervals:
                    intervals = extent_of(parts[zone], result.well.depth)
                merged.setdefault(kind, []).extend(intervals)
        findings += [replace(kind, intervals=tuple(sorted(set(found)))) for kind, found in merged.items()]
    return findings
