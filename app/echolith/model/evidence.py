"""What a curve's name, description, unit and API code say of its role, from `role_evidence.toml`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from echolith.bundled import bundled_table
from echolith.model.curve import Curve
from echolith.model.roles import Role, all_roles, match_mnemonic, plain_mnemonic
from echolith.model.units import quantity_of, unit_label
from echolith.model.well import HeaderItem

ENOUGH = 3  # A description, or two weaker signs that agree.
_STRONG = 3  # A description, or a listed mnemonic with a suffix such as _EDIT.
_FAIR = 2  # A family of mnemonics, or an API code: both are often misused.
_WEAK = 1  # A unit, which many look-alikes share.
_LONGEST_TEXT = 200  # Characters. It bounds the time of a pattern; what a curve is comes first.
_NEVER = re.compile(r"(?!)")
_MATRIX_WORDS = {
    "limestone": r"lime|\b(lim|ls|lst|lpu)\b|kalk|calcai|caliza|calcari|wapien|известняк",
    "sandstone": r"sand|\b(san|ss|sst|spu|gres)\b|quartz|arenis|arenit|zandst|piaskow|песчаник",
    "dolomite": r"dolo|\b(dol|dpu)\b|доломит",
}
_NEUTRON_STEM = r"(?:[ht]?nphi?|npor|npr|np|tnp|cn|phin|neut?)"
_MATRIX_NAMES = {
    "limestone": rf"{_NEUTRON_STEM}(ls|lim)|(nph|npr|np|tnp)l|[afs]plc|nlim",
    "sandstone": rf"{_NEUTRON_STEM}(ss|san)|(nph|npr|np|tnp)s|[afs]psc|nsan",
    "dolomite": rf"{_NEUTRON_STEM}(dl|dol)|(nph|npr|np|tnp)d|[afs]pdc|ndol",
}


@dataclass(frozen=True)
class Signs:
    """One role's table in `role_evidence.toml`, which explains the fields."""

    family: re.Pattern[str] = _NEVER
    words: re.Pattern[str] = _NEVER
    unlike: re.Pattern[str] = _NEVER
    overruled: re.Pattern[str] = _NEVER
    second: re.Pattern[str] = _NEVER
    api: re.Pattern[str] = _NEVER
    kinds: Sequence[str] = ()
    usual: Sequence[float] = ()
    siblings: Sequence[str] = ()
    telling: bool = False
    steady: bool = False
    main: bool = False
    needs_words: bool = False


@dataclass(frozen=True)
class Labels:
    """What a file says of a curve, as the patterns see it. `kind` is that of its unit, if known."""

    name: str
    description: str
    unit: str
    kind: str
    api_code: str

    @classmethod
    def of(cls, curve: Curve, api_code: str = "") -> "Labels":
        digits = re.sub(r"^(\d\d)(\d{3})(\d\d)(\d\d)$", r"\1 \2 \3 \4", _plain(api_code))
        return cls(_plain(curve.name), _plain(curve.description), curve.unit, _kind_of(curve.unit), digits)

    def suits(self, role: Role) -> bool:
        """The unit is of a kind that such a log comes in."""
        return bool(self.kind) and self.kind in (quantity_of(role.unit), *signs_of(role.name).kinds)

    def contradicts(self, role: Role) -> bool:
        """The unit is of another kind. Files write µs for µs/m, and the reverse."""
        loose = {self.kind, quantity_of(role.unit)} == {"time", "slowness"}
        checked = bool(role.unit or signs_of(role.name).kinds)
        return checked and bool(self.kind) and not self.suits(role) and not loose

    def overrules(self, role: Role) -> bool:
        """The description is that of another log."""
        return bool(signs_of(role.name).overruled.search(self.description))


@dataclass(frozen=True)
class Evidence:
    role: Role
    weight: int
    clues: tuple[str, ...]


def _plain(text: str) -> str:
    text = re.sub(r"\{[^{}]*\}", "", text[:_LONGEST_TEXT])
    return re.sub(r"[\W_]+", " ", plain_mnemonic(text).lower()).strip()


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile("|".join(text.splitlines()))


@cache
def _common(section: str) -> dict[str, re.Pattern[str]]:
    return {key: _pattern(text) for key, text in bundled_table("role_evidence")[section].items()}


@cache
def signs_of(role: str) -> Signs:
    row = bundled_table("role_evidence")["roles"].get(role, {})
    fields: dict[str, Any] = {key: _pattern(v) if isinstance(v, str) else v for key, v in row.items()}
    return Signs(**fields)


def _kind_of(unit: str) -> str:
    if known := quantity_of(unit):
        return known
    spelling = _plain(unit)
    return next((kind for kind, form in _common("other_units").items() if form.fullmatch(spelling)), "")


def weigh(labels: Labels) -> list[Evidence]:
    """The roles that something speaks for and nothing against, the likeliest first. Values aren't seen."""
    text = f"{labels.name} | {labels.description}"
    if _common("any")["unlike"].search(text.replace("hydrogen index", "")):
        return []
    parts = labels.name.split()
    # RT and RM after a name are an LWD log's real time and recorded mode.
    parts = parts[:1] + [part for part in parts[1:] if part not in ("rt", "rm")]
    stem = "".join(part for part in parts if not _common("any")["harmless"].fullmatch(part))
    listed = match_mnemonic(stem)
    found = []
    for role in all_roles().values():
        signs = signs_of(role.name)
        if (labels.kind and not labels.suits(role)) or signs.unlike.search(text):
            continue
        clues = {}
        doubtful = role.strict or len(stem) < 2 or stem.upper() in role.doubtful
        if listed and listed[0].name == role.name and not doubtful:
            clues["name"] = _STRONG
        elif any(signs.family.fullmatch(part) for part in (*parts, stem)):
            clues["name"] = _FAIR
        if signs.words.search(labels.description):
            clues["description"] = _STRONG
        elif signs.words.search(labels.name):
            clues["name"] = _STRONG if labels.suits(role) else max(_FAIR, clues.get("name", 0))
        elif signs.needs_words:
            continue
        if signs.api.match(labels.api_code):
            clues["API code"] = _FAIR
        if labels.suits(role):
            clues[f"unit ({unit_label(labels.unit)})"] = _WEAK
        if clues:
            found.append(Evidence(role, sum(clues.values()), tuple(clues)))
    return sorted(found, key=lambda evidence: -evidence.weight)


def neutron_matrix(curve: Curve, header: Sequence[HeaderItem] = (), spelling: str = "") -> str:
    """The scale that the name, the description, the unit's `spelling` or else the header states."""
    name = _plain(curve.name)
    named = [rock for rock, form in _MATRIX_NAMES.items() if re.match(rf"({form})\b", name)]
    own = (named, _rocks(name), _rocks(_plain(curve.description)), _rocks(_plain(spelling)))
    stated = [rock for item in header for rock in _stated_matrix(item)]
    return next((rocks[0] for rocks in (*own, stated) if len(set(rocks)) == 1), "")


def _rocks(text: str) -> list[str]:
    return [rock for rock, words in _MATRIX_WORDS.items() if re.search(words, text)]


def _stated_matrix(item: HeaderItem) -> list[str]:
    name, about = _plain(item.mnemonic), _plain(item.description)
    named = re.fullmatch(r"(matr|nmat|matrix|neumat|nmtx)( ?\d+)?", name)
    if not named and not re.search(r"neutron.*matrix|matrix.*neutron", f"{name} {about}"):
        return []
    # A number may have its key in the description: MATRIX (0=LIME, 1=SAND).
    number = re.fullmatch(r"(\d)(\.0*)?", item.value.strip())
    key = number and re.search(rf"\b{number[1]} ?= ?(\w+)", item.description)
    return _rocks(_plain(key[1] if key else item.value))
