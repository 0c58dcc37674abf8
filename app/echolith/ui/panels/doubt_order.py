"""Which finding is worse than which."""

from echolith.model.report import Finding
from echolith.pipeline.result import Result

_SEVERITIES = ("error", "warning", "info")
_OF_RESULTS, _OF_OTHER_WORK, _KEPT_OUT, _OF_TABLES = range(4)
# These values reached no result.
_KEPT_OUT_CODES = ("nulls.", "curves.impossible_values")
# Guesses at columns and units, which the import's preview has shown already.
_PREVIEWED_CODES = ("units.assumed", "units.inferred", "table.no_header", "table.column_")
# Their depths are where the evidence lies, while the doubt is over the whole well.
_EVIDENCE_CODES = ("saturation.rw_estimated", "saturation.no_water_leg")


def extent_of(finding: Finding, length: float) -> float:
    return sum(base - top for top, base in finding.intervals) if finding.intervals else length


def _bearing(finding: Finding, result: Result, of_table: bool) -> int:
    if of_table and finding.code.startswith(_PREVIEWED_CODES):
        return _OF_TABLES
    if finding.code.startswith(_KEPT_OUT_CODES):
        return _KEPT_OUT
    # Every sonic gets a time, wanted or not. It matters once there are shots or a synthetic.
    tying = "SYNTH" in result.derived or result.source.attachment("checkshots") is not None
    return _OF_OTHER_WORK if finding.code.startswith("time_depth.") and not tying else _OF_RESULTS


def rank_of(finding: Finding, result: Result, length: float, *, of_table: bool) -> tuple[int, int, float]:
    """The worst is least: by severity, by what it bears on, and by how much of the well is concerned."""
    extent = length if finding.code in _EVIDENCE_CODES else extent_of(finding, length)
    return _SEVERITIES.index(finding.severity), _bearing(finding, result, of_table), -extent
