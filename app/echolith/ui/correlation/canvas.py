"""The wells on screen. Only those in view are painted, and each track keeps its picture."""

from dataclasses import replace

from PySide6.QtCore import QLineF, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QMenu, QWidget

from echolith.methods.field.suggestions import CONFIDENT
from echolith.model.horizons import Horizon, unused_name
from echolith.ui.correlation.columns import Column, column_of, hung, limits_of
from echolith.ui.correlation.painting import GAP, Panel, heading_height, least_width
from echolith.ui.correlation.proposals import Proposal, Proposals
from echolith.ui.correlation.scales import on_common_scales
from echolith.ui.dialogs.prompts import ask_text, rename_horizon
from echolith.ui.session import Session
from echolith.ui.text import menu_text
from echolith.ui.theme import log_font
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.tracks.depth_view import DepthView
from echolith.ui.tracks.paint.lettering import draw_fitted
from echolith.ui.tracks.picture import TrackPicture
from echolith.ui.tracks.scene import TrackScene
from echolith.ui.tracks.tools import Mode, Tools

_GRIP, _WIDEST = 4, 2


class PanelCanvas(QWidget):
    """Press H to pick, as in the tracks: `tools` holds the mode."""

    def __init__(self, session: Session, tools: Tools, proposals: Proposals) -> None:
        super().__init__()
        self._session, self._tools, self._proposals = session, tools, proposals
        self.view = DepthView(self)
        self.columns: list[Column] = []
        self._built: dict[str, tuple[object, Column]] = {}
        self._pictures: dict[tuple[str, int], TrackPicture] = {}
        self._framed: object = None
        self._least, self._top = 1, 0
        # The well that the mouse holds, what it holds there, and the gesture of its edits.
        self._held: tuple[Column, Horizon | Proposal | float | None, object] | None = None
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.view.changed.connect(lambda: self.update(0, self._top, self.width(), self.height()))
        proposals.changed.connect(self.update)

    def refresh(self) -> None:
        session, choice = self._session, self._session.project.correlation
        session.all_results()
        datums = [
            h.depth for state in session.project.wells for h in state.horizons if h.name == choice.horizon
        ]
        built, shifts, self.columns = {}, {column.key: column.shift for column in self.columns}, []
        for state in session.project.wells:
            if state.key not in choice.hidden and (result := session.calculator.result(state.key)):
                known, wanted = (
                    self._built.get(state.key),
                    (result.curves | result.shown, bool(result.horizons), choice, session.units),
                )
                built[state.key] = (
                    known
                    if known and known[0] == wanted
                    else (wanted, column_of(state.key, result, choice, session.units))
                )
                column = hung(
                    built[state.key][1], state.horizons, choice.horizon, sum(datums) / max(len(datums), 1)
                )
                # A well must not slide away while the horizon that it hangs on is dragged.
                self.columns.append(
                    replace(column, shift=shifts.get(state.key, column.shift)) if self._held else column
                )
        self._built, self.columns = built, on_common_scales(self.columns)
        if self.columns:
            self._least, self._top = least_width(self.columns), heading_height(self.columns)
            self.setMinimumWidth(len(self.columns) * (self._least + GAP) - GAP)
            self.view.limits = limits_of(self.columns)
            self.view.resize(self.height() - self._top, self.devicePixelRatioF())
            if self._framed != (framed := (choice.axis, choice.horizon, set(built))):
                self._framed = framed
                self.view.show_all()
        self.update()

    @property
    def panel(self) -> Panel:
        width = min((self.width() + GAP) // max(len(self.columns), 1) - GAP, _WIDEST * self._least)
        return Panel(self.columns, width, self._top, self.view.window, self._session.theme)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.view.resize(self.height() - self._top, self.devicePixelRatioF())

    def paintEvent(self, event: QPaintEvent) -> None:
        panel, area, seen = self.panel, event.rect(), self.visibleRegion().boundingRect()
        shown = [
            n
            for n in range(len(self.columns))
            if seen.left() - panel.width - GAP < panel.left(n) <= seen.right()
        ]
        keys = {self.columns[index].key for index in shown}
        self._pictures = {key: picture for key, picture in self._pictures.items() if key[0] in keys}
        with QPainter(self) as painter:

            def body(column: Column, scene: TrackScene, width: int, window: DepthWindow) -> None:
                picture = self._pictures.setdefault((column.key, scene.index), TrackPicture())
                painter.drawPixmap(0, 0, picture.of(scene, width, window, panel.theme, self.view.ratio))

            painter.fillRect(area, QColor(panel.theme.paper))
            for index in shown:
                if area.top() < self._top:
                    panel.paint_heading(
                        painter, index, active=self.columns[index].key == self._session.active
                    )
                panel.paint_well(painter, index, body)
                panel.paint_depth_labels(painter, index, self.view.ratio)
                self._paint_proposals(painter, panel, index)

    def _paint_proposals(self, painter: QPainter, panel: Panel, index: int) -> None:
        """Of labels that would overlap, the most confident is drawn."""
        column, left = self.columns[index], panel.left(index)
        picks = [pick for key, pick in self._proposals.waiting if key == column.key]
        labels: list[tuple[QRectF, QColor, str]] = []
        painter.setFont(log_font(10))
        for pick in sorted(picks, key=lambda pick: -pick.confidence):
            if (y := panel.y_of(column, pick.depth)) >= 0:
                colour = QColor(panel.theme.accent if pick.confidence >= CONFIDENT else panel.theme.warning)
                painter.setPen(QPen(colour, 2, Qt.PenStyle.DashLine))
                painter.drawLine(QLineF(left, y + self._top, left + panel.width, y + self._top))
                label = f"{pick.name}? {pick.confidence:.0%}"
                length = min(painter.fontMetrics().horizontalAdvance(label) + 6, panel.width)
                box = QRectF(left + panel.width - length, y + self._top + 2, length, 13)
                if not any(box.intersects(taken) for taken, _, _ in labels):
                    labels.append((box, colour, label))
        for box, colour, label in labels:
            painter.fillRect(box, QColor(panel.theme.paper))
            painter.setPen(colour)
            draw_fitted(painter, box, label)

    def _column_at(self, at: QPointF | QPoint) -> Column | None:
        index, within = divmod(int(at.x()), self.panel.width + GAP)
        return self.columns[index] if 0 <= index < len(self.columns) and within < self.panel.width else None

    def _depth_at(self, column: Column, at: QPointF | QPoint) -> float:
        return round(column.measured(self.view.window.depth_at(at.y() - self._top + 0.5)), 3)

    def _line_at(self, column: Column, at: QPointF | QPoint) -> Horizon | Proposal | None:
        lines: list[tuple[float, Horizon | Proposal]] = [
            (horizon.depth, horizon) for horizon in column.horizons
        ]
        lines += [
            (proposal[1].depth, proposal) for proposal in self._proposals.waiting if proposal[0] == column.key
        ]
        apart = [abs(self.panel.y_of(column, depth) + self._top - at.y()) for depth, _ in lines]
        return (
            lines[apart.index(min(apart))][1]
            if lines and min(apart) <= _GRIP and at.y() >= self._top
            else None
        )

    def _pick(self, column: Column, depth: float) -> None:
        """Offers the names that other wells have and this one lacks."""
        own = {horizon.name for horizon in column.horizons}
        names = list(
            dict.fromkeys(h.name for other in self.columns for h in other.horizons if h.name not in own)
        )
        everywhere = [horizon for other in self.columns for horizon in other.horizons]
        if name := ask_text(
            self, "Pick horizon", "Name", names[0] if names else unused_name(everywhere), names
        ):
            old = next((horizon for horizon in column.horizons if horizon.name == name), None)
            self._session.edit_horizon("Pick horizon", old, Horizon(name, depth))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (
            event.button() != Qt.MouseButton.LeftButton
            or (column := self._column_at(at := event.position())) is None
        ):
            return
        self._session.show_well(column.key)
        line = self._line_at(column, at)
        if at.y() < self._top:
            self._held = column, None, object()
        elif line is None and self._tools.mode is Mode.PICK:
            self._pick(column, self._depth_at(column, at))
        else:
            self._held = column, line or self.view.window.depth_at(at.y() - self._top), object()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, under = event.position(), self._column_at(event.position())
        if self._held is None:
            self.setCursor(
                Qt.CursorShape.SizeVerCursor if under and self._line_at(under, at) else self._tools.mode.value
            )
            if under and under.key == self._session.active:
                self._session.move_cursor(self._depth_at(under, at))
            return
        column, held, gesture = self._held
        if isinstance(held, Horizon):
            self._held = column, (new := replace(held, depth=self._depth_at(column, at))), gesture
            self._session.edit_horizon("Move horizon", held, new, gesture)
        elif isinstance(held, tuple):
            self._held = column, self._proposals.move(held, self._depth_at(column, at)), gesture
        elif held is not None:
            scale = self.view.window.metres_per_pixel
            self.view.show(held - (at.y() - self._top) * scale, scale)
        elif under and under.key != column.key:
            self._session.edit(
                "Reorder wells", self._session.project.with_well_moved(column.key, under.key), gesture
            )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held = None
        self.refresh()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.view.follow_wheel(event, event.position().y() - self._top)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (column := self._column_at(event.pos())) is None:
            return
        session, line, depth, menu = (
            self._session,
            self._line_at(column, event.pos()),
            self._depth_at(column, event.pos()),
            QMenu(self),
        )
        session.show_well(column.key)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if isinstance(line, Horizon):
            name = menu_text(line.name)
            menu.addAction(
                f"Hang on {name}", lambda: session.edit_correlation("Hang wells", horizon=line.name)
            )
            menu.addAction(f"Rename {name}…", lambda: rename_horizon(self, session, line))
            menu.addAction(f"Delete {name}", lambda: session.edit_horizon("Delete horizon", line, None))
        elif line:
            menu.addAction("Accept", lambda: self._proposals.accept([line]))
            menu.addAction("Reject", lambda: self._proposals.reject([line]))
        else:
            menu.addAction("Pick a horizon here…", lambda: self._pick(column, depth))
        menu.addAction("Show all depths", self.view.show_all)
        menu.popup(event.globalPos())
