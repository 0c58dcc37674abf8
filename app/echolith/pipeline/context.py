"""A step's view of the well. Every read is recorded, so the graph knows when to run the step again."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

import numpy as np

from echolith.arrays import Flags, Floats
from echolith.model.attachment import Attachment
from echolith.model.curve import ArrayChannel, Curve
from echolith.model.display.layout import Track
from echolith.model.display.marks import Mark
from echolith.model.horizons import Horizon
from echolith.model.lithology import Lithology
from echolith.model.report import Finding, Setting, Severity, intervals_of
from echolith.model.roles import all_roles
from echolith.model.well import Well
from echolith.pipeline.outcome import Declared, Estimate, Missing, Outcome
from echolith.pipeline.running.upstream import Estimated, Kept, Read, Upstream, Watcher
from echolith.pipeline.running.window import Window

__all__ = ["Context", "Read", "Upstream", "Watcher"]

T = TypeVar("T")
Where = Flags | Iterable[tuple[float, float]]


class Context:
    """Arrays are on `depth`, in SI, read-only, and NaN where missing. Relative logs keep their unit."""

    def __init__(
        self,
        step: Declared,
        upstream: Upstream,
        zone: str | None,
        window: Window | None = None,
        earlier: Kept | None = None,
    ) -> None:
        self._step, self._upstream, self._zone = step, upstream, zone
        self.window = window
        self._earlier = earlier or {}
        self.kept: Kept = {}
        self.reads: dict[Read, Any] = {}
        self.outcome = Outcome(first_row=window.rows.start if window else 0)

    def _read(self, kind: str, key: Any = None) -> Any:
        read = kind, key, self._zone
        self.reads[read] = value = self._upstream.look_up(read)
        return value

    def cut(self, values: Floats) -> Floats:
        """The rows that this run sees, of an array over the whole well."""
        return values[self.window.rows] if self.window else values

    @property
    def whole(self) -> Outcome | None:
        """In a zone's run, what this step gave for the whole well."""
        outcome: Outcome | None = self._read("whole") if self._zone is not None else None
        return outcome

    def overall(self, estimate: Callable[..., T], *arguments: object) -> T:
        """`estimate(context, *arguments)` over the whole well, with the well's own parameters.

        It is worked out once for all the zones that ask, so it must be a module's function, not a closure.
        """
        if self._zone is None:
            return estimate(self, *arguments)
        key, known = (estimate, *arguments), self._upstream.overall
        if key not in known:
            known[key] = self._work_out(estimate, arguments)
        return cast(T, self._take_over(known[key]))

    def settled(self, estimate: Callable[..., T], *arguments: object) -> T:
        """As `overall`, and it also outlasts this run, until something that it read has changed.

        It is for slow work that most parameters don't touch, and may only read, estimate and note.
        """
        if self._zone is not None:
            return self.overall(estimate, *arguments)
        key = estimate, *arguments
        known = self.kept.get(key) or self._earlier.get(key)
        if known is None or not self._upstream.still_gives(known.reads):
            known = self._work_out(estimate, arguments)
        self.kept[key] = known
        return cast(T, self._take_over(known))

    def _work_out(self, estimate: Callable[..., object], arguments: tuple[object, ...]) -> Estimated:
        context = Context(self._step, self._upstream, None)
        try:
            value = estimate(context, *arguments)
        except Missing as missing:
            value = missing.with_traceback(None)
        return Estimated(value, context.reads, context.outcome)

    def _take_over(self, known: Estimated) -> object:
        self.reads |= known.reads
        self.outcome.estimates |= known.outcome.estimates
        self.outcome.notes += known.outcome.notes
        if isinstance(known.value, Missing):
            raise Missing(str(known.value), known.value.ask)
        return known.value

    def _read_input(self, kind: str, name: str) -> Any:
        if name not in self._step.inputs:
            raise KeyError(f"step {self._step.name} doesn't declare the input {name}")
        return self._read(kind, name)

    @property
    def depth(self) -> Floats:
        depth: Floats = self._read("well", "depth")
        return self.window.depth if self.window else depth

    @property
    def well(self) -> Well:
        """The well as earlier steps left it: for its header, or to edit its logs."""
        well: Well = self._read("well")
        return well

    @property
    def opened_well(self) -> Well:
        """The well before any step edited it."""
        well: Well = self._read("opened")
        return well

    @property
    def local_well(self) -> Well:
        """The same, with only the depths that this run sees."""
        return self.window.of_well(self.well) if self.window else self.well

    @property
    def horizons(self) -> tuple[Horizon, ...]:
        horizons: tuple[Horizon, ...] = self._read("horizons")
        return horizons

    @property
    def arrays(self) -> tuple[ArrayChannel, ...]:
        arrays: tuple[ArrayChannel, ...] = self._read("well", "arrays")
        return arrays

    def source(self, role: str) -> Curve | None:
        """The curve that holds a role, on its own sampling: for its name or unit."""
        curve: Curve | None = self._read_input("log", role)
        return curve if curve is not None and curve.extent else None

    def _values_of(self, curve: Curve) -> Floats:
        self._read("well", "depth")
        return self.cut(self._upstream.on_common_sampling(curve))

    def log(self, role: str) -> Floats | None:
        curve = self.source(role)
        return None if curve is None else self._values_of(curve)

    def derived(self, name: str) -> Floats | None:
        values: Floats | None = self._read_input("curve", name)
        return None if values is None else self.cut(values)

    def chosen(self, source: str) -> Floats | None:
        """Any curve that the user named, by role or by name, input or derived by an earlier step."""
        if (derived := self._read("curve", source)) is not None:
            return self.cut(derived)
        curve = self.well.find(source)
        return None if curve is None else self._values_of(curve)

    def computed(self, name: str) -> Floats | None:
        """Any curve that an earlier step derived, but never an input."""
        values: Floats | None = self._read("curve", name)
        return None if values is None else self.cut(values)

    def shown(self, name: str) -> Curve | None:
        """A curve that an earlier step made for the tracks."""
        curve: Curve | None = self._read("shown", name)
        return curve

    @property
    def stages(self) -> tuple[Well, ...]:
        """The well as opened, and after each earlier step that edited it. Parts of a step don't count."""
        stages: tuple[Well, ...] = self._read("stages")
        return stages

    def readers(self, kind: str, name: str) -> set[str]:
        """The earlier steps that asked for this "log" or "curve"."""
        steps: set[str] = self._read("readers", (kind, name))
        return steps

    @property
    def legend(self) -> tuple[Lithology, ...]:
        """The classes that the codes of LITH stand for."""
        legend: tuple[Lithology, ...] = self._read("legend")
        return legend

    def attachment(self, kind: str) -> Attachment | None:
        return self.well.attachment(kind)

    def need_log(self, role: str) -> Floats:
        if (values := self.log(role)) is None:
            raise Missing(f"a {all_roles()[role].label.lower()} log")
        return values

    def need_derived(self, name: str, what: str) -> Floats:
        if (values := self.derived(name)) is None:
            raise Missing(what)
        return values

    def parameters(self, kind: type[T], zone: str | None = None) -> T:
        """Another step's parameters, whether or not it is switched on. By default in this run's zone."""
        read = "parameters", kind, self._zone if zone is None else zone
        self.reads[read] = parameters = self._upstream.look_up(read)
        return cast(T, parameters)

    def is_enabled(self, step: str) -> bool:
        """Whether another step is switched on."""
        return bool(self._read("enabled", step))

    def product(self, kind: type[T]) -> T | None:
        """The latest object of this type that an earlier step published.

        One that holds rows of the well has a method `on_window`, which cuts it to a zone's window.
        """
        product = self._read("product", kind)
        if not hasattr(product, "on_window"):
            return cast(T | None, product)
        if not self._upstream.published(kind, self._zone).windowed:
            return cast(T, product.on_window(self.window) if self.window else product)
        return cast(T, product) if self.window else self.overall(Context.product, kind)

    def put(self, name: str, values: Floats, description: str = "") -> None:
        """Gives a declared output, in SI. A later step may put an improved one under the same name."""
        if name not in self._step.passes and all(output.name != name for output in self._step.outputs):
            raise KeyError(f"step {self._step.name} doesn't declare the output {name}")
        values.flags.writeable = False
        self.outcome.curves[name] = values
        if description:
            self.outcome.descriptions[name] = description

    def show(self, curve: Curve) -> None:
        """A curve for the tracks alone, on any sampling, such as core plugs. It is not exported."""
        self.outcome.shown[curve.name] = curve

    def mark(self, mark: Mark) -> None:
        self.outcome.marks.append(mark)

    def draw_level(self, name: str, *sources: str) -> None:
        """Draws a parameter as a line that can be dragged, on every track that shows one of these curves."""
        self.outcome.levels[name] = sources

    def offer_tracks(self, *tracks: Track) -> None:
        """Tracks that show this step's work, which the user can add with one click."""
        self.outcome.tracks += tracks

    def hide(self) -> None:
        """Leaves the step out of the panel, as splicing is for a well of one run."""
        self.outcome.hidden = True

    def put_well(self, well: Well) -> None:
        """Replaces the logs that later steps see. The input stays as it was."""
        self.outcome.well = well

    def put_legend(self, legend: tuple[Lithology, ...]) -> None:
        self.outcome.legend = legend

    def publish(self, product: object) -> None:
        self.outcome.product = product

    def estimate(self, name: str, value: Any, reason: str) -> None:
        """Records what a parameter on auto was taken to be, and from what."""
        self.outcome.estimates[name] = Estimate(value, reason)

    def leave_unused(self, *names: str) -> None:
        """Says that these parameters or reports play no part in this well, so the panel folds them away."""
        self.outcome.unused.update(names)

    def progress(self, share: float) -> None:
        """A slow step calls this often, which is also where it can be cancelled."""
        if self._upstream.watcher:
            self._upstream.watcher(self._step, share)

    def note(
        self, message: str, *, code: str = "note", where: Where = (), remedy: tuple[Setting, ...] = ()
    ) -> None:
        """Something routine that the step did or assumed."""
        self._add_finding("info", message, code, where, "", (), remedy)

    def warn(
        self,
        message: str,
        *,
        code: str = "warning",
        where: Where = (),
        action: str = "",
        controls: tuple[str, ...] = (),
        remedy: tuple[Setting, ...] = (),
    ) -> None:
        """A doubt. The step's name is put before `code`. `where` is intervals, or flags on `depth`."""
        self._add_finding("warning", message, code, where, action, controls, remedy)

    def _add_finding(
        self,
        severity: Severity,
        message: str,
        code: str,
        where: Where,
        action: str,
        controls: tuple[str, ...],
        remedy: tuple[Setting, ...],
    ) -> None:
        if isinstance(where, np.ndarray):
            intervals = intervals_of(self.depth, where)
        else:
            intervals = tuple((float(top), float(base)) for top, base in where)
        code = f"{self._step.name}.{code}"
        self.outcome.notes.append(Finding(severity, message, None, code, intervals, action, controls, remedy))
