"""How a step declares its parameters. The panel, recipes, `--set` and the reference all read this."""

import dataclasses
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from echolith.model.embedded import EmbeddedFile
from echolith.model.units import parse_quantity, si_factor, unit_label
from echolith.pipeline.unpacked import unpacked

AUTO = "auto"


@dataclass(frozen=True, kw_only=True)
class Spec:
    """`advanced` parameters are folded away in the panel. `default` is as a recipe would give it.

    Its scope: `by_zone` lets a zone override it, and one that is `of_one_well` is never copied to another.
    """

    label: str
    help: str
    default: Any
    advanced: bool = False
    by_zone: bool = True
    of_one_well: bool = False

    def parse(self, raw: Any) -> Any:
        """The value that the step receives. Raises ValueError, with the cause, for a bad one."""
        raise NotImplementedError

    def allowed(self) -> str:
        """The values it takes, in words."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class Quantity(Spec):
    """A number, received in SI. `unit` is metric and applies to the default, the range and bare numbers.

    A default of None means that the step works the value out. `words` are accepted in place of a number,
    and `presets` are named numbers. With `on_log`, the value is a level of the log with that role, in
    that log's unit, and is drawn as a line that can be dragged.
    """

    unit: str
    low: float
    high: float
    words: tuple[str, ...] = ()
    presets: Mapping[str, float] = field(default_factory=dict)
    on_log: str = ""

    def parse(self, raw: Any) -> float | str | None:
        word = raw.strip().lower() if isinstance(raw, str) else raw
        if word in (None, AUTO) and self.default is None:
            return None
        if word in self.words:
            return str(word)
        if isinstance(raw, bool) or not isinstance(raw, str | int | float):
            raise ValueError(f"'{raw}' is not a number")
        value = self.presets[word] if word in self.presets else parse_quantity(str(raw), self.unit)
        slack = 1e-9 * (self.high - self.low)
        if not self.low - slack <= value <= self.high + slack:
            raise ValueError(f"{value:g} {unit_label(self.unit)} is out of range".replace("  ", " "))
        return value * si_factor(self.unit)

    def allowed(self) -> str:
        number = (
            "a level of the log" if self.on_log else f"{self.low:g} to {self.high:g} {unit_label(self.unit)}"
        )
        return ", ".join(
            [number.strip(), *([AUTO] if self.default is None else []), *self.words, *self.presets]
        )


@dataclass(frozen=True, kw_only=True)
class NumberOrCurve(Quantity):
    """Text that starts with a letter, and is none of its words, is received as a role or a curve's name."""

    def parse(self, raw: Any) -> float | str | None:
        name = raw.strip() if isinstance(raw, str) else ""
        if re.match(r"[^\W\d]", name) and name.lower() not in (AUTO, *self.words, *self.presets):
            return name
        return super().parse(raw)

    def allowed(self) -> str:
        return f"{super().allowed()}, or a curve"


@dataclass(frozen=True, kw_only=True)
class Choice(Spec):
    options: tuple[str, ...]

    def parse(self, raw: Any) -> str:
        wanted = str(raw).strip().lower().replace("_", "-").replace(" ", "-")
        for option in self.options:
            if option.lower().replace("_", "-").replace(" ", "-") == wanted:
                return option
        raise ValueError(f"'{raw}' is not an option")

    def allowed(self) -> str:
        return ", ".join(self.options)


@dataclass(frozen=True, kw_only=True)
class Switch(Spec):
    def parse(self, raw: Any) -> bool:
        word = str(raw).strip().lower()
        if word not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
            raise ValueError(f"'{raw}' is neither true nor false")
        return word in ("true", "yes", "on", "1")

    def allowed(self) -> str:
        return "true, false"


@dataclass(frozen=True, kw_only=True)
class ByCurve(Spec):
    """A word for each of some curves, received as (curve, word) pairs. `--set STEP.NAME.CURVE=WORD`."""

    def parse(self, raw: Any) -> tuple[tuple[str, str], ...]:
        if not isinstance(raw, Mapping) or not all(isinstance(word, str) for word in raw.values()):
            raise ValueError(f"'{raw}' is not a table of words by curve name")
        return tuple(raw.items())

    def allowed(self) -> str:
        return "a table by curve name"


@dataclass(frozen=True, kw_only=True)
class Text(Spec):
    """Any words. With `files`, a filter such as `Models (*.npz)`, they are a file's path.

    Its `reader` raises InputError for a file that the step can't use. See `pipeline/files.py`.
    """

    files: str = ""
    reader: Callable[[str], object] | None = None

    def parse(self, raw: Any) -> str:
        if isinstance(raw, bool) or not isinstance(raw, str | int | float):
            raise ValueError(f"'{raw}' is not text")
        return str(unpacked(raw)) if isinstance(raw, EmbeddedFile) else str(raw).strip()

    def allowed(self) -> str:
        return "a file's path" if self.files else "text"


@dataclass(frozen=True, kw_only=True)
class Curves(Spec):
    """Roles or curve names, received as a tuple. Text lists them with commas."""

    several: bool = True

    def parse(self, raw: Any) -> tuple[str, ...]:
        names = raw.split(",") if isinstance(raw, str) else raw
        if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
            raise ValueError(f"'{raw}' is not a list of curves")
        chosen = tuple(dict.fromkeys(name.strip() for name in names if name.strip()))
        if len(chosen) > 1 and not self.several:
            raise ValueError("give one curve")
        return chosen

    def allowed(self) -> str:
        return "roles or curve names" if self.several else "a role or a curve name"


@dataclass(frozen=True, kw_only=True)
class Lengths(Text):
    """Positive lengths with commas between them, in metres unless they say otherwise."""

    def parse(self, raw: Any) -> Any:
        words = raw if isinstance(raw, list | tuple) else str(raw).split(",")
        found = tuple(parse_quantity(str(word), "m") for word in words if str(word).strip())
        if not all(0 < length < 100 for length in found):
            raise ValueError("each length must lie between 0 and 100 m")
        return found

    def allowed(self) -> str:
        return "lengths, with commas between"


def declare(spec: Spec) -> Any:
    """A dataclass field that carries its declaration."""
    return field(default=spec.parse(spec.default), metadata={"spec": spec})


def quantity(
    label: str, default: float | str | None, unit: str, limits: tuple[float, float], help: str, **more: Any
) -> Any:
    low, high = limits
    return declare(Quantity(label=label, default=default, unit=unit, low=low, high=high, help=help, **more))


def number_or_curve(
    label: str, default: float | None, unit: str, limits: tuple[float, float], help: str, **more: Any
) -> Any:
    low, high = limits
    return declare(
        NumberOrCurve(label=label, default=default, unit=unit, low=low, high=high, help=help, **more)
    )


def choice(label: str, options: tuple[str, ...], help: str, **more: Any) -> Any:
    """One of several words; the first is the default."""
    return declare(Choice(label=label, default=options[0], options=options, help=help, **more))


def switch(label: str, default: bool, help: str, **more: Any) -> Any:
    return declare(Switch(label=label, default=default, help=help, **more))


def text(label: str, default: str, help: str, **more: Any) -> Any:
    return declare(Text(label=label, default=default, help=help, **more))


def lengths(label: str, help: str, **more: Any) -> Any:
    return declare(Lengths(label=label, default="", help=help, **more))


def curves(label: str, default: str, help: str, **more: Any) -> Any:
    return declare(Curves(label=label, default=default, help=help, **more))


def by_curve(label: str, help: str) -> Any:
    return declare(ByCurve(label=label, default={}, help=help, of_one_well=True))


@cache
def specs_of(parameters: type) -> dict[str, Spec]:
    return {entry.name: entry.metadata["spec"] for entry in dataclasses.fields(parameters)}
