"""Times the real window against plain pyqtgraph: python tests/benchmarks/display.py [--json] [PART...]"""

import argparse
import compileall
import gc
import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QEventLoop
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import echolith
from echolith.demo.well import demo_well, simulate
from echolith.model.curve import ArrayChannel, Curve
from echolith.model.display.layout import CurveStyle, Layout, Track
from echolith.model.horizons import Horizon
from echolith.model.project import WellState
from echolith.model.well import Well
from echolith.ui.application import prepare
from echolith.ui.main_window import MainWindow

SIZE = 1600, 1000
TRACKS, COLOURS = 8, ("#1b5e20", "#b71c1c", "#0d47a1")
SHOWN = 0.9
ROUNDS = 5
# A shared host changes speed by a third within seconds, which five baseline frames can't average out.
EDIT_ROUNDS = 20

# Each script ends its process once a frame is flushed and each kind of widget has been painted.
_UNTIL_PAINTED = """
import os
from PySide6.QtCore import QCoreApplication, QEvent, QObject
class Leaver(QObject):
    def customEvent(self, event):
        os._exit(0)
def leave_after_painting(*kinds):
    waiting = set(kinds)
    for kind in kinds:
        def paint(self, event, kind=kind, original=kind.paintEvent):
            waiting.discard(kind)
            if not waiting:
                # Ahead of whatever the frame itself has put off until it is on the screen.
                QCoreApplication.postEvent(Leaver(self), QEvent(QEvent.Type.User), 1)
            original(self, event)
        kind.paintEvent = paint
"""
_EMPTY_PYQTGRAPH = """
import pyqtgraph as pg
leave_after_painting(pg.PlotWidget)
pg.mkQApp(); window = pg.PlotWidget(); window.show(); pg.exec()
"""
_ECHOLITH = """
from echolith.cli.main import main
from echolith.ui.main_window import MainWindow
from echolith.ui.tracks.track_body import TrackBody
leave_after_painting({kinds})
raise SystemExit(main({arguments}) or "nothing was painted")
"""


def noisy_well(samples, seed=0):
    """Beds with white noise on top, so that every pixel row holds a wide span of values."""
    random, depth = np.random.default_rng(seed), 500 + 0.1 * np.arange(samples)
    curves = []
    for number in range(TRACKS * len(COLOURS)):
        beds = np.repeat(random.uniform(25, 75, 60), samples // 60)
        curves.append(Curve(f"NOISE{number}", "", depth, beds + random.normal(0, 6, samples)))
    return Well("Noise", tuple(curves))


def noisy_layout(well):
    styles = [CurveStyle(c.name, 0, 100, colour=COLOURS[n % 3]) for n, c in enumerate(well.curves)]
    tracks = (Track(f"Track {n + 1}", curves=tuple(styles[3 * n : 3 * n + 3])) for n in range(TRACKS))
    return Layout("Noise", (Track(kind="depth"), *tracks))


def finish_frame(window):
    """Waits for the pipeline, then lets Qt lay out, paint and flush all that is pending."""
    window.session.calculator.settle()
    QApplication.processEvents()
    QApplication.processEvents()


def open_window(well, layout=None, horizons=()):
    window = MainWindow()
    window.resize(*SIZE)
    window.show()
    if layout:
        window.session.edit_layout("Layout", layout)
    window.session.add_well(WellState(well, horizons=horizons))
    finish_frame(window)
    QTest.qWait(100)
    window.log.view.show_range(*depth_range(well, 0))
    finish_frame(window)
    assert window.size().toTuple() == SIZE
    assert window.docks.by_title["Crossplot"].reveal().isVisible()
    return window


def close_window(window):
    window.session.saved = window.session.project
    window.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def depth_range(well, frame):
    """About nine tenths of the well, at another scale in each frame."""
    top, base = float(well.depth[0]), float(well.depth[-1])
    margin = (base - top) * (1 - SHOWN) / 2 * (1 + 0.02 * (frame % 11 - 5))
    return top + margin, base - margin


class Baseline(pg.GraphicsLayoutWidget):
    """The same curves as PlotCurveItems, with pyqtgraph's defaults."""

    def __init__(self, well):
        super().__init__(size=SIZE)
        self.well, self.frames, self.paints = well, 0, 0
        self.plots = [self.addPlot() for _ in range(TRACKS)]
        for number, curve in enumerate(well.curves):
            item = pg.PlotCurveItem(curve.values, curve.depth, pen=COLOURS[number % 3])
            self.plots[number // 3].addItem(item)
        for plot in self.plots:
            plot.invertY()
            plot.setXRange(0, 100, padding=0)
        self.show()
        self.frame_time()

    def paintEvent(self, event):
        self.paints += 1
        super().paintEvent(event)

    def frame_time(self):
        """Seconds for one paint: pyqtgraph may paint twice for one change, which isn't held against it."""
        self.frames, self.paints, start = self.frames + 1, 0, time.perf_counter()
        for plot in self.plots:
            plot.setYRange(*depth_range(self.well, self.frames), padding=0)
        while not self.paints:
            QApplication.processEvents()
        spent = (time.perf_counter() - start) / self.paints
        for _ in range(3):
            QApplication.processEvents()
        return spent


def compare(key, baseline, window, change, frames=10, finish=finish_frame, rounds=ROUNDS):
    """Takes turns and compares within each, so that other load on the machine falls on both alike."""
    theirs, ours, ratios = [], [], []
    for turn in range(rounds):
        theirs.append(baseline.frame_time())
        for frame in range(turn * frames + 1, (turn + 1) * frames + 1):
            start = time.perf_counter()
            change(frame)
            finish(window)
            ours.append(time.perf_counter() - start)
        finish_frame(window)
        ratios.append(theirs[-1] / median(ours[-frames:]))
    return figures(key, median(ratios), median(theirs), median(ours))


def figures(key, ratio, baseline, ours):
    return {key: ratio, f"{key}_ms": ours * 1e3, f"{key}_baseline_ms": baseline * 1e3}


def scroll(window, frame):
    window.view.scroll(20 if frame % 4 in (0, 1) else -20)


def measure_navigation():
    found = {}
    for name, samples in (("30k", 30_000), ("300k", 300_000)):
        well = noisy_well(samples)
        baseline, window = Baseline(well), open_window(well, noisy_layout(well))
        assert sum(len(scene.plotted) for scene in window.log.tracks.scenes) == len(well.curves)

        def zoom(frame, window=window, well=well):
            window.log.view.show_range(*depth_range(well, frame))

        found |= compare(f"zoom_{name}", baseline, window, zoom)
        if samples == 30_000:
            found |= compare("scroll_30k", baseline, window, lambda frame, w=window: scroll(w, frame))
        baseline.close()
        close_window(window)
    return found


def paint_dragged(window):
    """Lets Qt paint, until DT_COR has been painted with the latest mud velocity."""
    session = window.session
    while session.drawn.recipe != session.recipe:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    body = next(body for body in window.log.tracks.bodies if body.scene.find("DT_COR"))
    while (
        body.scene.find("DT_COR").curve is not session.drawn.derived["DT_COR"]
        or body._painted != body._content
    ):
        QApplication.processEvents()
    QApplication.processEvents()
    assert not body.scene.find("DT_COR").stale


def slide(window, key, start, step):
    """Moves a parameter as its slider does, with its section of the panel open."""
    window.docks.processing.reveal(key.partition(".")[0])
    finish_frame(window)
    gesture, values = object(), itertools.cycle([start + step * move for move in range(30)])
    return lambda _: window.session.set_parameter(key, next(values), gesture=gesture)


def modern_well(samples):
    """The demo's logs, with the true sonic in place of the old tool's times and header."""
    simulation = simulate(samples)
    well = simulation.well
    sonic = replace(well.by_role("sonic"), values=simulation.slowness * 1e6)
    others = (curve for curve in well.curves if curve.role not in ("sonic", "near_time", "far_time"))
    return Well("Modern", (sonic, *others)), simulation.horizons


def measure_edit():
    found = {}
    for name, samples, frames in (("30k", 30_000, 6), ("300k", 300_000, 3)):
        well, _, horizons = demo_well(samples)
        baseline, window = Baseline(noisy_well(samples)), open_window(well, horizons=horizons)
        before, mud = window.session.result, slide(window, "borehole.mud_velocity", 1450.0, 2)
        found |= compare(f"drag_{name}", baseline, window, mud, frames, paint_dragged)
        if samples == 30_000:
            found |= compare("edit_30k", baseline, window, mud, frames, rounds=EDIT_ROUNDS)
        assert window.session.current_result().si["LITH_CONF"] is not before.si["LITH_CONF"]
        close_window(window)
        if samples == 30_000:
            found |= measure_shale(baseline)
        baseline.close()
    return found


def measure_shale(baseline):
    well, horizons = modern_well(30_000)
    window = open_window(well, horizons=horizons)
    before = window.session.result
    line = slide(window, "shale.gamma_shale", 110.0, 1)
    found = compare("shale_30k", baseline, window, line, frames=6, rounds=EDIT_ROUNDS)
    assert window.session.current_result().si["VSH"] is not before.si["VSH"]
    close_window(window)
    return found


def scroll_times(*windows):
    """Each window's median frame, taking turns. It closes them."""
    times = {window: [] for window in windows}
    for frame in range(200):
        for window, taken in times.items():
            start = time.perf_counter()
            scroll(window, frame)
            finish_frame(window)
            taken.append(time.perf_counter() - start)
    for window in windows:
        close_window(window)
    return map(median, times.values())


def measure_correlation():
    """Twenty wells over one well with as many tracks on screen. Less is better."""
    wells = [noisy_well(30_000, seed) for seed in range(20)]
    layout = noisy_layout(wells[0])
    many = open_window(wells[0], layout)
    for well in wells:
        tops = tuple(
            Horizon(f"H{n}", 600.0 + 250 * n + 9 * len(many.session.project.wells)) for n in range(10)
        )
        many.session.add_well(WellState(well, horizons=tops))
    many.session.close_well(many.session.project.wells[0].key)
    many.session.edit_correlation("Layout", layout=replace(layout, tracks=layout.tracks[:3]))
    many.correlate(True)
    many.session.current_results()
    finish_frame(many)
    panel = many.correlation.canvas.panel
    shown = sum(panel.left(n) < many.correlation.scroller.viewport().width() for n in range(20))
    one = open_window(wells[0], replace(layout, tracks=layout.tracks[:3] * shown), tops)
    many.view.show_range(*depth_range(wells[0], 0))
    baseline, ours = scroll_times(one, many)
    return figures("correlation_scroll", ours / baseline, baseline, ours)


def measure_waveforms():
    """Scrolling a variable-density track of 30,000 depths, over scrolling the 24 curves. Less is better."""
    well = noisy_well(30_000)
    waves = np.random.default_rng(0).normal(size=(30_000, 512)).astype(np.float32)
    image = Well("Waves", (), arrays=(ArrayChannel("WF", "", well.depth, waves, sample_interval=8e-6),))
    baseline, ours = scroll_times(open_window(well, noisy_layout(well)), open_window(image))
    return figures("waveform_scroll", ours / baseline, baseline, ours)


def measure_crossplot():
    """Panning 300,000 points by density, beside pyqtgraph's scatter plot."""
    window = open_window(demo_well(300_000)[0])
    dock = window.docks.by_title["Crossplot"].content
    dock.controls.switches.add("Density of points")
    dock.refresh()
    assert len(dock.points.across) > 290_000
    plain = pg.PlotWidget()
    plain.addItem(pg.ScatterPlotItem(dock.points.across, dock.points.up, size=2, pen=None, brush="b"))
    plain.resize(dock.plot.size())
    plain.show()
    QApplication.processEvents()
    plain.setRange(dock.box.viewRect(), padding=0)
    times = {plain: [], dock.plot: []}
    for frame in range(12):
        for plot, taken in times.items():
            start = time.perf_counter()
            plot.getViewBox().translateBy(x=3 if frame % 2 else -3)
            plot.grab()
            taken.append(time.perf_counter() - start)
    baseline, ours = map(median, times.values())
    plain.close()
    close_window(window)
    return figures("crossplot_300k", baseline / ours, baseline, ours)


def measure_first_paint():
    """Ours over the baseline, from the start of a fresh process. Less is better."""
    # An installed package has its bytecode, as the baseline's has.
    compileall.compile_dir(Path(echolith.__file__).parent, quiet=1)
    scripts = (
        _EMPTY_PYQTGRAPH,
        _ECHOLITH.format(kinds="MainWindow", arguments=[]),
        _ECHOLITH.format(kinds="MainWindow, TrackBody", arguments=["--demo"]),
    )
    times = [[] for _ in scripts]
    for _ in range(ROUNDS):
        for script, taken in zip(scripts, times, strict=True):
            with tempfile.TemporaryDirectory() as home:
                command, start = [sys.executable, "-c", _UNTIL_PAINTED + script], time.perf_counter()
                subprocess.run(command, env={**os.environ, "ECHOLITH_HOME": home}, check=True, timeout=60)
                taken.append(time.perf_counter() - start)
    baseline, empty, demo = map(min, times)
    return figures("first_paint", empty / baseline, baseline, empty) | figures(
        "first_paint_demo", demo / baseline, baseline, demo
    )


def resident_megabytes():
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def growth(key, action, warm_up, count):
    for number in range(warm_up):
        action(number)
    before = resident_megabytes()
    for number in range(count):
        action(number)
    return {f"{key}_start_mb": before, f"{key}_growth_mb": resident_megabytes() - before}


def measure_memory():
    if sys.platform != "linux":
        return {}
    well = noisy_well(30_000)
    window = open_window(well, noisy_layout(well))

    def frame(number):
        if number % 10:
            scroll(window, number)
        else:
            window.log.view.show_range(*depth_range(well, number))
        window.session.move_cursor(float(well.depth[number * 5]))
        finish_frame(window)

    found = growth("frames_5000", frame, 100, 5000)
    close_window(window)
    demo = demo_well(30_000)[0]
    window = open_window(demo)

    def reopen(_):
        window.session.close_well()
        finish_frame(window)
        depth = demo.depth.copy()
        curves = tuple(replace(curve, depth=depth, values=curve.values.copy()) for curve in demo.curves)
        window.session.add_well(WellState(replace(demo, curves=curves)))
        finish_frame(window)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    found |= growth("opens_50", reopen, 10, 50)
    close_window(window)
    return found


# A new measurement is one more entry that returns its keys.
PARTS = {
    # First, because a leak could hide in the heap that the other parts leave free.
    "memory": measure_memory,
    "navigation": measure_navigation,
    "edit": measure_edit,
    "correlation": measure_correlation,
    "waveforms": measure_waveforms,
    "crossplot": measure_crossplot,
    "first_paint": measure_first_paint,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)} (default: all)")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ["ECHOLITH_HOME"] = home
        prepare(pg.mkQApp())
        found = {k: round(v, 2) for part in options.parts or PARTS for k, v in PARTS[part]().items()}
    print(json.dumps(found) if options.json else "\n".join(f"{k:32}{v:10.2f}" for k, v in found.items()))


if __name__ == "__main__":
    main()
