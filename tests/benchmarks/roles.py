"""How often a role is found without its mnemonic: python tests/benchmarks/roles.py [FOLDER]

Truth is model-labelled, by mnemonic: the table's role, or that in UNLISTED, less the curves in NOT_AS_NAMED.
Every other curve is taken for a look-alike, which must get no main role.
"""

import sys
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from echolith.errors import InputError
from echolith.formats import assemble, read_well
from echolith.model import roles
from echolith.model.identify import identify

MAIN = ("sonic", "shear", "gamma", "density", "neutron", "photoelectric", "caliper", "sp", "resistivity")
UNLISTED = {
    "sonic": "DTC_CS DT_STR DT_TRUE",
    "gamma": "ARC_GR_RT GAM(NAT) GR3 GRGC GRTO GR_CDR L1_G RGR RSGR",
    "density": "ZDNC L1_RHO RHO_CS RHOB_INT ºᶟᵌᴬń",
    "neutron": "NPHISS NPHD NPHS NPHI_DOL NPHI_SAN NPHI_FLOAT NPRL L1_NPH",
    "photoelectric": "PEFC",
    "caliper": "CALD CALM CALN CLDC MELCAL RCAL",
    "sp": "RSP SPCG",
    "resistivity": "ATR RILDC RTAO RES(64N) L1_RES RES_3",
}
# By mnemonic and unit: the role that the curve has in truth.
NOT_AS_NAMED = {
    ("DCAL", "in"): "caliper",
    ("NEUT", "cps"): None,
    ("RILD", "mmho/m"): None,
    ("RHO", "ohm.m"): None,
    ("RHO_2", "ohm.m"): None,
    ("RHO_3", "ohm.m"): None,
    ("PSR", "ohm.m"): None,
    ("GK_3", ""): None,
}
LOGS = (".las", ".dlis", ".lis", ".json", ".csv", ".txt")


def curves_in(folder):
    """Each curve with values as its reader gave it, with its API code. Every file is read once."""
    found = []

    def record(curves, *_, api_codes, **__):
        found.extend((curve, api_codes[curve.name]) for curve in curves if curve.extent)
        return tuple(curves), []

    with patch.object(assemble, "identify", record):
        for path in sorted(path for path in folder.rglob("*") if path.suffix.lower() in LOGS):
            with suppress(InputError):
                read_well(path)
    return found


def true_role(curve):
    name = roles.plain_mnemonic(curve.name)
    unlisted = (role for role, names in UNLISTED.items() if name in roles.plain_mnemonic(names).split())
    match = roles.match_mnemonic(name)
    role = NOT_AS_NAMED.get((name, curve.unit), match[0].name if match else next(unlisted, None))
    return role if role in MAIN else None


def role_of(curve, api_code):
    return identify([curve], {}, api_codes={curve.name: api_code})[0][0].role


def role_when_hidden(curve, api_code):
    match = roles.match_mnemonic(curve.name)
    table = dict(roles._by_mnemonic())
    if match:
        rank = match[1] % len(match[0].mnemonics)
        del table[roles.plain_mnemonic(match[0].mnemonics[rank])]
    with patch.object(roles, "_by_mnemonic", lambda: table):
        return role_of(curve, api_code)


def role_when_nameless(curve, api_code):
    return role_of(replace(curve, name="X"), api_code)


def measure(folder):
    """For each trial, the count of curves, those that were missed, and those given a wrong role."""
    curves = [(curve, code, true_role(curve)) for curve, code in curves_in(folder)]
    trials = {}
    for title, judge in (("hidden", role_when_hidden), ("nameless", role_when_nameless)):
        given = [(curve, truth, judge(curve, code)) for curve, code, truth in curves if truth]
        missed = [f"{curve.name}.{curve.unit}" for curve, _, role in given if role is None]
        wrong = [f"{curve.name} as {role}" for curve, truth, role in given if role not in (None, truth)]
        trials[title] = len(given), missed, wrong
    others = [(curve, role_of(curve, code)) for curve, code, truth in curves if not truth]
    trials["look-alikes"] = len(others), [], [f"{c.name} as {role}" for c, role in others if role in MAIN]
    return trials


if __name__ == "__main__":
    data = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[3] / "shared" / "data"
    for title, (count, missed, wrong) in measure(data).items():
        right = 1 - (len(missed) + len(wrong)) / count
        print(f"{title}: {count} curves, {right:.1%} right, {len(wrong) / count:.2%} wrong")
        print("  missed:", dict(Counter(missed)), "\n  wrong:", dict(Counter(wrong)))
