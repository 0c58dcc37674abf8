"""Draws to a file in a process that may have no window. Importing this does not load Qt."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from echolith.model.display.layout import Layout
from echolith.model.display.plot import PlotOptions
from echolith.pipeline.report import Part
from echolith.pipeline.result import Result
from echolith.ui.system import check_qt


def _start_qt() -> None:
    """Enough of Qt to draw text and figures, with or without a display."""
    check_qt(window=False)
    from PySide6.QtWidgets import QApplication

    if not QApplication.instance():
        # Windows finds no fonts through the offscreen platform, and always has a display.
        platform = [] if os.name == "nt" else ["-platform", "offscreen"]
        QApplication(["echolith", *platform])


def draw(
    result: Result, layout: Layout, options: PlotOptions, path: Path, protect: Iterable[str | Path] = ()
) -> None:
    _start_qt()
    from echolith.ui.tracks.plot_file import write_plot

    write_plot(result, layout, options, path, protect=protect)


def draw_report(title: str, parts: Sequence[Part], path: Path, protect: Iterable[str | Path] = ()) -> None:
    _start_qt()
    from echolith.ui.figures.report_file import write_report

    write_report(title, parts, path, protect)
