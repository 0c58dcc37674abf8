"""The well's findings as the window lists them, and the depths that they put in doubt."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from operator import itemgetter
from weakref import WeakKeyDictionary

from echolith.model.accepted import Accepted, marked
from echolith.model.report import Finding
from echolith.model.roles import with_role_labels
from echolith.pipeline.catalogue import all_specs, all_steps
from echolith.pipeline.findings import step_findings
from echolith.pipeline.result import Result
from echolith.ui.panels.doubt_order import extent_of, rank_of
from echolith.ui.session import Session

# A finding over this share of the well points nowhere, and would hide the others in the strip.
_WHOLE_WELL = 0.9
_UNIT_GUESSES = ("units.assumed", "units.inferred")
_KEY = re.compile(r"\b[a-z_]+\.[a-z_0-9]+\b")
_FLAG_HINT = re.compile(r" \((?:see )?--[^)]*\)|; --set .*")
_NAME = re.compile(r"\b[a-z]+(?:_[a-z]+)+\b(?![.\w]\w)")


@dataclass(frozen=True)
class Doubt:
    """`title` is that of its step or file. It is `local` if it is about only a part of the well.

    `alike` are the further findings that it speaks for, which are accepted with it.
    """

    finding: Finding
    title: str
    cause: str
    local: bool
    alike: tuple[Finding, ...] = ()

    @property
    def open(self) -> bool:
        return self.finding.severity != "info" and not self.finding.accepted


_listed: WeakKeyDictionary[Result, dict[object, tuple[Doubt, ...]]] = WeakKeyDictionary()


@cache
def _titles() -> dict[str, str]:
    return {step.name: step.title for step in all_steps()}


def label_of(key: str) -> str:
    """What the panel calls a parameter. A step's switch bears the step's title."""
    step, _, name = key.partition(".")
    return _titles()[step] if name == "enabled" else all_specs()[key].label


@lru_cache(maxsize=512)
def in_panel_words(text: str) -> str:
    """With labels for recipe keys and roles, titles for steps' names, and no command-line hints."""
    text = _FLAG_HINT.sub("", text)
    text = _KEY.sub(lambda key: f"“{label_of(key[0])}”" if key[0] in all_specs() else key[0], text)
    return with_role_labels(_NAME.sub(lambda name: _titles().get(name[0], name[0]), text))


def doubts_of(session: Session, *, routine: bool = True) -> tuple[Doubt, ...]:
    """Worst first."""
    result, state = session.result, session.state
    if result is None or state is None:
        return ()
    known, key = _listed.setdefault(result, {}), (state.accepted, routine)
    if key not in known:
        known[key] = _gather(result, state.accepted, routine)
    return known[key]


def open_doubts(session: Session) -> list[Doubt]:
    return [doubt for doubt in doubts_of(session, routine=False) if doubt.open]


def doubtful(session: Session) -> tuple[Finding, ...]:
    """The findings that the strips show."""
    return tuple(doubt.finding for doubt in open_doubts(session) if doubt.local)


def logged_length(result: Result) -> float:
    return float(result.well.depth[-1] - result.well.depth[0])


def is_local(extent: float, length: float) -> bool:
    """Whether so many metres are only a part of a well of this length."""
    return extent < _WHOLE_WELL * length


def _bundled(findings: list[Finding]) -> Iterable[list[Finding]]:
    """What was taken for one file's missing units is checked in one go."""
    bundles: dict[object, list[Finding]] = {}
    for finding in findings:
        of_units = finding.code in _UNIT_GUESSES and not finding.intervals
        key = (finding.severity, finding.accepted) if of_units else finding
        bundles.setdefault(key, []).append(finding)
    return bundles.values()


def _sentence(said: str, line: int | None) -> str:
    first, space, others = in_panel_words(said).removesuffix(".").partition(" ")
    opening = first.capitalize() if first.isalpha() and first.islower() else first
    return f"{opening}{space}{others}{f' (line {line})' if line else ''}."


def _doubt(origin: str, bundle: list[Finding], length: float) -> Doubt:
    finding, *alike = bundle
    step, _, rest = finding.message.partition(": ")
    title, said = (_titles()[step], rest) if step in _titles() else (origin, finding.message)
    sentences = [_sentence(said, finding.line), *(_sentence(one.message, one.line) for one in alike)]
    local = is_local(extent_of(finding, length), length)
    return Doubt(finding, title, " ".join(sentences), local, tuple(alike))


def _gather(result: Result, accepted: tuple[Accepted, ...], routine: bool) -> tuple[Doubt, ...]:
    source = result.source
    length = logged_length(result)
    groups = [
        ("Log file", source.report, False),
        *((f"{table.kind.capitalize()} table", table.report, True) for table in source.attachments),
        ("Recipe", step_findings(result, routine=routine), False),
    ]
    ranked = [
        (rank_of(bundle[0], result, length, of_table=of_table), _doubt(origin, bundle, length))
        for origin, findings, of_table in groups
        for bundle in _bundled(marked(dict.fromkeys(findings), accepted))
        if routine or bundle[0].severity != "info"
    ]
    return tuple(doubt for _, doubt in sorted(ranked, key=itemgetter(0)))
