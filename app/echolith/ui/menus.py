"""The menus and the toolbar."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QMenu, QMessageBox, QToolButton

from echolith import __version__
from echolith.formats.tables.choices import table_kind
from echolith.model.recipe import Recipe
from echolith.ui.actions import Actions, offer_choice, sub_menu
from echolith.ui.commands import field, opening, projects, seismic, viewing, writing
from echolith.ui.commands.suspects import SuspectTour
from echolith.ui.dialogs.curves_sheet import show_curves_sheet
from echolith.ui.formulas.button import open_editor
from echolith.ui.manual import Manual
from echolith.ui.room.report_menu import offer_reports
from echolith.ui.room.workspaces import DESKS, with_layout_reset
from echolith.ui.settings import recent_files, settings
from echolith.ui.text import UNIT_SYSTEMS, menu_text, plain_label, show_message
from echolith.ui.theme import DARK, LIGHT
from echolith.ui.tracks.tools import Mode
from echolith.ui.widgets import combo
from echolith.ui.workspace import Workspace
from echolith.ui.zones.dialog import edit_zones

# The keys of its commands, in groups.
_TOOLBAR = (
    ("open", "save", "export_curves", "print"),
    ("undo", "redo"),
    ("curves_sheet", "pick_horizons", "snap", "select_depths"),
    (*(f"desk_{desk.title}" for desk in DESKS), "correlate"),
)
# Their icons are known to all, and their tooltips name them.
_ICON_ONLY = ("open", "save", "print", "undo", "redo", "snap")
_BUTTON_MARGIN = 18  # pixels: with Qt's own margin, some fonts' labels are elided
_MODES = {Mode.PICK: "pick_horizons", Mode.SELECT: "select_depths"}
_ZOOM = 1.5


def _fit(button: QToolButton, key: str) -> None:
    if key in _ICON_ONLY:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        return
    icon = button.iconSize().width()
    if key.startswith("desk_") or key == "correlate":
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        icon = 0
    button.setMinimumWidth(button.fontMetrics().horizontalAdvance(button.text()) + icon + _BUTTON_MARGIN)


class Menus:
    def __init__(self, window: Workspace) -> None:
        self._window, self._session, self._view = window, window.session, window.log.view
        self.actions = Actions(window, window.session)
        self.scale, self.units = viewing.ScaleBox(lambda: window.view), combo(tip="Units on show")
        self._suspects = SuspectTour(window)
        bar = window.menuBar()
        self._file(bar.addMenu("&File"))
        self._edit(bar.addMenu("&Edit"))
        self._display(bar.addMenu("&View"))
        self._process(bar.addMenu("&Process"))
        sub_menu(bar, "&Reports", self._offer_reports)
        self._help(bar.addMenu("&Help"))
        self._toolbar()
        window.session.changed.connect(self._refresh)
        self.actions.refresh()
        self._refresh()

    def _writes(self, command: Callable[[], Path | None]) -> Callable[[], None]:
        def run() -> None:
            if path := command():
                self._window.status.showMessage(f"Wrote {path}", 6000)

        return run

    def _file(self, menu: QMenu) -> None:
        window, session, view, add, for_well = (
            self._window,
            self._session,
            self._view,
            self.actions.add,
            self.actions.add_for_well,
        )
        add("new_project", menu, "&New project", partial(projects.new_project, window, session), "Ctrl+N")
        add(
            "open",
            menu,
            "&Open…",
            partial(opening.ask_and_open, window, session),
            "Ctrl+O",
            "folder-open-outline",
        )
        add(
            "open_with_options",
            menu,
            "Open &with options…",
            partial(opening.ask_and_open, window, session, ask=True),
        )
        sub_menu(menu, "Open &recent", self._offer_recent)
        add("open_survey", menu, "Open a &velocity survey…", partial(seismic.open_survey, window, session))
        examples = menu.addMenu("E&xamples")
        add("demo", examples, "Synthetic demo well", partial(opening.open_demo, session))
        add("lebork", examples, "Lębork IG 1 velocity survey", partial(seismic.open_lebork, session))
        save_examples = self._writes(partial(field.save_examples, window))
        add("example_files", examples, "Save the manual's files…", save_examples)
        for_well("close_well", menu, "&Close well", session.close_well, "Ctrl+W")
        menu.addSeparator()
        save = partial(projects.save, window, session)
        for_well("save", menu, "&Save", self._writes(save), "Ctrl+S", "content-save-outline")
        for_well("save_as", menu, "Save &as…", self._writes(partial(save, ask=True)), "Ctrl+Shift+S")
        menu.addSeparator()
        for_well("add_run", menu, "A&dd run…", partial(opening.add_runs, window, session))
        tables = menu.addMenu("&Import")
        for kind in opening.IMPORTS:
            for_well(
                f"import_{kind}",
                tables,
                f"{table_kind(kind).label}…",
                partial(opening.import_table, window, session, kind),
            )
        for_well(
            "import_field_tops",
            tables,
            "Tops for all wells…",
            partial(field.import_field_tops, window, session),
        )
        for_well("import_trace", tables, "Seismic trace…", partial(seismic.import_trace, window, session))
        trace = self._writes(partial(seismic.export_synthetic, window, session))
        add(
            "export_synthetic",
            menu,
            "Export s&ynthetic…",
            trace,
            unless=partial(seismic.why_no_synthetic, session),
        )
        tops = self._writes(partial(writing.export_tops, window, session))
        add(
            "export_tops",
            menu,
            "Export &tops…",
            tops,
            unless=lambda: "" if session.horizons else "Pick a horizon first.",
        )
        export = self._writes(lambda: writing.export_curves(window, session, view.window))
        for_well("export_curves", menu, "&Export curves…", export, "Ctrl+E", "export")
        plot = self._writes(
            lambda: (
                window.correlation.print_panel()
                if window.correlating
                else writing.print_plot(window, session, view.window)
            )
        )
        for_well("print", menu, "&Print…", plot, "Ctrl+P", "printer-outline")
        menu.addSeparator()
        add("quit", menu, "&Quit", window.close, "Ctrl+Q")

    def _offer_recent(self, menu: QMenu) -> None:
        for path in recent_files():
            menu.addAction(menu_text(str(path)), partial(self._window.open_files, [path]))
        if menu.isEmpty():
            menu.addAction("No files opened yet").setEnabled(False)

    def _edit(self, menu: QMenu) -> None:
        session, add, tools = self._session, self.actions.add, self._window.log.tools
        add(
            "undo",
            menu,
            "&Undo",
            session.undo,
            "Ctrl+Z",
            "undo",
            lambda: "" if session.history.done else "Nothing to undo.",
        )
        add(
            "redo",
            menu,
            "&Redo",
            session.redo,
            "Ctrl+Shift+Z Ctrl+Y",
            "redo",
            lambda: "" if session.history.undone else "Nothing to redo.",
        )
        menu.addSeparator()
        for mode, text, shortcut, icon in (
            (Mode.PICK, "&Pick horizons", "H", "format-vertical-align-center"),
            (Mode.SELECT, "&Select depths", "S", "selection"),
        ):
            action = self.actions.add_for_well(
                _MODES[mode], menu, text, partial(self._toggle_mode, mode), shortcut, icon
            )
            action.setCheckable(True)
        snap = self.actions.add_for_well(
            "snap",
            menu,
            "S&nap to contrasts",
            lambda: setattr(tools, "snap", snap.isChecked()),
            "N",
            "magnet",
        )
        snap.setCheckable(True)
        menu.addSeparator()
        for key, text, shortcut, backwards in (
            ("next_suspect", "Next s&uspect interval", "J", False),
            ("previous_suspect", "Pre&vious suspect interval", "Shift+J", True),
        ):
            jump = partial(self._suspects.jump, backwards=backwards)
            self.actions.add_for_well(key, menu, text, jump, shortcut)

    def _toggle_mode(self, mode: Mode) -> None:
        self.set_mode(Mode.PAN if self._window.log.tools.mode is mode else mode)

    def set_mode(self, mode: Mode) -> None:
        self._window.log.tools.mode = mode
        for known, key in _MODES.items():
            self.actions.by_key[key].setChecked(known is mode)

    def _display(self, menu: QMenu) -> None:
        window, session, for_well = self._window, self._session, self.actions.add_for_well
        for digit, desk in enumerate(DESKS, 1):
            use = partial(window.use_desk, desk)
            for_well(f"desk_{desk.title}", menu, desk.title, use, f"Alt+{digit}").setCheckable(True)
        self.actions.add(
            "correlate",
            menu,
            "&Correlate",
            lambda: window.correlate(not window.correlating),
            "Ctrl+L",
            "view-column-outline",
            partial(field.why_one_well, session),
        ).setCheckable(True)
        menu.addSeparator()
        for_well("zoom_in", menu, "Zoom &in", lambda: window.view.zoom(_ZOOM, glide=True), "Ctrl++ Ctrl+=")
        for_well("zoom_out", menu, "Zoom &out", lambda: window.view.zoom(1 / _ZOOM, glide=True), "Ctrl+-")
        for_well("whole_well", menu, "&Whole well", lambda: window.view.show_all(), "Ctrl+0")
        for digit, scale in enumerate(viewing.NAMED_SCALES, 1):
            for_well(
                f"scale_{scale}", menu, f"1:{scale}", partial(self.scale.choose, str(scale)), f"Ctrl+{digit}"
            )
        for_well(
            "go_to_depth",
            menu,
            "&Go to depth…",
            lambda: viewing.go_to_depth(window, session, window.view),
            "Ctrl+G",
        )
        menu.addSeparator()
        sub_menu(menu, "&Layout", partial(viewing.offer_layouts, session=session))
        for_well(
            "reset_tracks",
            menu,
            "Reset &tracks",
            lambda: session.edit("Reset tracks", with_layout_reset(session.project)),
        )
        for_well("save_layout", menu, "&Save layout…", partial(viewing.save_layout, window, session))
        for_well(
            "add_track",
            menu,
            "&Add track",
            lambda: session.edit_layout("Add track", session.project.layout.with_new_track([])),
            "Ctrl+T",
        )
        menu.addSeparator()
        sub_menu(
            menu,
            "&Units",
            lambda units: offer_choice(
                units, UNIT_SYSTEMS, session.project.units, partial(viewing.set_units, session)
            ),
        )
        self.actions.add("dark_theme", menu, "&Dark theme", self._toggle_theme, "Ctrl+D").setCheckable(True)
        menu.addSeparator()
        for title, dock in window.docks.by_title.items():
            for_well(f"dock_{dock.objectName()}", menu, title, dock.reveal)
        for_well("reset_docks", menu, "&Reset docks", window.docks.reset)

    def follow_workspace(self) -> None:
        window = self._window
        self.actions.by_key["correlate"].setChecked(window.correlating)
        for desk in DESKS:
            self.actions.by_key[f"desk_{desk.title}"].setChecked(
                desk is window.desk and not window.correlating
            )

    def _toggle_theme(self) -> None:
        self._session.set_theme(LIGHT if self._session.theme.dark else DARK)
        settings().setValue("theme", "dark" if self._session.theme.dark else "light")

    def _process(self, menu: QMenu) -> None:
        self.actions.add(
            "zone_parameters",
            menu,
            "&Zone parameters…",
            lambda: edit_zones(self._window, self._session),
            unless=lambda: "" if self._session.horizons else "Pick or import horizons first.",
        )
        window, session, for_well = self._window, self._session, self.actions.add_for_well
        for_well(
            "curves_sheet",
            menu,
            "C&urves…",
            partial(show_curves_sheet, window, session),
            "Ctrl+U",
            "format-list-checks",
        )
        menu.addSeparator()
        for_well("load_recipe", menu, "&Load recipe…", partial(opening.load_recipe, window, session))
        for_well(
            "save_recipe", menu, "&Save recipe…", self._writes(partial(writing.save_recipe, window, session))
        )
        for_well(
            "reset_parameters",
            menu,
            "&Reset all parameters",
            lambda: session.edit_well("Reset all parameters", recipe=Recipe()),
        )
        several = partial(field.why_one_well, session)
        self.actions.add(
            "copy_recipe",
            menu,
            "&Copy recipe to other wells…",
            partial(field.copy_recipe, window, session),
            unless=several,
        )
        self.actions.add(
            "process_folder", menu, "Process a &folder…", partial(field.process_folder, window, session)
        )
        menu.addSeparator()
        self.actions.add(
            "normalise",
            menu,
            "&Normalise to a well…",
            partial(opening.choose_reference, window, session),
            unless=lambda: "" if len(session.project.wells) > 1 else "Open the reference well too.",
        )
        for_well("formulas", menu, "For&mulas…", partial(open_editor, window, session))
        self.actions.add(
            "offset_wells",
            menu,
            "Learn from offset &wells…",
            partial(opening.choose_offsets, window, session),
            unless=partial(opening.why_no_offsets, session),
        )
        for_well("train_lithology", menu, "&Train lithology…", self._train)
        for_well("load_report", menu, "Load re&port", window.show_load_report, "Ctrl+R")

    def _train(self) -> None:
        from echolith.ui.commands.training import train_model

        train_model(self._window, self._session)

    def _offer_reports(self, menu: QMenu) -> None:
        if self._session.state:
            offer_reports(menu, self._session, self._window.docks.show_report)
        else:
            menu.addAction(self.actions.no_well()).setEnabled(False)

    def _help(self, menu: QMenu) -> None:
        self.actions.add("manual", menu, "&Manual", lambda: Manual(self._window).show(), "F1")
        about = f"Echolith {__version__}\nA well-log viewer for petrophysicists, centred on the sonic log."
        self.actions.add(
            "about",
            menu,
            "&About",
            partial(show_message, self._window, QMessageBox.Icon.NoIcon, "About", about),
        )

    def _toolbar(self) -> None:
        bar = self._window.addToolBar("Toolbar")
        bar.setObjectName("Toolbar")
        bar.setMovable(False)
        bar.setIconSize(QSize(18, 18))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for group in _TOOLBAR:
            bar.addActions([self.actions.by_key[key] for key in group])
            bar.addSeparator()
            for key in group:
                _fit(cast(QToolButton, bar.widgetForAction(self.actions.by_key[key])), key)
        for system, text in UNIT_SYSTEMS.items():
            self.units.addItem(text, system)
        self.units.activated.connect(lambda: viewing.set_units(self._session, self.units.currentData()))
        for box in (self.scale, self.units):
            box.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
            box.activated.connect(lambda: self._window.log.setFocus())
        widgets = plain_label(" Scale "), self.scale, plain_label("  Units "), self.units
        self._for_wells = [bar.addWidget(widget) for widget in widgets]

    def _refresh(self) -> None:
        session, actions = self._session, self.actions.by_key
        for key, edits in (("undo", session.history.done), ("redo", session.history.undone)):
            verb = f"&{actions[key].iconText()}"
            actions[key].setText(f"{verb} {menu_text(edits[-1].label)}" if edits else verb)
        actions["dark_theme"].setChecked(session.theme.dark)
        self.units.setCurrentIndex(self.units.findData(session.project.units))
        for action in self._for_wells:
            action.setVisible(session.state is not None)
