"""Draws a log to a file in a process that may have no window."""

from collections.abc import Iterable
from pathlib import Path

from echolith.model.display.layout import Layout
from echolith.model.display.plot import PlotOptions
from echolith.pipeline.result import Result
from echolith.ui.system import check_qt


def draw(
    result: Result, layout: Layout, options: PlotOptions, path: Path, protect: Iterable[Path] = ()
) -> None:
    check_qt(window=False)
    from echolith.ui.application import start_painting
    from echolith.ui.tracks.plot_file import write_plot

    start_painting()
    write_plot(result, layout, options, path, protect=protect)
