"""One pass of the steps over a well."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from echolith.arrays import Floats
from echolith.model.well import Well
from echolith.pipeline.outcome import Outcome
from echolith.pipeline.running.evaluation import Memo, evaluate
from echolith.pipeline.running.upstream import Published, Upstream, same
from echolith.pipeline.running.window import Window
from echolith.pipeline.running.zones import Parts, extent_of, stitch_curve, stitch_well
from echolith.pipeline.step import Step

_SWITCHED_OFF = Memo({}, Outcome(switched_off=True))


@dataclass
class StepRun:
    """A step's memos for the well (None) and for the zones that differ, and what it handed on."""

    before: Well
    memos: dict[str | None, Memo] = field(default_factory=dict)
    curves: dict[str, Floats] = field(default_factory=dict)
    parts: Parts = field(default_factory=dict)
    well: Well | None = None

    @property
    def whole(self) -> Outcome:
        return self.memos[None].outcome

    @property
    def zones(self) -> dict[str, Outcome]:
        return {zone: memo.outcome for zone, memo in self.memos.items() if zone is not None}


class Run:
    """`earlier` are other passes, whose work is taken over wherever what it read is unchanged."""

    def __init__(self, upstream: Upstream, parts: Parts, earlier: list[dict[str, StepRun]]) -> None:
        self.upstream = upstream
        self.parts = parts
        self.steps: dict[str, StepRun] = {}
        self.taken: list[Step] = []
        self._earlier = earlier
        self._windows: dict[str, Window | None] = {}

    def take(self, step: Step) -> None:
        upstream = self.upstream
        earlier = [steps[step.name] for steps in self._earlier if step.name in steps]
        done = self.steps[step.name] = StepRun(upstream.well)
        self.taken.append(step)
        done.memos[None] = self._memo(step, None, None, earlier)
        whole = done.whole
        if step.by_zone and upstream.settings.recipe.zones:
            self._run_zones(step, done, earlier)
        if whole.product is not None or len(done.memos) > 1:
            self._hand_on_products(step, done)
        self._hand_on_curves(done, earlier)
        self._hand_on_well(done, earlier)
        upstream.legend = whole.legend or upstream.legend
        upstream.shown |= whole.shown
        if not step.part_of:
            upstream.reads[step.name] = [memo.reads for memo in done.memos.values()]
            if upstream.well is not done.before:
                upstream.stages += (upstream.well,)

    def _run_zones(self, step: Step, done: StepRun, earlier: list[StepRun]) -> None:
        upstream = self.upstream
        upstream.whole, upstream.overall = done.whole, dict(done.memos[None].kept)
        for zone in self._zones_to_run(step, done.memos[None]):
            if window := self._window(zone):
                done.memos[zone] = self._memo(step, zone, window if step.local else None, earlier)
        upstream.whole, upstream.overall = None, {}

    def _zones_to_run(self, step: Step, whole: Memo) -> list[str]:
        """Those in which the step is switched the other way, or anything that it read differs."""
        zones = self.upstream.settings.zones_switching(step.name)
        zones = zones.union(*map(self.upstream.zones_differing, whole.reads))
        return sorted(zones, key=lambda zone: (self.parts[zone][0].top, zone))

    def _window(self, zone: str) -> Window | None:
        """None for a zone without samples."""
        if zone not in self._windows:
            depth, parts = self.upstream.well.depth, self.parts[zone]
            self._windows[zone] = Window.around(parts, depth) if extent_of(parts, depth) else None
        return self._windows[zone]

    def _memo(self, step: Step, zone: str | None, window: Window | None, earlier: list[StepRun]) -> Memo:
        if not self.upstream.settings.is_enabled(step.part_of or step.name, zone):
            return _SWITCHED_OFF
        for run in earlier:
            memo = run.memos.get(zone, _SWITCHED_OFF)
            if memo is not _SWITCHED_OFF and memo.holds(self.upstream, window):
                return memo
        kept = next((run.memos[None].kept for run in earlier), {})
        return evaluate(step, self.upstream, zone, window, kept)

    def _hand_on_products(self, step: Step, done: StepRun) -> None:
        """A zone whose own run published nothing keeps what it had before."""
        upstream, zones, whole = self.upstream, done.zones, done.whole.product
        if whole is not None:
            kept = {zone: upstream.published(type(whole), zone) for zone in zones}
            upstream.products[type(whole)] = {None: Published(whole), **kept}  # type: ignore[dict-item]
        for zone, outcome in zones.items():
            if outcome.product is None:
                continue
            by_zone = upstream.products.setdefault(type(outcome.product), {})
            if same(outcome.product, whole):
                del by_zone[zone]
            else:
                by_zone[zone] = Published(outcome.product, step.local)

    def _hand_on_curves(self, done: StepRun, earlier: list[StepRun]) -> None:
        # With zones, a curve also depends on their depths and on what it replaces.
        if earlier and len(done.memos) == 1 and earlier[0].memos == done.memos:
            done.curves = earlier[0].curves
        else:
            done.curves = dict(self._stitched(done, earlier))
        self.upstream.curves |= done.curves

    def _stitched(self, done: StepRun, earlier: list[StepRun]) -> Iterator[tuple[str, Floats]]:
        upstream, zones = self.upstream, done.zones
        for name in dict.fromkeys(name for memo in done.memos.values() for name in memo.outcome.curves):
            before = upstream.curves.get(name)
            values = stitch_curve(name, upstream.well.depth, before, done.whole, zones, self.parts)
            # Handing on the old array when nothing changed spares the steps and tracks that read it.
            known = (run.curves[name] for run in earlier if name in run.curves)
            yield name, next((old for old in known if _alike(old, values)), values)

    def _hand_on_well(self, done: StepRun, earlier: list[StepRun]) -> None:
        done.parts = {zone: self.parts[zone] for zone in done.memos if zone is not None}
        for run in earlier:
            if run.before is done.before and run.memos == done.memos and run.parts == done.parts:
                done.well = run.well
        done.well = done.well or stitch_well(done.before, done.whole, done.zones, self.parts)
        if done.well.depth is not done.before.depth:
            self._windows.clear()
        self.upstream.well = done.well


def _alike(old: Floats, new: Floats) -> bool:
    """A glance at a few samples settles most cases."""
    glance = slice(None, None, len(new) // 64 + 1)
    if old is new or old[glance].tobytes() != new[glance].tobytes():
        return old is new
    # As bits, so that a missing value equals itself.
    bits = f"u{new.itemsize}"
    return np.array_equal(old.view(bits), new.view(bits))
