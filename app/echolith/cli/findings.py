"""Findings on standard error, and as JSON."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from echolith.cli.main import complain
from echolith.formats.atomic import atomic_write
from echolith.model.report import Finding, Intervals
from echolith.model.unit_system import UnitSystem

# More than this many would bury the message; --findings has them all.
_MOST_INTERVALS = 3


def _where(intervals: Intervals, units: UnitSystem) -> str:
    spans = (
        " to ".join(dict.fromkeys(f"{units.to_depth(depth):.1f}" for depth in interval))
        for interval in intervals[:_MOST_INTERVALS]
    )
    others = len(intervals) - _MOST_INTERVALS
    return f"At {', '.join(spans)} {units.depth}{f' and {others} more' if others > 0 else ''}."


def line_of(finding: Finding, units: UnitSystem) -> str:
    """Its message, then where, then what to do."""
    more = [text for text in (finding.intervals and _where(finding.intervals, units), finding.action) if text]
    return " ".join([f"{str(finding).removesuffix('.')}.", *more]) if more else str(finding)


def warn(source: object, findings: Iterable[Finding], units: UnitSystem) -> None:
    for finding in findings:
        if finding.severity != "info":
            complain(f"{source}: {line_of(finding, units)}")


def record_of(source: str, finding: Finding, units: UnitSystem) -> dict[str, Any]:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message,
        "depths": [[round(units.to_depth(depth), 4) for depth in ends] for ends in finding.intervals],
        "depth_unit": units.depth,
        "action": finding.action,
        "controls": finding.controls,
        "remedy": [asdict(setting) for setting in finding.remedy],
        "accepted": finding.accepted,
        "source": source,
        "line": finding.line,
    }


def write_findings(records: list[dict[str, Any]], path: Path, protect: Iterable[str | Path]) -> None:
    with atomic_write(path, protect) as temporary:
        temporary.write_text(json.dumps(records, indent=2) + "\n", "utf-8")
