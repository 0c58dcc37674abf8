"""Menu commands: each says why it is disabled, and shows a user's mistake as a message."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QWidget

from echolith.errors import OUT_OF_MEMORY, Cancelled, EcholithError
from echolith.ui.icons import tool_icon
from echolith.ui.session import Session
from echolith.ui.text import menu_text, show_problem, tooltip
from echolith.ui.theme import Theme

# Gives the reason that a command can't be used now, or nothing.
Hindrance = Callable[[], str]


@contextmanager
def reporting(parent: QWidget, title: str) -> Iterator[None]:
    try:
        yield
    except Cancelled:
        return
    except EcholithError as error:
        show_problem(parent, title, str(error))
    except MemoryError:
        show_problem(parent, title, OUT_OF_MEMORY)


def sub_menu(parent: QMenu | QMenuBar, title: str, fill: Callable[[QMenu], None]) -> QMenu:
    """A menu whose entries are made each time it opens."""
    menu = parent.addMenu(title)

    def refill() -> None:
        menu.clear()
        fill(menu)

    menu.aboutToShow.connect(refill)
    return menu


def offer_choice(menu: QMenu, options: dict[str, str], current: str, choose: Callable[[str], None]) -> None:
    """Entries of which one is ticked. `options` gives each value its text."""
    group = QActionGroup(menu)
    for value, text in options.items():
        action = group.addAction(menu.addAction(menu_text(text), partial(choose, value)))
        action.setCheckable(True)
        action.setChecked(value == current)
    menu.aboutToHide.connect(group.deleteLater)


class Actions:
    """`by_key` holds each command under a key that stays when its wording changes."""

    def __init__(self, window: QWidget, session: Session) -> None:
        self._window, self._session = window, session
        self.by_key: dict[str, QAction] = {}
        self._hindrances: dict[str, Hindrance] = {}
        self._icons: dict[str, str] = {}
        self._icon_theme: Theme | None = None
        self._reasons: dict[str, str] = {}
        session.changed.connect(self.refresh)

    def no_well(self) -> str:
        return "" if self._session.state else "Open a well first."

    def add(
        self,
        key: str,
        menu: QMenu,
        text: str,
        command: Callable[[], object],
        shortcuts: str = "",
        icon: str = "",
        unless: Hindrance | None = None,
    ) -> QAction:
        """`shortcuts` have spaces between them."""
        if key in self.by_key:
            raise KeyError(f"two commands have the key {key}")
        name = text.replace("&", "").removesuffix("…")

        def run() -> None:
            with reporting(self._window, name):
                command()

        self.by_key[key] = action = menu.addAction(text, run)
        action.setShortcuts([QKeySequence(shortcut) for shortcut in shortcuts.split()])
        action.setIconText(name)
        menu.setToolTipsVisible(True)
        if icon:
            self._icons[key] = icon
        self._hindrances[key] = unless or str
        return action

    def add_for_well(
        self,
        key: str,
        menu: QMenu,
        text: str,
        command: Callable[[], object],
        shortcuts: str = "",
        icon: str = "",
    ) -> QAction:
        return self.add(key, menu, text, command, shortcuts, icon, self.no_well)

    def refresh(self) -> None:
        for key, hindrance in self._hindrances.items():
            action, reason = self.by_key[key], hindrance()
            if self._reasons.get(key) == reason:
                continue
            self._reasons[key] = reason
            action.setEnabled(not reason)
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            hint = f"{action.iconText()} ({keys})" if keys and key in self._icons else ""
            action.setToolTip(tooltip(reason) or hint)
        if self._icon_theme not in (None, self._session.theme):
            self.load_icons()

    def load_icons(self) -> None:
        self._icon_theme = theme = self._session.theme
        for key, icon in self._icons.items():
            self.by_key[key].setIcon(tool_icon(icon, theme))
