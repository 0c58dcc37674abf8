"""Choosing what the tracks show: the depth, the scale and the layout."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QMenu, QWidget

from echolith.formats.saved.layout_file import known_layouts, save_user_layout
from echolith.model.display.layout import Layout
from echolith.model.display.plot import parse_scale
from echolith.ui.actions import offer_choice
from echolith.ui.dialogs.prompts import FormDialog, ask_text, depth_field
from echolith.ui.session import Session
from echolith.ui.text import menu_text
from echolith.ui.tracks.depth_view import DepthView
from echolith.ui.tracks.sheet import PIXELS_PER_MM

NAMED_SCALES = (200, 500, 1000)
WHOLE_WELL = "whole well"


def _screen_metres_per_pixel(widget: QWidget) -> float:
    """Some screens report a size that can't be true; they are taken as 96 pixels to the inch."""
    per_mm = widget.screen().physicalDotsPerInchY() / 25.4
    return 0.001 / (per_mm if 0.6 < per_mm / PIXELS_PER_MM < 2.2 else PIXELS_PER_MM)


class ScaleBox(QComboBox):
    """Shows the depth scale on this screen, and takes a named or a typed one."""

    def __init__(self, view: Callable[[], DepthView]) -> None:
        super().__init__(editable=True)
        self.setToolTip("Depth scale. Ctrl and the wheel zoom at the cursor.")
        self._on_show = view
        self.addItems([*(f"1:{scale}" for scale in NAMED_SCALES), WHOLE_WELL])
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setCompleter(None)  # type: ignore[arg-type]
        self.textActivated.connect(self.choose)
        if field := self.lineEdit():
            field.returnPressed.connect(lambda: self.choose(self.currentText()))
        view().changed.connect(self.follow)

    @property
    def _view(self) -> DepthView:
        return self._on_show()

    def choose(self, text: str) -> None:
        window = self._view.window
        if text == WHOLE_WELL:
            self._view.show_all()
        else:
            try:
                scale = parse_scale(text) * _screen_metres_per_pixel(self)
            except ValueError:
                scale = window.metres_per_pixel
            self._view.centre_on((window.top + window.base) / 2, scale)
        self.follow()

    def follow(self) -> None:
        scale = self._view.window.metres_per_pixel / _screen_metres_per_pixel(self)
        text = WHOLE_WELL if self._view.shows_all else f"1:{scale:.0f}"
        if text != self.currentText():
            self.setEditText(text)


def go_to_depth(parent: QWidget, session: Session, view: DepthView) -> None:
    dialog, field = (
        FormDialog(parent, "Go to depth", "Go"),
        depth_field((view.window.top + view.window.base) / 2, session.units),
    )
    dialog.add_row("Depth", field)
    field.selectAll()
    field.setFocus()
    if dialog.ask():
        session.depth_wanted.emit(session.units.to_metres(field.value()))


def set_units(session: Session, system: str) -> None:
    session.edit("Change units", replace(session.project, units=system))


def offer_layouts(menu: QMenu, session: Session) -> None:
    stored, errors = known_layouts()
    layouts = stored | {layout.name: layout for layout in session.project.layouts}
    names = {name: name for name in layouts}
    offer_choice(menu, names, session.project.layout.name, lambda name: _use_layout(session, layouts[name]))
    for error in errors:
        menu.addAction(menu_text(str(error))).setEnabled(False)


def _use_layout(session: Session, layout: Layout) -> None:
    session.edit_layout(f"Use layout {layout.name}", layout)


def save_layout(parent: QWidget, session: Session) -> None:
    """It is kept in the project, and for the user's other projects too."""
    project = session.project
    if name := ask_text(parent, "Save layout", "Name", project.layout.name):
        layout = replace(project.layout, name=name)
        save_user_layout(layout)
        others = tuple(known for known in project.layouts if known.name != name)
        session.edit("Save layout", replace(project, layout=layout, layouts=(*others, layout)))
