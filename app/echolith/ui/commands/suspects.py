"""Steps through the intervals that have a warning or were repaired."""

from dataclasses import dataclass

from echolith.model.accepted import Accepted, marked
from echolith.model.report import Finding
from echolith.model.sampling import SAME_DEPTH
from echolith.pipeline.findings import step_findings
from echolith.pipeline.result import Result
from echolith.ui.panels.doubts import in_panel_words, is_local, logged_length
from echolith.ui.workspace import Workspace

# The notes that tell of samples changed without the user's having pointed at them.
_REPAIRS = ("replaced", "despiked", "filled")


@dataclass(frozen=True)
class Suspect:
    span: tuple[float, float]
    reasons: tuple[str, ...]


def _is_suspect(finding: Finding) -> bool:
    return finding.severity != "info" or finding.code.rpartition(".")[2] in _REPAIRS


def suspects_of(result: Result, accepted: tuple[Accepted, ...] = ()) -> list[Suspect]:
    """From the top down. Findings about the very same interval make one.

    Left out are those that are accepted, and those about the whole well.
    """
    reasons: dict[tuple[float, float], dict[str, None]] = {}
    outcomes = (outcome for by_zone in result.outcomes.values() for outcome in by_zone.values())
    settled = [finding for finding in marked(step_findings(result), accepted) if finding.accepted]
    skipped = {(finding.code, span) for finding in settled for span in finding.intervals}
    length = logged_length(result)
    for finding in (note for outcome in outcomes for note in outcome.notes if _is_suspect(note)):
        for span in finding.intervals:
            if (finding.code, span) not in skipped and is_local(span[1] - span[0], length):
                reasons.setdefault(span, {})[in_panel_words(finding.message)] = None
    return [Suspect(span, tuple(reasons[span])) for span in sorted(reasons)]


class SuspectTour:
    """It goes on from the last interval while that is in view, and otherwise from what is."""

    def __init__(self, window: Workspace) -> None:
        self._window = window
        self._last: tuple[str | None, tuple[float, float]] | None = None

    def jump(self, *, backwards: bool) -> None:
        window, session = self._window, self._window.session
        suspects = suspects_of(session.current_result(), session.state.accepted if session.state else ())
        if not suspects:
            window.status.showMessage("No interval has a warning or a repair.", 6000)
            return
        place = self._place(backwards)
        if backwards:
            index = (sum(suspect.span < place for suspect in suspects) - 1) % len(suspects)
        else:
            index = sum(suspect.span <= place for suspect in suspects) % len(suspects)
        suspect, units = suspects[index], session.units
        self._last = session.active, suspect.span
        window.show_interval(*suspect.span)
        depths = "–".join(dict.fromkeys(f"{units.to_depth(depth):.1f}" for depth in suspect.span))
        why = " ".join(suspect.reasons)
        window.status.showMessage(f"Suspect {index + 1} of {len(suspects)}, {depths} {units.depth}: {why}")

    def _place(self, backwards: bool) -> tuple[float, float]:
        shown = self._window.log.view.window
        if self._last and self._last[0] == self._window.session.active:
            top, base = self._last[1]
            if top <= shown.base and base >= shown.top:
                return top, base
        edge = shown.base + SAME_DEPTH if backwards else shown.top - SAME_DEPTH
        return edge, edge
