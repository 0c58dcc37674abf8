"""The formulas as a recipe holds them, and what can be refused without a well."""

import graphlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from echolith.methods.formulas.expression import PLAIN_NAME, ExpressionError, curves_in, is_reserved, parse
from echolith.model.roles import all_roles
from echolith.model.units import convertible, find_unit
from echolith.pipeline.catalogue import all_steps
from echolith.pipeline.names import INDEX, displaces_inputs
from echolith.pipeline.parameters import declare, text
from echolith.pipeline.rows import Rows

KEY = "formulas.curves"
# Several times what a whole petrophysical model takes.
MOST_FORMULAS = 200
# In one table, so that a recipe can't keep a well busy for minutes.
MOST_TERMS_IN_ALL = 4000
# Characters of a name or a unit: what other programs' LAS readers take.
_LONGEST_WORD = 32


@dataclass(frozen=True)
class Formula:
    name: str = text("Name", "", "The new curve's name.")
    expression: str = text("Expression", "", "Curves enter in their metric units.")
    unit: str = text("Unit", "", "The unit that the expression's value is in.")
    role: str = text("Role", "", "Later steps read the curve as the log with this role.")

    @property
    def symbol(self) -> str:
        """The unit as the unit table spells it. Without one, that of the role."""
        if not self.unit and replaces_derived(self.name):
            return derived_units()[self.name]
        if not self.unit:
            return all_roles()[self.role].unit if self.role else ""
        known = find_unit(self.unit)
        return known.symbol if known else self.unit


@cache
def derived_units() -> dict[str, str]:
    return {output.name: output.unit for step in all_steps() for output in step.outputs}


def replaces_derived(name: str) -> bool:
    """Whether a formula of this name takes the place of a curve of ours: any fraction of the rock may."""
    return derived_units().get(name) == "v/v"


def _is_taken(name: str) -> bool:
    passed = (passed for step in all_steps() for passed in step.passes)
    ours = {INDEX, "LITH_NAME", *derived_units(), *passed}
    return name.upper() in ours or name in ours or displaces_inputs(name.upper())


def check_formula(formula: Formula) -> None:
    """Raises ValueError, which is an ExpressionError if the fault lies in the expression."""
    name, role = formula.name, all_roles().get(formula.role)
    if not PLAIN_NAME.fullmatch(name) or len(name) > _LONGEST_WORD:
        raise ValueError(f"a name is a letter, then letters, digits or _, {_LONGEST_WORD} at most")
    if replaces_derived(name):
        if formula.role or formula.symbol != "v/v":
            raise ValueError(f"{name} replaces Echolith's own curve, so it is in v/v and takes no role")
    elif _is_taken(name) or is_reserved(name) or name in all_roles():
        raise ValueError(f"Echolith itself uses the name {name}; choose another, such as {name.upper()}_F")
    if len(formula.unit) > _LONGEST_WORD or re.search(r"[\x00-\x1f]", formula.unit):
        raise ValueError(f"a unit is one line of {_LONGEST_WORD} characters at most")
    if formula.role and role is None:
        raise ValueError(f"'{formula.role}' is not a role; use one of {', '.join(all_roles())}")
    if role and not role.relative and not convertible(formula.symbol, role.unit):
        raise ValueError(f"a {role.label.lower()} log can't be in {formula.unit}")
    parse(formula.expression)


def circle_among(uses: Mapping[str, Iterable[str]]) -> list[str]:
    """Names of which each uses the next, ending with the first again. Empty if there is no circle."""
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        return list(reversed(error.args[1]))
    return []


def circle_text(circle: list[str]) -> str:
    return f"the formulas form a circle: {' uses '.join(circle)}"


@dataclass(frozen=True, kw_only=True)
class Formulas(Rows):
    """Rows that have an editor of their own."""

    def parse(self, raw: Any) -> tuple[Any, ...]:
        formulas: tuple[Formula, ...] = super().parse(raw)
        if len(formulas) > MOST_FORMULAS:
            raise ValueError(f"there are more than {MOST_FORMULAS} formulas")
        for number, formula in enumerate(formulas):
            try:
                check_formula(formula)
            except ValueError as cause:
                place = "" if isinstance(cause, ExpressionError) else f"row {number + 1}, "
                raise ValueError(f"{place}{formula.name[:_LONGEST_WORD]}: {cause}") from None
            if any(other.name.upper() == formula.name.upper() for other in formulas[:number]):
                raise ValueError(f"two formulas are named {formula.name}")
            if formula.role and any(other.role == formula.role for other in formulas[:number]):
                raise ValueError(f"two formulas take the role {formula.role}")
        if sum(len(parse(formula.expression)) for formula in formulas) > MOST_TERMS_IN_ALL:
            raise ValueError(f"the formulas have more than {MOST_TERMS_IN_ALL} terms in all")
        if circle := circle_among({formula.name: curves_in(formula.expression) for formula in formulas}):
            hint = f"; a recorded {circle[0]} is written {circle[0]}_IN" if len(circle) == 2 else ""
            raise ValueError(circle_text(circle) + hint)
        return formulas


@dataclass(frozen=True)
class FormulaParameters:
    curves: tuple[Formula, ...] = declare(
        Formulas(
            label="Formulas",
            default=[],
            row=Formula,
            required=("name", "expression"),
            help="New curves from expressions. A zone's rows replace the well's of the same name.",
        )
    )


# A formula's rows by zone. None, for the whole well, comes first.
Definition = dict[str | None, Formula]


def definitions_of(tables: Mapping[str | None, FormulaParameters]) -> dict[str, Definition]:
    """`tables` has the whole well's first."""
    definitions: dict[str, Definition] = {}
    for zone, table in tables.items():
        for formula in table.curves:
            if formula != definitions.setdefault(formula.name, {}).get(None):
                definitions[formula.name][zone] = formula
    return definitions


def curves_used(definition: Definition) -> set[str]:
    return {name for formula in definition.values() for name in curves_in(formula.expression)}


def unit_of(definition: Definition) -> str:
    return next((formula.symbol for formula in definition.values() if formula.symbol), "")


def role_of(definition: Definition) -> str:
    return next((formula.role for formula in definition.values() if formula.role), "")
