"""A step's findings, as the processing panel words them."""

from echolith.model.report import Finding, Intervals
from echolith.model.unit_system import UnitSystem
from echolith.pipeline.result import Result
from echolith.pipeline.step import Step
from echolith.ui.panels.doubts import in_panel_words

FAILED = "✖"
# More would push the step's parameters out of the panel.
_MOST_INTERVALS = 3
_MOST_FROM_ZONES = 5


def findings_of(result: Result, step: Step, zone: str | None) -> list[tuple[str | None, Finding]]:
    """Errors first. The whole well's include its zones' own doubts, each paired with its zone."""
    own = result.outcome(step.name, zone).notes
    from_zones: dict[Finding, str | None] = {}
    for name, outcome in result.outcomes[step.name].items() if zone is None else ():
        for finding in outcome.notes:
            if finding.severity != "info" and finding not in own:
                from_zones.setdefault(finding, name)
    worst = sorted(from_zones, key=lambda finding: finding.severity != "error")[:_MOST_FROM_ZONES]
    found = [*((None, finding) for finding in own), *((from_zones[finding], finding) for finding in worst)]
    return sorted(found, key=lambda pair: pair[1].severity != "error")


def finding_text(finding: Finding, zone: str | None, units: UnitSystem) -> str:
    """What, where, and what to do about it."""
    parts = (
        f"{FAILED} Error:" if finding.severity == "error" else "",
        f"In {zone}:" if zone else "",
        in_panel_words(finding.message),
        f"At {depths_text(finding.intervals, units)}." if finding.intervals else "",
        in_panel_words(finding.action),
    )
    return " ".join(filter(None, parts))


def depths_text(intervals: Intervals, units: UnitSystem, most: int = _MOST_INTERVALS) -> str:
    if not intervals:
        return ""
    spans = (
        "–".join(dict.fromkeys(f"{units.to_depth(depth):.1f}" for depth in interval))
        for interval in intervals[:most]
    )
    others = len(intervals) - most
    return f"{', '.join(spans)} {units.depth}{f' and {others} more' if others > 0 else ''}"
