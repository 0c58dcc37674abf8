"""A strip that shows the whole well, and where the tracks are in it."""

from dataclasses import replace

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from echolith.model.display.layout import CurveStyle
from echolith.ui.panels.doubts import doubtful
from echolith.ui.session import Session
from echolith.ui.tracks.canvas import DepthWindow
from echolith.ui.tracks.depth_view import DepthView
from echolith.ui.tracks.paint.doubts import paint_doubts
from echolith.ui.tracks.paint.horizons import paint_horizons
from echolith.ui.tracks.picture import TrackPicture
from echolith.ui.tracks.scene import TrackScene, plot_curve


class Overview(QWidget):
    def __init__(self, session: Session, view: DepthView) -> None:
        super().__init__()
        self._session, self._view = session, view
        self._scene = TrackScene(0, "", "overview", 1, (), "m")
        self._picture = TrackPicture()
        self._grip = 0.0
        self.setFixedWidth(26)
        self.setToolTip("The whole well; yellow marks doubts. Click or drag to move the tracks.")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        view.changed.connect(self.update)

    def refresh(self) -> None:
        result, plotted = self._session.result, None
        if result:
            styles = (CurveStyle(source, wrap=False) for source in ("gamma", "sonic", *result.curves))
            plotted = next(
                filter(None, (plot_curve(result, style, self._session.units) for style in styles)), None
            )
        self._scene = replace(self._scene, plotted=(plotted,) if plotted else ())
        self.update()

    @property
    def _whole(self) -> DepthWindow:
        top, base = self._view.limits
        return DepthWindow(top, max(base - top, 1e-3) / self.height(), self.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        whole, shown, theme = self._whole, self._view.window, self._session.theme
        picture = self._picture.of(self._scene, self.width(), whole, theme, self.devicePixelRatioF())
        top, base = max(whole.y_of(shown.top), 0), min(whole.y_of(shown.base), self.height() - 1)
        tint = QColor(theme.accent)
        tint.setAlpha(45)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, picture)
            paint_horizons(painter, self._session.horizons, whole, self.width(), theme, labels=False)
            painter.setPen(QPen(QColor(theme.accent), 1))
            painter.setBrush(tint)
            painter.drawRect(QRectF(0, top, self.width() - 1, max(base - top, 3)))
            paint_doubts(painter, doubtful(self._session), whole)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        depth, shown = self._whole.depth_at(event.position().y()), self._view.window
        self._grip = depth - (shown.top + shown.base) / 2 if shown.top <= depth <= shown.base else 0.0
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._view.centre_on(self._whole.depth_at(event.position().y()) - self._grip)
