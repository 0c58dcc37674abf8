"""The well's findings as the window lists them, and the depths that they put in doubt."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from weakref import WeakKeyDictionary

from echolith.model.accepted import Accepted, marked
from echolith.model.report import Finding
from echolith.model.roles import with_role_labels
from echolith.pipeline.catalogue import all_specs, all_steps
from echolith.pipeline.findings import step_findings
from echolith.pipeline.result import Result
from echolith.ui.session import Session

_SEVERITIES = ("error", "warning", "info")
# A finding over this share of the well points nowhere, and would hide the others in the strip.
_WHOLE_WELL = 0.9
_KEY = re.compile(r"\b[a-z_]+\.[a-z_0-9]+\b")
_FLAG_HINT = re.compile(r" \((?:see )?--[^)]*\)|; --set .*")
_NAME = re.compile(r"\b[a-z]+(?:_[a-z]+)+\b(?![.\w]\w)")


@dataclass(frozen=True)
class Doubt:
    """`title` is that of its step or file. It is `local` if it is about only a part of the well."""

    finding: Finding
    title: str
    cause: str
    local: bool

    @property
    def open(self) -> bool:
        return self.finding.severity != "info" and not self.finding.accepted


_listed: WeakKeyDictionary[Result, tuple[tuple[Accepted, ...], tuple[Doubt, ...]]] = WeakKeyDictionary()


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


def doubts_of(session: Session) -> tuple[Doubt, ...]:
    """Worst first: by severity, and then by how much of the well is concerned."""
    result, state = session.result, session.state
    if result is None or state is None:
        return ()
    if result not in _listed or _listed[result][0] != state.accepted:
        _listed[result] = state.accepted, _gather(result, state.accepted)
    return _listed[result][1]


def doubtful(session: Session) -> tuple[Finding, ...]:
    """The findings that the strips show."""
    return tuple(doubt.finding for doubt in doubts_of(session) if doubt.open and doubt.local)


def _said_once(findings: list[Finding]) -> list[Finding]:
    """A step's plea for values is left out where its own warning already leads to them."""

    def is_repeat(plea: Finding) -> bool:
        step, _, kind = plea.code.partition(".")
        own = (f for f in findings if f.code.startswith(f"{step}.") and f.code != plea.code)
        whole_well = (f for f in own if f.severity != "info" and not f.intervals)
        return kind == "needs" and any(set(f.controls) & set(plea.controls) for f in whole_well)

    return [finding for finding in findings if not is_repeat(finding)]


def _gather(result: Result, accepted: tuple[Accepted, ...]) -> tuple[Doubt, ...]:
    source = result.source
    length = float(result.well.depth[-1] - result.well.depth[0])
    groups = [
        ("Log file", source.report),
        *((f"{table.kind.capitalize()} table", table.report) for table in source.attachments),
        ("Recipe", _said_once(step_findings(result))),
    ]

    def extent(finding: Finding) -> float:
        return sum(base - top for top, base in finding.intervals) if finding.intervals else length

    doubts = []
    for origin, findings in groups:
        for finding in marked(dict.fromkeys(findings), accepted):
            step, _, rest = finding.message.partition(": ")
            title, said = (_titles()[step], rest) if step in _titles() else (origin, finding.message)
            said = in_panel_words(said).removesuffix(".")
            line = f" (line {finding.line})" if finding.line else ""
            first, space, others = said.partition(" ")
            opening = first.capitalize() if first.isalpha() and first.islower() else first
            local = bool(finding.intervals) and extent(finding) < _WHOLE_WELL * length
            doubts.append(Doubt(finding, title, f"{opening}{space}{others}{line}.", local))
    doubts.sort(key=lambda doubt: (_SEVERITIES.index(doubt.finding.severity), -extent(doubt.finding)))
    return tuple(doubts)
