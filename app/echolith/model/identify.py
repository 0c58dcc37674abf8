"""Gives curves their roles, and checks their units against their values."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from echolith.arrays import Floats
from echolith.model.curve import Curve
from echolith.model.evidence import ENOUGH, Evidence, Labels, neutron_matrix, signs_of, weigh
from echolith.model.report import Finding, intervals_of
from echolith.model.roles import Role, all_roles, match_mnemonic, plain_mnemonic
from echolith.model.units import convert, convertible, quantity_of, unit_label
from echolith.model.well import HeaderItem

# A preferred mnemonic wins unless another curve has this many times its coverage.
_COVERAGE_RATIO = 1.5
_POSSIBLE_SHARE = 0.85
_SAMPLE_SIZE = 20_000
_STUCK_LENGTH = 15.0  # m. No tool in rock reads one value for so long.
_FEW_SAMPLES = 10  # So few may be equal by chance.
_NEAR_ZERO = 0.4  # Of the median. A diameter never gets so small, and a difference from the bit does.
_LEAST_DIAMETER = 3.0  # Inches or millimetres: a smaller number without a unit may be a difference.
# Where a curve stands among those of its role, before its rank within that standing.
_ALIAS, _LISTED, _INFERRED, _UNIT_ALONE = range(4)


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
    # A correction centres on zero in any unit, so only its size tells the unit.
    large = (
        not role.least_size or convert(np.percentile(np.abs(sample), 95), unit, role.unit) >= role.least_size
    )
    return _is_typical(median, unit, role) and bool(possible and large)


@dataclass(frozen=True)
class _Verdict:
    """One curve, judged alone. `resembles` is a main log that it may be, on too little evidence."""

    curve: Curve
    rank: tuple[int, float] = (_INFERRED, 0)
    findings: Sequence[Finding] = ()
    resembles: Sequence[Role] = ()


def identify(
    curves: Iterable[Curve],
    aliases: Mapping[str, str],
    trusted: Collection[str] = (),
    *,
    api_codes: Mapping[str, str] | None = None,
    spellings: Mapping[str, str] | None = None,
    header: Sequence[HeaderItem] = (),
) -> tuple[tuple[Curve, ...], list[Finding]]:
    """Gives each role to the best curve for it. `aliases` map plain mnemonics to roles, and come first.

    The units of the curves named in `trusted` are the user's word, and are not checked. `api_codes` and
    `spellings`, the units as the file wrote them, are by curve name.
    """
    verdicts = [
        _judge(curve, Labels.of(curve, (api_codes or {}).get(curve.name, "")), aliases, curve.name in trusted)
        for curve in curves
    ]
    checked = [verdict.curve for verdict in verdicts]
    candidates: dict[str, list[int]] = {}
    for row, curve in enumerate(checked):
        if curve.role == "neutron":
            matrix = neutron_matrix(curve, header, (spellings or {}).get(curve.name, ""))
            checked[row] = replace(curve, matrix=matrix)
        if curve.role:
            candidates.setdefault(curve.role, []).append(row)
    choices: list[Finding] = []
    for role, rows in candidates.items():
        rows.sort(key=lambda row: (verdicts[row].rank, checked[row].matrix not in ("", "limestone")))
        guesses = [row for row in rows[1:] if verdicts[row].rank[0] == _UNIT_ALONE]
        for row in guesses:
            checked[row] = replace(checked[row], role=None, reason="Only its unit says what it is.")
        choices += _choose(all_roles()[role], [row for row in rows if row not in guesses], checked)
    findings = [
        finding
        for verdict, curve in zip(verdicts, checked, strict=True)
        if curve.role or verdict.rank[0] <= _LISTED
        for finding in verdict.findings
    ]
    return tuple(checked), [*findings, *choices, *_possible_main_logs(verdicts, candidates)]


def _judge(curve: Curve, labels: Labels, aliases: Mapping[str, str], trusted: bool) -> _Verdict:
    if curve.extent is None:
        return _Verdict(replace(curve, reason="It has no values."))
    if alias := all_roles().get(aliases.get(plain_mnemonic(curve.name), "")):
        return _given(curve, alias, "Your alias gives it this role.", (_ALIAS, 0), trusted)
    if not (match := match_mnemonic(curve.name)):
        return _inferred(curve, labels, trusted)
    role, rank = match
    if (other := _sibling(curve, labels, role)) is not role:
        reason = f"Its unit or values make it {other.label.lower()}, and not {role.label.lower()}."
        return _given(curve, other, reason, (_LISTED, len(other.mnemonics) * 2 + rank), trusted)
    if not (objection := _objection(curve, labels, role)):
        reason = f"{curve.name} is a known mnemonic of {role.label.lower()}."
        verdict = _given(curve, role, reason, (_LISTED, rank), trusted)
        return verdict if verdict.curve.role or not role.strict else replace(verdict, findings=())
    if (verdict := _inferred(curve, labels, trusted)).curve.role:
        return verdict
    reason = f"{objection}, so it is not used as {role.label.lower()}."
    finding = Finding(
        "warning",
        f"{curve.name}: {reason[0].lower()}{reason[1:]}",
        code="roles.contradicted",
        action="If the file's label is wrong, give the curve its true unit and its role.",
    )
    stem = plain_mnemonic(curve.name).split("_")[0]
    # C1 in ppm is methane and T1 of 300 ms is a relaxation time: nothing is amiss there.
    expected = role.strict or stem in map(plain_mnemonic, role.doubtful) or not signs_of(role.name).main
    return _Verdict(replace(curve, reason=reason), (_LISTED, rank), [] if expected else [finding])


def _given(curve: Curve, role: Role, reason: str, rank: tuple[int, float], trusted: bool) -> _Verdict:
    curve, findings = with_role(curve, role.name, trust_unit=trusted)
    said = [finding.message for finding in findings]
    return _Verdict(replace(curve, reason=" ".join([reason, *said] if curve.role else said)), rank, findings)


def _objection(curve: Curve, labels: Labels, role: Role) -> str:
    """Why a curve isn't what its mnemonic says, or nothing."""
    stem = plain_mnemonic(curve.name).split("_")[0]
    doubtful = role.strict or stem in map(plain_mnemonic, role.doubtful)
    if labels.contradicts(role) or (doubtful and curve.unit and not labels.kind):
        return f"Its unit, {unit_label(curve.unit)}, is of another kind"
    if labels.overrules(role):
        return "Its description is that of another log"
    if (
        role.strict
        and convertible(curve.unit, role.unit)
        and not _is_typical(_median(curve), curve.unit, role)
    ):
        return "Its values don't fit"
    return ""


def _sibling(curve: Curve, labels: Labels, role: Role) -> Role:
    """The role that shares this one's mnemonics, if the unit or the values are that role's."""
    if role.name in ("caliper", "differential_caliper") and not labels.contradicts(role):
        return all_roles()["differential_caliper" if _is_differential(curve, labels, role) else "caliper"]
    for other in map(all_roles().__getitem__, signs_of(role.name).siblings):
        if labels.suits(other) and (other.relative or _is_typical(_median(curve), curve.unit, other)):
            return other
    return role


def _is_differential(curve: Curve, labels: Labels, named: Role) -> bool:
    low, median = (float(value) for value in np.percentile(_sample(curve), [5, 50]))
    reaches_zero = low <= _NEAR_ZERO * abs(median)
    caliper, differential = all_roles()["caliper"], all_roles()["differential_caliper"]
    labelled = convertible(curve.unit, caliper.unit)
    diameter = _is_typical(median, curve.unit, caliper) if labelled else median > _LEAST_DIAMETER
    if signs_of(differential.name).words.search(labels.description):
        return reaches_zero or not diameter
    if named.name == differential.name:
        return not diameter or (reaches_zero and low < _LEAST_DIAMETER)
    small = not labelled or _is_typical(median, curve.unit, differential)
    return reaches_zero and small and not diameter and curve.values[np.isfinite(curve.values)].any().item()


def _inferred(curve: Curve, labels: Labels, trusted: bool) -> _Verdict:
    """The role of a curve whose mnemonic doesn't settle it."""
    weighed = weigh(labels)
    if weighed and (first := weighed[0]).weight >= ENOUGH and "caliper" in first.role.name:
        weighed = [replace(first, role=_sibling(curve, labels, first.role))]
    fitting = [evidence for evidence in weighed if _values_fit(curve, evidence)]
    best = [evidence for evidence in fitting if evidence.weight == fitting[0].weight]
    alone = [e for e in best if signs_of(e.role.name).telling and convertible(curve.unit, e.role.unit)]
    if best and best[0].weight < ENOUGH and alone:
        reason = f"Only its unit ({unit_label(curve.unit)}) and values say {alone[0].role.label.lower()}."
        verdict = _given(curve, alone[0].role, reason, (_UNIT_ALONE, -alone[0].weight), trusted)
        finding = Finding(
            "warning",
            f"{curve.name} is used as {alone[0].role.label.lower()}, on its unit and values alone.",
            code="roles.guessed",
            action="Check the curve, and take the role from it if it is another log.",
        )
        return replace(verdict, findings=[*verdict.findings, finding])
    if len(best) == 1 and best[0].weight >= ENOUGH:
        role, weight = best[0].role, best[0].weight
        reason = f"Its {', '.join(best[0].clues)} and values fit {role.label.lower()}."
        second = signs_of(role.name).second.search(f"{labels.name} {labels.description}")
        verdict = _given(curve, role, reason, (_INFERRED, 0 if second else -weight), trusted)
        return verdict if verdict.curve.role else replace(verdict, resembles=[role])
    resembles = [e.role for e in best if e.weight > 1 or _unit_suggests(e.role)]
    resembles += [e.role for e in weighed if e.weight > ENOUGH and not fitting]
    if resembles:
        reason = f"It may be {' or '.join(role.label.lower() for role in resembles)}, but that isn't certain."
    else:
        reason = "Its name, description, unit and values fit no role."
    return _Verdict(replace(curve, reason=reason), resembles=resembles)


def _unit_suggests(role: Role) -> bool:
    """Few logs are in µs/ft, but any number of them are fractions, lengths, counts or millivolts."""
    return role.name in ("sonic", "velocity", "density", "resistivity")


def _values_fit(curve: Curve, evidence: Evidence) -> bool:
    role, signs = evidence.role, signs_of(evidence.role.name)
    sample = _sample(curve)
    constant = np.ptp(sample) == 0 and (len(sample) > _FEW_SAMPLES or not sample.any())
    if constant and not signs.steady:
        return False
    median = float(np.median(sample))
    labelled = convertible(curve.unit, role.unit)
    low, high = signs.usual or role.typical
    if role.relative:
        return median >= role.possible[0] and (not labelled or low <= median <= high)
    # A wrong label is repaired only where both the name and the description say what the curve is.
    units = role.units if not labelled or evidence.weight > ENOUGH + 2 else ()
    return any(
        low <= convert(median, unit, role.unit) <= high
        and _fits(sample, median, unit, replace(role, typical=(low, high), least_size=0))
        for unit in (*units, *([curve.unit] if labelled else []))
    )


def _median(curve: Curve) -> float:
    return float(np.median(_sample(curve)))


def _choose(role: Role, rows: list[int], curves: list[Curve]) -> list[Finding]:
    """Leaves the role with one of `rows`, which are in order of preference, and makes the others spares."""
    best, others, findings = rows[0], rows[1:], []
    if others:
        coverage = {row: _coverage(curves[row]) for row in rows}
        best = next(row for row in rows if coverage[row] * _COVERAGE_RATIO >= max(coverage.values()))
        others = [row for row in rows if row != best]
        for row in others:
            why = "covers more of the well" if rows.index(row) < rows.index(best) else "is preferred"
            reason = f"It fits {role.label.lower()}, but {curves[best].name} {why}."
            curves[row] = replace(curves[row], role=None, spare_for=role.name, reason=reason)
        message = (
            f"{role.label}: {curves[best].name} is used, not {', '.join(curves[r].name for r in others)}."
        )
        findings.append(Finding("info", message, code="roles.several_curves"))
    if impossible := np.count_nonzero(curves[best].impossible):
        amount = "1 impossible value" if impossible == 1 else f"{impossible} impossible values"
        findings.append(
            Finding(
                "warning",
                f"{curves[best].name} has {amount}, kept out of computations.",
                code="curves.impossible_values",
                intervals=intervals_of(curves[best].depth, curves[best].impossible),
                action="Look at the curve there; if much of it is affected, check its unit and null.",
            )
        )
    return findings


def _coverage(curve: Curve) -> float:
    """The length in metres of the values that are possible, and not padding or a stuck tool's."""
    good = np.isfinite(curve.values) & ~curve.impossible
    step = float(np.median(np.diff(curve.depth))) if len(curve.depth) > 1 else 1.0
    if not signs_of(curve.role or "").steady:
        stretch = np.cumsum(np.diff(curve.values, prepend=np.nan) != 0)
        good &= (np.bincount(stretch)[stretch] - 1) * step < _STUCK_LENGTH
    return np.count_nonzero(good) * step


def _possible_main_logs(verdicts: Sequence[_Verdict], filled: Collection[str]) -> list[Finding]:
    names: dict[str, list[str]] = {}
    for verdict in verdicts:
        for role in verdict.resembles:
            signs = signs_of(role.name)
            if signs.main and not any(name in filled for name in (role.name, *signs.siblings)):
                names.setdefault(role.label.lower(), []).append(verdict.curve.name)
    return [
        Finding(
            "warning",
            f"No curve is used as {label}, but {' or '.join(alike)} may be one.",
            code="roles.possible_main_log",
            action="If it is, give the curve that role, and its unit if it has none.",
        )
        for label, alike in names.items()
    ]


def unused_curves(curves: Iterable[Curve]) -> list[Finding]:
    """Names the curves with values that have no role. Spares are named where their role is given."""
    names = [curve.name for curve in curves if not (curve.role or curve.spare_for) and curve.extent]
    message = f"No role for {', '.join(names)}."
    return [Finding("info", message, code="roles.unused")] if names else []
