"""The user's own choice of roles and units."""

from dataclasses import dataclass, replace

from echolith.model.curve import Curve
from echolith.model.identify import with_role
from echolith.model.roles import all_roles
from echolith.model.units import find_unit
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import by_curve
from echolith.pipeline.step import Step

NO_ROLE = "none"


@dataclass(frozen=True)
class CurveParameters:
    roles: tuple[tuple[str, str], ...] = by_curve("Roles", "The role of a curve, or none, whatever its name.")
    units: tuple[tuple[str, str], ...] = by_curve("Units", "The unit that a curve's values are really in.")


def run(context: Context, parameters: CurveParameters) -> None:
    if not parameters.roles and not parameters.units:
        return
    curves = {curve.name: curve for curve in context.well.curves}
    for name in dict.fromkeys(name for name, _ in (*parameters.roles, *parameters.units)):
        if name not in curves:
            context.warn(
                f"There is no curve {name} in this well.",
                code="no_curve",
                action="Correct the curve's name, or remove its setting.",
                controls=("curves.roles", "curves.units"),
            )
    relabelled = {name for name, spelling in parameters.units if _relabel(context, curves, name, spelling)}
    for name, role in parameters.roles:
        if name in curves:
            _reassign(context, curves, name, role, trust_unit=name in relabelled)
    context.put_well(replace(context.well, curves=tuple(curves.values())))


def _relabel(context: Context, curves: dict[str, Curve], name: str, spelling: str) -> bool:
    unit = find_unit(spelling)
    if unit is None:
        context.warn(
            f"'{spelling}' is not a known unit, so {name} keeps its own.",
            code="unknown_unit",
            action="Choose a known unit.",
            controls=("curves.units",),
        )
    if unit is None or name not in curves:
        return False
    curve = replace(curves[name], unit=unit.symbol)
    curves[name], findings = with_role(curve, curve.role, trust_unit=True)
    context.outcome.notes.extend(findings)
    return True


def _reassign(context: Context, curves: dict[str, Curve], name: str, role: str, trust_unit: bool) -> None:
    if role != NO_ROLE and role not in all_roles():
        context.warn(
            f"'{role}' is not a role; {name} keeps its own. Roles: {', '.join(all_roles())}.",
            code="unknown_role",
            action="Choose one of these roles.",
            controls=("curves.roles",),
        )
        return
    curve, findings = with_role(curves[name], None if role == NO_ROLE else role, trust_unit=trust_unit)
    context.outcome.notes.extend(findings)
    for other in curves.values():
        if curve.role and other.role == curve.role and other.run == curve.run and other.name != name:
            curves[other.name] = replace(other, role=None, reason=f"you chose {name} instead")
    # A curve that the user has placed, or set aside, fills no other.
    reason = (
        "your choice" if curve.role or role == NO_ROLE else "its values fit no unit of the role you chose"
    )
    curves[name] = replace(curve, reason=reason, spare_for=None)


STEP = Step("curves", "Roles and units", "Data", run, CurveParameters, enabled=None, by_zone=False)
