"""Which curves stand in which track, and how they are drawn. Curves are named by role where they have one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

# The colour of a curve that is only there for comparison. A track with nothing else is hidden.
BACKDROP = "#b0b0b0"
LINES = ("solid", "dashed", "dotted")
DRAWINGS = ("line", "points", "sticks", "flag", "lithology")
FILL_EDGES = ("left", "right", "baseline")
TRACK_KINDS = ("curves", "depth")
DEPTH_AXES = ("TVD", "TVDSS", "TWT")


def _check_among(what: str, value: object, allowed: tuple[object, ...]) -> None:
    if value not in allowed:
        raise ValueError(f"'{value}' is not a {what}; use {', '.join(str(word) for word in allowed if word)}")


@dataclass(frozen=True)
class CurveStyle:
    """None means the convention for the curve. `left`, `right` and `baseline` are in `unit`.

    `fill_to` is a track edge, the baseline or another curve of the track. `fill_left` colours the parts where
    this curve lies left of it, and `fill_right` those where it lies right.
    """

    source: str
    left: float | None = None
    right: float | None = None
    unit: str = ""
    log: bool | None = None
    wrap: bool | None = None
    colour: str | None = None
    line: str | None = None
    width: int = 1
    draw: str | None = None
    fill_to: str = ""
    baseline: float = 0.0
    fill_left: str = ""
    fill_right: str = ""

    def __post_init__(self) -> None:
        _check_among("line", self.line, (None, *LINES))
        _check_among("drawing", self.draw, (None, *DRAWINGS))
        _check_among("line width", self.width, (1, 2, 3, 4))
        for colour in (self.colour, self.fill_left, self.fill_right):
            if colour and not re.fullmatch("#[0-9a-fA-F]{6}", colour):
                raise ValueError(f"'{colour}' is not a colour such as #1b7f2a")


@dataclass(frozen=True)
class Track:
    """`kind` is "curves" or "depth". A depth track with a curve, such as TVD, is labelled with its values.

    `width` is a share of the display; a depth track's is fixed.
    """

    title: str = ""
    kind: str = "curves"
    width: float = 1.0
    curves: tuple[CurveStyle, ...] = ()

    def __post_init__(self) -> None:
        _check_among("kind of track", self.kind, TRACK_KINDS)
        if not 0 < self.width < 1000:
            raise ValueError(f"a track's width must lie between 0 and 1000, and {self.width:g} doesn't")


@dataclass(frozen=True)
class Layout:
    name: str = ""
    tracks: tuple[Track, ...] = ()

    def spliced(self, start: int, stop: int, *tracks: Track) -> "Layout":
        """A copy with the tracks from start to stop replaced."""
        return replace(self, tracks=(*self.tracks[:start], *tracks, *self.tracks[stop:]))

    def with_track(self, index: int, **changes: Any) -> "Layout":
        return self.spliced(index, index + 1, replace(self.tracks[index], **changes))

    def with_new_track(self, sources: Sequence[str], index: int | None = None) -> "Layout":
        """A copy with a track of these curves put in, by default at the right."""
        index = len(self.tracks) if index is None else index
        title = ", ".join(sources).replace("_", " ") or "Track"
        track = Track(title[0].upper() + title[1:], curves=tuple(map(CurveStyle, sources)))
        return self.spliced(index, index, track)

    def without_titled(self, tracks: Sequence[Track]) -> "Layout":
        titles = {track.title for track in tracks}
        return replace(self, tracks=tuple(track for track in self.tracks if track.title not in titles))

    def with_offered(self, tracks: Sequence[Track]) -> "Layout":
        """A copy with these tracks after the last depth track, in place of any with their titles."""
        layout = self.without_titled(tracks)
        index = max((n + 1 for n, track in enumerate(layout.tracks) if track.kind == "depth"), default=0)
        return layout.spliced(index, index, *tracks)

    def with_track_moved(self, index: int, target: int) -> "Layout":
        return self.spliced(index, index + 1).spliced(target, target, self.tracks[index])

    def with_curve(self, index: int, style: CurveStyle) -> "Layout":
        """A copy with the curve restyled in that track, or added to it."""
        styles = {known.source: known for known in self.tracks[index].curves} | {style.source: style}
        return self.with_track(index, curves=tuple(styles.values()))

    def without_curve(self, index: int, source: str) -> "Layout":
        return self.with_track(
            index, curves=tuple(c for c in self.tracks[index].curves if c.source != source)
        )
