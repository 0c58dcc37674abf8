"""Each mnemonic in the glossary is read as the log that it stands beside."""

import re

import pytest

from echolith.bundled import MANUAL
from echolith.formats import read_well
from echolith.model.roles import all_roles

LATIN = str.maketrans("АБГДЕЗКМНПРСТ", "ABGDEZKMNPRST")
ROLES = {role.label: role for role in all_roles().values()}
READINGS = {"sonic": 300, "caliper": 216, "bit_size": 216, "density": 2.4}


def glossary_mnemonics():
    page = (MANUAL / "reference/glossary.md").read_text(encoding="utf-8")
    return [
        (spelling, label)
        for label, names in re.findall(r"(?m)^\| (.+?) \|(.*)", page)
        for mnemonic in re.findall(r"`(.+?)`", names)
        for spelling in dict.fromkeys((mnemonic, mnemonic.translate(LATIN)))
    ]


def test_the_table_is_found():
    assert {("PŚr", "Caliper"), ("ДС", "Caliper"), ("DS", "Caliper")} <= set(glossary_mnemonics())


@pytest.mark.parametrize(("mnemonic", "label"), glossary_mnemonics())
def test_a_mnemonic_with_no_unit_or_description_gets_its_role(mnemonic, label, tmp_path):
    role, path = ROLES[label].name, tmp_path / "well.las"
    rows = "".join(f"{100 + row} {READINGS.get(role, 10) * (1 + row / 100)}\n" for row in range(5))
    header = f"~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\n~C\nDEPT.M :\n{mnemonic}. :\n~A\n"
    path.write_text(header + rows, encoding="utf-8")
    assert [(curve.name, curve.role) for curve in read_well(path).curves] == [(mnemonic, role)]
