"""The rocks that the user expects in a well or zone."""

from dataclasses import dataclass

from echolith.methods.lithology.rocks import rock_table
from echolith.model.lithology import Lithology, rock_name
from echolith.pipeline.parameters import Text

ANY = "any"
FAMILIES = {
    "clastic": ("sandstone", "gas sandstone", "shaly sandstone", "shale", "coal"),
    "carbonate": ("marl", "limestone", "dolomite"),
    "evaporite": ("anhydrite", "gypsum", "halite"),
}


def expected_rocks(words: str) -> frozenset[str]:
    """The classes that families and class names, with commas between, stand for. Empty for any."""
    known, rocks = [rock.name for rock in rock_table().rocks], set[str]()
    names = [name for word in words.lower().split(",") if (name := word.strip())]
    for name in names:
        if name in FAMILIES:
            rocks.update(FAMILIES[name])
        elif (rock := rock_name(Lithology(0, name, ""))) in known:
            rocks.add(rock)
        elif name != ANY:
            raise ValueError(f"{name!r} is not one of {', '.join((ANY, *FAMILIES, *known))}")
    return frozenset(() if ANY in names else rocks)


@dataclass(frozen=True, kw_only=True)
class Expected(Text):
    def parse(self, raw: object) -> str:
        words = str(super().parse(raw))
        expected_rocks(words)
        return words
