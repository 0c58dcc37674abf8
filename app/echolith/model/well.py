"""A well as it was read: its header, its logs and the load report."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from echolith.arrays import Floats
from echolith.model.attachment import Attachment
from echolith.model.curve import ArrayChannel, Curve, TextColumn, extent_text
from echolith.model.horizons import Horizon
from echolith.model.report import Finding
from echolith.model.sampling import covering_sampling, typical_step
from echolith.model.units import parse_stated, si_factor


@dataclass(frozen=True)
class HeaderItem:
    """One header line. `section` is "well" or "parameter"; the value stays text."""

    section: str
    mnemonic: str
    unit: str
    value: str
    description: str = ""


@dataclass(frozen=True)
class Run:
    """One of the files that a well was put together from. Its curves carry its label.

    `base` is its deepest row, in metres.
    """

    label: str
    base: float
    header: tuple[HeaderItem, ...] = ()


@dataclass(frozen=True, eq=False)
class Well:
    """Curve names are unique, and at most one curve of a run holds each role.

    `depth_unit` is "m" or "ft": how the source gave its depths. `sources` are the files it came from.
    `tops` are those that the file itself lists.
    """

    name: str
    curves: tuple[Curve, ...]
    depth_unit: str = "m"
    header: tuple[HeaderItem, ...] = ()
    report: tuple[Finding, ...] = ()
    sources: tuple[str, ...] = ()
    arrays: tuple[ArrayChannel, ...] = ()
    texts: tuple[TextColumn, ...] = ()
    attachments: tuple[Attachment, ...] = ()
    runs: tuple[Run, ...] = ()
    tops: tuple[Horizon, ...] = ()

    def __repr__(self) -> str:
        return f"<Well {self.name!r}: {len(self.curves)} curves, {extent_text(self.depth)}>"

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Its own load report, and those of its tables."""
        return (*self.report, *(finding for table in self.attachments for finding in table.report))

    def attachment(self, kind: str) -> Attachment | None:
        return next((attachment for attachment in self.attachments if attachment.kind == kind), None)

    def with_attachment(self, new: Attachment) -> "Well":
        """It replaces the one of its kind. Point data adds up, unless it comes from the same file."""
        kept = (
            a
            for a in self.attachments
            if a.kind != new.kind or (a.kind == "points" and a.source != new.source)
        )
        return replace(
            self, attachments=(*kept, new), sources=tuple(dict.fromkeys((*self.sources, new.source)))
        )

    def curve(self, name: str) -> Curve | None:
        return next((curve for curve in self.curves if curve.name == name), None)

    def by_role(self, role: str) -> Curve | None:
        return self._by_role.get(role)

    @cached_property
    def _by_role(self) -> dict[str | None, Curve]:
        return {curve.role: curve for curve in reversed(self.curves)}

    def find(self, source: str) -> Curve | None:
        """The curve with this role or, failing that, this name."""
        return self.by_role(source) or self.curve(source)

    def with_curves(self, changed: Iterable[Curve]) -> "Well":
        """A copy in which these curves replace those of their names."""
        by_name = {curve.name: curve for curve in changed}
        return replace(self, curves=tuple(by_name.get(curve.name, curve) for curve in self.curves))

    def of_run(self, run: Run) -> "Well":
        return Well(
            self.name, tuple(c for c in self.curves if c.run == run.label), self.depth_unit, run.header
        )

    @cached_property
    def depth(self) -> Floats:
        """The common sampling for computation: the sonic's, else the finest, over the whole well."""
        channels: list[Curve | ArrayChannel | TextColumn] = [*self.curves, *self.arrays, *self.texts]
        samplings = list({id(channel.depth): channel.depth for channel in channels}.values())
        if not samplings:
            return self._table_depth()
        if len(samplings) == 1:
            return samplings[0]
        sonic = self.by_role("sonic") or self.by_role("near_time")
        reference = sonic.depth if sonic else min(samplings, key=typical_step)
        return covering_sampling(reference, min(d[0] for d in samplings), max(d[-1] for d in samplings))

    def _table_depth(self) -> Floats:
        """A well without logs is sampled each metre, down to the deepest row of its tables."""
        depths = (table.si(role) for table in self.attachments for role in ("md", "tvd", "tvdss", "depth"))
        base = max((float(np.nanmax(depth)) for depth in depths if depth is not None), default=1.0)
        return np.arange(max(math.ceil(base), 1) + 1.0)

    def header_item(self, *mnemonics: str) -> HeaderItem | None:
        """The first of these header lines that has a value."""
        items = self._header_by_name
        return next((items[name] for name in mnemonics if name in items), None)

    @cached_property
    def _header_by_name(self) -> dict[str, HeaderItem]:
        return {item.mnemonic.upper(): item for item in reversed(self.header) if item.value.strip()}

    def header_quantity(self, unit: str, *mnemonics: str) -> tuple[float, str] | None:
        """The first of these header lines that gives a positive amount in a unit like `unit`.

        Returns it in SI, with its mnemonic. A line with no unit, in its label or its value, is passed over.
        """
        for mnemonic in mnemonics:
            if (item := self.header_item(mnemonic)) is None:
                continue
            try:
                value = parse_stated(item.value, item.unit, unit)
            except ValueError:
                continue
            if value > 0:
                return value * si_factor(unit), mnemonic
        return None
