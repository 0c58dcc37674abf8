"""Shows the tracks that an edit brings with it."""

from collections.abc import Collection
from typing import Any

from echolith.model.display.layout import Track
from echolith.ui.session import Session

_MOST_TRACKS = 6


def offered_tracks(session: Session) -> list[Track]:
    result = session.current_result()
    return list(dict.fromkeys(track for step in result.outcomes for track in result.outcome(step).tracks))


def edit_with_tracks(session: Session, label: str, renewed: Collection[str] = (), **changes: Any) -> None:
    """Edits the well and adds the tracks that are new, or whose titles are `renewed`, as one undo step."""
    before, gesture = offered_tracks(session), object()
    session.edit_well(label, gesture, **changes)
    if new := [track for track in offered_tracks(session) if track not in before or track.title in renewed]:
        session.edit_layout(label, session.project.layout.with_offered(new[:_MOST_TRACKS]), gesture)
