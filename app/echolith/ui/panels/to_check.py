"""One list of the well's findings, worst first."""

from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from echolith.model.accepted import Accepted
from echolith.model.unit_system import UnitSystem
from echolith.ui.dialogs.curves_sheet import show_curves_sheet
from echolith.ui.panels.doubt_card import ROLES, DoubtCard
from echolith.ui.panels.doubts import Doubt, doubts_of
from echolith.ui.panels.remedies import apply_remedy
from echolith.ui.session import Session
from echolith.ui.text import caption
from echolith.ui.widgets import flat_button

# ms: a card has its height only once the list has been laid out again.
_LAYOUT_TIME = 30


class ToCheck(QScrollArea):
    """`interval_wanted` has a top and a base in metres, and `control_wanted` a parameter's key."""

    interval_wanted = Signal(float, float)
    control_wanted = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(widgetResizable=True)
        self._session = session
        self._showing: tuple[str | None, UnitSystem] | None = None
        self._cards: dict[tuple[Doubt, bool], DoubtCard] = {}
        self._laid_out: list[QWidget] = []
        self._chosen: Accepted | None = None
        self._place = 0
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.nothing = caption("Nothing to check.")
        self.accepted = flat_button("", "The findings that you have accepted", checkable=True)
        self.routine = flat_button("", "What was done as a matter of course", checkable=True)
        content = QWidget()
        self._column = QVBoxLayout(content)
        self._column.setContentsMargins(2, 2, 2, 2)
        self._column.setSpacing(2)
        for widget in (self.nothing, self.accepted, self.routine):
            self._column.addWidget(widget)
        self._column.addStretch()
        self.setWidget(content)
        for fold in (self.accepted, self.routine):
            fold.toggled.connect(self.refresh)
        self._covered = False
        session.changed.connect(self.refresh)

    @property
    def cards(self) -> list[DoubtCard]:
        """Those on show, from the top down."""
        return [widget for widget in self._laid_out if isinstance(widget, DoubtCard)]

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def follow_tab(self, in_front: bool) -> None:
        """Qt counts a dock as visible even behind another's tab."""
        self._covered = not in_front
        self.refresh()

    def refresh(self) -> None:
        if self._covered or not self.isVisible():
            return
        doubts = doubts_of(self._session)
        showing = self._session.active, self._session.units
        if showing != self._showing:
            self._showing, self._chosen = showing, None
            self._lay_out([])
        widgets: list[QWidget] = [self._card(doubt) for doubt in doubts if doubt.open]
        self.nothing.setVisible(not widgets and self._session.result is not None)
        for fold, title, folded in (
            (self.accepted, "Accepted", [doubt for doubt in doubts if doubt.finding.accepted]),
            (self.routine, "Routine notes", [d for d in doubts if not d.open and not d.finding.accepted]),
        ):
            fold.setText(f"{'▾' if fold.isChecked() else '▸'} {title} ({len(folded)})")
            fold.setVisible(bool(folded))
            widgets += [fold, *map(self._card, folded if fold.isChecked() else ())]
        if widgets != self._laid_out:
            self._lay_out(widgets)
            self._unfold(next(filter(self._is_chosen, self.cards), None))

    def _is_chosen(self, card: DoubtCard) -> bool:
        return self._chosen is not None and self._chosen.covers(card.doubt.finding)

    def _card(self, doubt: Doubt) -> DoubtCard:
        """A finding that an edit left as it was keeps its card."""
        key = doubt, doubt.finding.accepted
        if key not in self._cards:
            self._cards[key] = card = DoubtCard(doubt, self._session.units)
            card.stepped.connect(partial(self._step, card))
            card.control_wanted.connect(self._open_control)
            card.remedy_wanted.connect(partial(apply_remedy, self._session, doubt.finding.remedy))
            card.accept_toggled.connect(partial(self._toggle_accepted, doubt))
        return self._cards[key]

    def _lay_out(self, widgets: list[QWidget]) -> None:
        for key, card in list(self._cards.items()):
            if card not in widgets:
                del self._cards[key]
                self._column.removeWidget(card)
                card.hide()
                card.deleteLater()
        for place, widget in enumerate(widgets, 1):
            if self._column.indexOf(widget) != place:
                self._column.removeWidget(widget)
                self._column.insertWidget(place, widget)
        self._laid_out = widgets

    def _unfold(self, chosen: DoubtCard | None) -> None:
        self._place %= max(len(chosen.doubt.finding.intervals), 1) if chosen else 1
        for card in self.cards:
            card.show_place(self._place if card is chosen else None)

    def _step(self, card: DoubtCard, by: int) -> None:
        finding = card.doubt.finding
        self._place = self._place + by if self._is_chosen(card) else 0
        self._chosen = Accepted.of(finding)
        self._unfold(card)
        QTimer.singleShot(_LAYOUT_TIME, card, lambda: self._scroll_to(card))
        if finding.intervals:
            self.interval_wanted.emit(*finding.intervals[self._place])

    def _scroll_to(self, card: DoubtCard) -> None:
        """Far enough to show all of it, or else its buttons."""
        bar = self.verticalScrollBar()
        bar.setValue(max(min(bar.value(), card.y()), card.y() + card.height() - self.viewport().height()))

    def _open_control(self, key: str) -> None:
        if key == ROLES:
            show_curves_sheet(self.window(), self._session)
        else:
            self.control_wanted.emit(key)

    def _toggle_accepted(self, doubt: Doubt) -> None:
        state, findings = self._session.state, (doubt.finding, *doubt.alike)
        if state and doubt.finding.accepted:
            others = tuple(one for one in state.accepted if not any(map(one.covers, findings)))
            self._session.edit_well("Reopen finding", accepted=others)
        elif state:
            self._session.edit_well("Accept finding", accepted=(*state.accepted, *map(Accepted.of, findings)))
