"""Proposes the rocks to expect in zones whose names state them."""

import re
import unicodedata
from functools import cache

from echolith.bundled import bundled_table
from echolith.methods.lithology.classify import PHYSICAL, LithologyParameters
from echolith.methods.lithology.classify import STEP as CLASSIFY
from echolith.methods.lithology.expected import expected_rocks
from echolith.model.horizons import zones_of
from echolith.model.report import Setting
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import AUTO
from echolith.pipeline.step import NoParameters, Step


def _plain(name: str) -> str:
    """Its words in lower case, without accents, digits or punctuation."""
    letters = (c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W\d_]+", "".join(letters)))


def _any_of(words: list[str]) -> str:
    return f"(?:{'|'.join(map(_plain, words))})"


@cache
def _patterns() -> tuple[str, str, dict[str, str]]:
    table = bundled_table("rock_words")
    no_place = rf"(?! {_any_of(table['places'])}\b)"
    rocks = {
        rock["expected"]: rf"(?:\b{_any_of(rock['words'])}|{_any_of(rock['endings'])})\b{no_place}"
        for rock in table["rocks"]
    }
    return rf"\b{_any_of(table['not_stated'])}\b", _any_of(table["periods"]), rocks


def rocks_stated(name: str) -> str:
    """A value for `lithology.expected`, or nothing if the name states no rock."""
    not_stated, periods, rocks = _patterns()
    words = re.sub(periods, "", _plain(name))
    if re.search(not_stated, words):
        return ""
    found = (expected.split(", ") for expected, pattern in rocks.items() if re.search(pattern, words))
    return ", ".join(dict.fromkeys(rock for listed in found for rock in listed))


def _would_help(parameters: LithologyParameters) -> bool:
    """Only the physical classifier takes expected rocks, and a choice already made stands."""
    physical = parameters.method == PHYSICAL or (parameters.method == AUTO and not parameters.model)
    return physical and not expected_rocks(parameters.expected)


def run(context: Context, _: NoParameters) -> None:
    top, bottom = float(context.depth[0]), float(context.depth[-1])
    stretches: dict[str, list[tuple[float, float]]] = {}
    for zone in zones_of(context.horizons, bottom):
        if min(zone.base, bottom) > max(zone.top, top):
            stretches.setdefault(zone.name, []).append((max(zone.top, top), min(zone.base, bottom)))
    for name, where in stretches.items():
        rocks = rocks_stated(name)
        if rocks and _would_help(context.parameters(LithologyParameters, name)):
            context.note(
                f"By its name, {name} could be limited to {rocks}.",
                code="stated",
                where=where,
                remedy=(Setting("lithology.expected", rocks, name),),
            )
    if not context.outcome.notes:
        context.hide()


STEP = Step(
    "zone_rocks",
    "Rocks from zone names",
    CLASSIFY.group,
    run,
    equation="A word for a rock in a zone's name proposes that zone's expected rocks",
    assumptions="A zone holds only the rock that it is named for. Nothing changes until you apply it.",
    by_zone=False,
)
