"""Shows the tracks that an edit brings with it."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from echolith.formats.saved.layout_file import known_layouts
from echolith.model.display.layout import Layout, Track
from echolith.ui.session import Session

_MOST_TRACKS = 6


def offered_tracks(session: Session) -> list[Track]:
    result = session.current_result()
    return list(dict.fromkeys(track for step in result.outcomes for track in result.outcome(step).tracks))


def edit_with_tracks(session: Session, label: str, renewed: Collection[str] = (), **changes: Any) -> None:
    """Edits the well and shows the tracks that are new, or whose titles are `renewed`, as one undo step."""
    before, gesture = offered_tracks(session), object()
    session.edit_well(label, gesture, **changes)
    if new := [track for track in offered_tracks(session) if track not in before or track.title in renewed]:
        layout = _without_earlier(session.project.layout, before)
        new = [
            track
            for place, track in enumerate(new)
            if track.title in renewed or not _already_shown(track, (*layout.tracks, *new[:place]))
        ]
        session.edit_layout(label, layout.with_offered(new[:_MOST_TRACKS]), gesture)


def _already_shown(offered: Track, tracks: Collection[Track]) -> bool:
    """Whether one of the tracks has all of its curves."""
    sources = {style.source for style in offered.curves}
    return any(sources <= {style.source for style in track.curves} for track in tracks)


def _without_earlier(layout: Layout, offered: Collection[Track]) -> Layout:
    """Earlier steps' tracks make way, unless the user changed them or they belong to the layout itself."""
    own = {track.title for track in known_layouts()[0].get(layout.name, layout).tracks}
    passing = [track for track in offered if track.kind != "depth" and track.title not in own]
    return replace(layout, tracks=tuple(track for track in layout.tracks if track not in passing))
