"""Derived curves whose values stand for words."""

from enum import IntEnum


class Origin(IntEnum):
    """The codes of DT_FROM. A higher one is further from the recording."""

    RECORDED = 0
    CORRECTED = 1
    REPAIRED = 2
    REBUILT = 3
    EDITED_BY_HAND = 4


class PorositySource(IntEnum):
    """The codes of PHI_FROM."""

    NEUTRON_AND_DENSITY = 1
    DENSITY = 2
    SONIC = 3
    NEUTRON = 4
    NEUTRON_COUNTS = 5
    EVAPORITE_OR_COAL = 6


_CODES: dict[str, type[IntEnum]] = {"DT_FROM": Origin, "PHI_FROM": PorositySource}


def words_of(name: str) -> dict[float, str]:
    """By code. It is empty for a curve that holds no codes."""
    return {code.value: code.name.lower().replace("_", " ") for code in _CODES.get(name, ())}


def word_for(name: str, value: float) -> str | None:
    return words_of(name).get(value)


def legend_of(name: str) -> str:
    return ", ".join(f"{code} {words}" for code, words in words_of(name).items())
