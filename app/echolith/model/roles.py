"""Curve roles, from `resources/roles.toml`."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from echolith.bundled import bundled_table


@dataclass(frozen=True)
class Role:
    name: str
    label: str
    unit: str
    mnemonics: tuple[str, ...]
    units: tuple[str, ...] = ()
    typical: tuple[float, ...] = (-math.inf, math.inf)
    possible: tuple[float, ...] = (-math.inf, math.inf)
    relative: bool = False
    strict: bool = False
    doubtful: tuple[str, ...] = ()
    least_size: float = 0.0


@cache
def all_roles() -> dict[str, Role]:
    return {name: Role(name, **_with_tuples(row)) for name, row in bundled_table("roles").items()}


def _with_tuples(row: dict[str, Any]) -> dict[str, Any]:
    return {key: tuple(value) if isinstance(value, list) else value for key, value in row.items()}


def plain_mnemonic(mnemonic: str) -> str:
    """Upper case without diacritics, so that PŚr, Pśr and PSR are one name."""
    letters = unicodedata.normalize("NFKD", mnemonic.strip().upper().replace("Ł", "L"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@cache
def _by_mnemonic() -> dict[str, tuple[Role, int]]:
    return {
        plain_mnemonic(mnemonic): (role, rank)
        for role in all_roles().values()
        for rank, mnemonic in enumerate(role.mnemonics)
    }


def match_mnemonic(mnemonic: str) -> tuple[Role, int] | None:
    """The role a mnemonic suggests and its rank there (lower is preferred), or None."""
    known, name = _by_mnemonic(), plain_mnemonic(mnemonic)
    if name in known:
        return known[name]
    if match := known.get(re.sub(r"[_:]\d+$", "", name)):
        return match[0], match[1] + len(match[0].mnemonics)
    return None


@lru_cache(maxsize=512)
def with_role_labels(text: str) -> str:
    """Puts "neutron counts" for `neutron_counts`. A role that is a plain word stays."""

    def label(word: re.Match[str]) -> str:
        role = all_roles().get(word[0])
        if role is None:
            return word[0]
        return role.label[0].lower() + role.label[1:] if role.label[1:2].islower() else role.label

    return re.sub(r"(?<![\w./])[a-z]+(?:_[a-z0-9]+)+\b(?!\.\w)", label, text)
