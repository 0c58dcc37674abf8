"""The crossplot's choices: its axes, colours, filters and extras."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QMenu, QPushButton, QSizePolicy, QWidget

from echolith.bundled import bundled_table
from echolith.methods.crossplot.cloud import CLASS, DEPTH, WELL, ZONE, Choice
from echolith.methods.lithology.axes import axis_of
from echolith.pipeline.result import Result
from echolith.ui.actions import offer_choice, sub_menu
from echolith.ui.session import Session
from echolith.ui.widgets import TightCombo

VISIBLE, GOOD_HOLE, ALL_WELLS = "Visible depths only", "Good hole only", "All wells"
SHALE, DENSITY, HISTOGRAMS, REGRESSION = (
    "Shale-corrected",
    "Density of points",
    "Histograms",
    "Regression line",
)
END_MEMBERS, PUBLISHED = "Drag end members", "Published moduli"
_ANY = "Any two curves"


class Controls(QWidget):
    changed = Signal()

    def __init__(self, session: Session, export: Callable[[], None]) -> None:
        super().__init__()
        self._session, self._export = session, export
        self._presets = bundled_table("crossplots")["presets"]
        self.switches: set[str] = set()
        self.colour, self.zone = CLASS, ""
        self.preset = TightCombo([*(preset["name"] for preset in self._presets), _ANY])
        self.across, self.up = TightCombo(tip="Across"), TightCombo(tip="Up")
        self.options, self.draw = QPushButton("Options"), QPushButton("Draw class")
        self.draw.setCheckable(True)
        self.draw.setToolTip("Draw round some points, and name their class")
        self.options.setMenu(menu := QMenu(self.options))
        menu.aboutToShow.connect(partial(self._offer, menu))
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        for widget, *place in (
            (self.preset, 0, 0, 1, 2),
            (self.draw, 0, 2, 1, 2),
            (self.options, 0, 4, 1, 2),
            (self.across, 1, 0, 1, 3),
            (self.up, 1, 3, 1, 3),
        ):
            widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            grid.addWidget(widget, *place)
        self._chosen_for_user = False
        self.preset.activated.connect(lambda: setattr(self, "_chosen_for_user", False))
        self.preset.currentIndexChanged.connect(self.changed)
        for box in (self.across, self.up):
            box.activated.connect(self.changed)

    @property
    def declared(self) -> dict[str, Any] | None:
        """The preset on show."""
        return next((preset for preset in self._presets if preset["name"] == self.preset.currentText()), None)

    def suit(self, result: Result) -> None:
        """Moves to a plot that this well can fill, if the one on show would be empty."""
        able = [
            all(axis_of(result, p[axis]["source"], self._session.units) for axis in "xy")
            for p in self._presets
        ]
        if self._chosen_for_user or not [*able, True][self.preset.currentIndex()]:
            self._chosen_for_user = True
            with QSignalBlocker(self.preset):
                self.preset.setCurrentIndex([*able, True].index(True))

    def _curves(self) -> dict[str, str]:
        """Names by source. A role finds the same log in another well."""
        result = self._session.result
        return {result.source_of(c): name for name, c in result.curves.items() if c.extent} if result else {}

    def _source(self, box: QComboBox, usual: str) -> str:
        curves, chosen = self._curves(), box.currentData() or usual
        if list(curves) != [box.itemData(n) for n in range(box.count())]:
            box.clear()
            for source, name in curves.items():
                box.addItem(name, source)
            box.setCurrentIndex(max(box.findData(chosen), 0))
        return str(box.currentData() or usual)

    def choice(self, window: tuple[float, float]) -> Choice:
        preset, on = self.declared, self.switches
        for box in (self.across, self.up):
            box.setVisible(preset is None)
        x, y = (
            (preset["x"]["source"], preset["y"]["source"])
            if preset
            else (self._source(self.across, "gamma"), self._source(self.up, "DT_COR"))
        )
        zone = self.zone if any(horizon.name == self.zone for horizon in self._session.horizons) else ""
        if pickett := bool(preset and preset.get("pickett")):
            zone = self._session.zone or zone
        return Choice(
            x, y, self.colour, zone, window if VISIBLE in on else None, GOOD_HOLE in on, SHALE in on, pickett
        )

    def _set(self, name: str, value: object) -> None:
        setattr(self, name, value)
        self.changed.emit()

    def _offer(self, menu: QMenu) -> None:
        menu.clear()
        colours = {word: word for word in (CLASS, ZONE, DEPTH, WELL)} | self._curves()
        zones = {"": "All"} | {horizon.name: horizon.name for horizon in self._session.horizons}
        sub_menu(
            menu,
            "Colour by",
            lambda own: offer_choice(own, colours, self.colour, partial(self._set, "colour")),
        )
        sub_menu(menu, "Zone", lambda own: offer_choice(own, zones, self.zone, partial(self._set, "zone")))
        for group in (
            (VISIBLE, GOOD_HOLE, ALL_WELLS),
            (SHALE, DENSITY, HISTOGRAMS, REGRESSION),
            (END_MEMBERS, PUBLISHED),
        ):
            for name in group:
                action = menu.addAction(name, partial(self._set, "switches", self.switches ^ {name}))
                action.setCheckable(True)
                action.setChecked(name in self.switches)
            menu.addSeparator()
        menu.addAction("Export…", self._export)
