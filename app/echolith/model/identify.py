"""Gives curves their roles, and checks their units against their values."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

import numpy as np

from echolith.arrays import Floats
from echolith.model.curve import Curve
from echolith.model.report import Finding, intervals_of
from echolith.model.roles import Role, all_roles, match_mnemonic, plain_mnemonic
from echolith.model.units import convert, convertible, quantity_of, unit_label

# A preferred mnemonic wins unless another curve has this many times its samples.
_COVERAGE_RATIO = 1.5
_POSSIBLE_SHARE = 0.85
_SAMPLE_SIZE = 20_000


def with_role(
    curve: Curve, role_name: str | None, *, trust_unit: bool = False
) -> tuple[Curve, list[Finding]]:
    """The curve in this role, with its unit corrected where only one reading is plausible.

    It comes back without a role if its unit can't be told.
    """
    if role_name is None or all_roles()[role_name].relative or curve.extent is None:
        return replace(curve, role=role_name), []
    role = all_roles()[role_name]
    sample = _sample(curve)
    median = float(np.median(sample))
    labelled = convertible(curve.unit, role.unit)
    if labelled and (trust_unit or _is_typical(median, curve.unit, role)):
        return replace(curve, role=role_name), []
    fitting = [unit for unit in role.units if _fits(sample, median, unit, role)]
    label = f"is labelled {unit_label(curve.unit)}" if curve.unit else "has no unit"
    # Any number could be a resistivity, so there the values can't overrule a unit of another kind.
    overruled = math.isfinite(role.typical[1]) or not quantity_of(curve.unit)
    if len(fitting) == 1 and overruled and not trust_unit:
        message = f"{curve.name} {label}; its median of {median:.4g} fits only {unit_label(fitting[0])}"
        code = "units.mislabelled" if curve.unit else "units.inferred"
        finding = Finding(
            "warning",
            f"{message}, so that is used.",
            code=code,
            action="Give the true unit if that is wrong.",
        )
        return replace(curve, role=role_name, unit=fitting[0]), [finding]
    if labelled:
        message = f"{curve.name} {label}, in which its median of {median:.4g} is unusual; check the unit."
        return replace(curve, role=role_name), [
            Finding(
                "warning",
                message,
                code="units.unusual_values",
                action="Give the true unit, or take the role from the curve.",
            )
        ]
    message = f"{curve.name} {label}, so it is not used as {role.label.lower()} until you give its unit."
    return replace(curve, role=None), [
        Finding("warning", message, code="units.unknown", action="Give the curve's unit.")
    ]


def _sample(curve: Curve) -> Floats:
    """Enough values to judge a unit by. Zeros are left out, as they pad many old logs."""
    values = curve.values[np.isfinite(curve.values)]
    values = values[:: len(values) // _SAMPLE_SIZE + 1]
    return values[values != 0] if values.any() else values


def _is_typical(median: float, unit: str, role: Role) -> bool:
    return role.typical[0] <= convert(median, unit, role.unit) <= role.typical[1]


def _fits(sample: Floats, median: float, unit: str, role: Role) -> bool:
    """A neutron log of 0.5% in salt has the median of one in fractions, but not its spread."""
    low, high = (convert(limit, role.unit, unit) for limit in role.possible)
    possible = np.count_nonzero((sample >= low) & (sample <= high)) >= _POSSIBLE_SHARE * len(sample)
    return _is_typical(median, unit, role) and bool(possible)


def _means_something_else(curve: Curve, role: Role) -> bool:
    """C1 in ppm is methane and T1 of 300 ms is a relaxation time, whatever the values would fit."""
    stem = plain_mnemonic(curve.name).split("_")[0]
    if not (role.strict or stem in map(plain_mnemonic, role.doubtful)) or not curve.unit:
        return False
    if convertible(curve.unit, role.unit):
        return role.strict and not _is_typical(float(np.median(_sample(curve))), curve.unit, role)
    return {quantity_of(curve.unit), quantity_of(role.unit)} != {"time", "slowness"}


def identify(
    curves: Iterable[Curve], aliases: Mapping[str, str], trusted: Collection[str] = ()
) -> tuple[tuple[Curve, ...], list[Finding]]:
    """Gives each role to the best curve for it. `aliases` map plain mnemonics to roles, and come first.

    The units of the curves named in `trusted` are the user's word, and are not checked.
    """
    findings: list[Finding] = []
    checked: list[Curve] = []
    candidates: dict[str, list[tuple[int, int]]] = {}
    for curve in curves:
        alias = all_roles().get(aliases.get(plain_mnemonic(curve.name), ""))
        match = (alias, -1) if alias else match_mnemonic(curve.name)
        if match and curve.extent and (alias or not _means_something_else(curve, match[0])):
            curve, found = with_role(curve, match[0].name, trust_unit=curve.name in trusted)
            if curve.role or not match[0].strict:
                findings += found
            if curve.role:
                candidates.setdefault(curve.role, []).append((match[1], len(checked)))
        checked.append(curve)
    for role, ranked in candidates.items():
        rows = [row for _, row in sorted(ranked)]
        counts = {row: _usable_count(checked[row]) for row in rows}
        best = next(row for row in rows if counts[row] * _COVERAGE_RATIO >= max(counts.values()))
        rows.remove(best)
        for row in rows:
            checked[row] = replace(checked[row], role=None, spare_for=role)
        if rows:
            others = ", ".join(checked[row].name for row in rows)
            message = f"{all_roles()[role].label}: {checked[best].name} is used, not {others}."
            findings.append(Finding("info", message, code="roles.several_curves"))
        if impossible := np.count_nonzero(checked[best].impossible):
            amount = "1 impossible value" if impossible == 1 else f"{impossible} impossible values"
            findings.append(
                Finding(
                    "warning",
                    f"{checked[best].name} has {amount}, kept out of computations.",
                    code="curves.impossible_values",
                    intervals=intervals_of(checked[best].depth, checked[best].impossible),
                    action="Look at the curve there; if much of it is affected, check its unit and null.",
                )
            )
    return tuple(checked), findings


def _usable_count(curve: Curve) -> int:
    return int(np.count_nonzero(np.isfinite(curve.values) & ~curve.impossible))
