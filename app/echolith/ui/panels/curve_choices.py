"""The menus that change a curve's role or unit, for the curve tree and the Curves sheet."""

from functools import partial

from PySide6.QtWidgets import QMenu

from echolith.errors import InputError
from echolith.formats.saved.aliases import remember_alias
from echolith.methods.editing.curves import NO_ROLE
from echolith.model.curve import Curve
from echolith.model.roles import all_roles
from echolith.model.units import all_units, quantity_of
from echolith.ui.session import Session
from echolith.ui.text import menu_text, show_problem


def assign(session: Session, key: str, name: str, word: str) -> None:
    # The latest choice goes last, where it wins a role that an earlier one also claims.
    earlier = {known: own for known, own in session.recipe.values.get(key, {}).items() if known != name}
    session.set_parameter(key, {**earlier, name: word})


def offer_roles(menu: QMenu, session: Session, curve: Curve) -> None:
    for role, label in ((NO_ROLE, "None"), *((role.name, role.label) for role in all_roles().values())):
        action = menu.addAction(label, partial(assign, session, "curves.roles", curve.name, role))
        action.setCheckable(True)
        action.setChecked(role == (curve.role or NO_ROLE))
    if curve.role:
        menu.addSeparator()
        menu.addAction(menu_text(f"Always give {curve.name} this role"), partial(_remember, menu, curve))


def offer_units(menu: QMenu, session: Session, curve: Curve) -> None:
    role = all_roles().get(curve.role or "")
    quantity = quantity_of(role.unit) if role and not role.relative else ""
    groups: dict[str, QMenu] = {quantity: menu}
    for unit in (unit for unit in all_units().values() if quantity in ("", unit.quantity)):
        if unit.quantity not in groups:
            groups[unit.quantity] = menu.addMenu(unit.quantity.capitalize())
        choose = partial(assign, session, "curves.units", curve.name, unit.symbol)
        action = groups[unit.quantity].addAction(unit.label, choose)
        action.setCheckable(True)
        action.setChecked(unit.symbol == curve.unit)


def _remember(menu: QMenu, curve: Curve) -> None:
    owner = menu.parentWidget()
    while isinstance(owner, QMenu):
        owner = owner.parentWidget()
    try:
        remember_alias(curve.name, curve.role or "")
    except InputError as error:
        show_problem(owner, "Can't remember the role", str(error))
