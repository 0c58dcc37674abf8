"""No text of a dock or dialog is cut, or lies over other text, on a small screen or a large one."""

from itertools import combinations

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QLabel,
    QTabBar,
    QWidget,
)

from driving import settle
from echolith.ui.panels.hints import HintLine

# These open the system's file chooser.
_NO_DIALOG_OF_OURS = ("open", "import_", "save_as", "save_recipe", "load_recipe", "add_run", "process_folder")


def text_of(widget):
    if isinstance(widget, QComboBox):
        return widget.currentText()
    return widget.text() if isinstance(widget, QLabel | QAbstractButton) else ""


def is_cut(widget):
    if isinstance(widget, HintLine):
        # One line by design, so that rows never move. The whole text must be within reach.
        return not widget.toolTip()
    if isinstance(widget, QLabel) and widget.wordWrap():
        return widget.heightForWidth(widget.width()) > widget.height()
    if isinstance(widget, QLabel):
        return widget.sizeHint().width() > widget.width()
    if widget.inherits("QToolButton") and widget.toolButtonStyle().name == "ToolButtonIconOnly":
        return (
            widget.icon().isNull() and widget.fontMetrics().horizontalAdvance(widget.text()) > widget.width()
        )
    arrow = 20 if isinstance(widget, QComboBox) else 4
    words = text_of(widget).replace("&", "").splitlines()
    return max(map(widget.fontMetrics().horizontalAdvance, words)) + arrow > widget.width()


def faults_in(root):
    texts = [w for w in root.findChildren(QWidget) if w.isVisible() and text_of(w).strip()]
    faults = [f"cut: {text_of(widget)}" for widget in texts if is_cut(widget)]
    for one, other in combinations(texts, 2):
        if one.parent() is other.parent() and one.geometry().intersects(other.geometry()):
            faults.append(f"overlap: {text_of(one)} / {text_of(other)}")
    return faults


def test_the_walk_sees_cut_and_overlapping_text(qtbot):
    root = QWidget()
    qtbot.addWidget(root)
    QLabel("Export curves", root).setGeometry(0, 0, 30, 20)
    QLabel("Print", root).setGeometry(20, 0, 90, 20)
    root.show()
    assert faults_in(root) == ["cut: Export curves", "overlap: Export curves / Print"]


@pytest.mark.parametrize("size", [(1366, 768), (1920, 1080)])
def test_every_dock_and_dialog_fits_its_text(demo, size):
    demo.resize(*size)
    demo.docks.reset()
    faults, seen = [], []
    for dock in demo.docks.by_title.values():
        dock.reveal()
        for _ in range(3):
            settle(demo)
        faults += faults_in(dock)
    faults += faults_in(demo.findChild(QWidget, "Toolbar"))
    assert (demo.width(), demo.height()) == size
    for bar in demo.findChildren(QTabBar):
        assert bar.visibleRegion().isEmpty() or bar.tabRect(bar.count() - 1).right() <= bar.width()

    def inspect():
        for dialog in QApplication.topLevelWidgets():
            if isinstance(dialog, QDialog) and dialog.isVisible() and not dialog.inherits("QProgressDialog"):
                if not isinstance(dialog, QFileDialog):
                    seen.append(dialog.windowTitle())
                    faults.extend(f"{dialog.windowTitle()}: {fault}" for fault in faults_in(dialog))
                    if dialog.width() > size[0] or dialog.height() > size[1]:
                        faults.append(f"larger than the screen: {dialog.windowTitle()}")
                dialog.reject()

    timer = QTimer(interval=20)
    timer.timeout.connect(inspect)
    timer.start()
    for key, action in demo.menus.actions.by_key.items():
        asks = action.text().endswith("…") or key in ("about", "load_report")
        if asks and action.isEnabled() and not key.startswith(_NO_DIALOG_OF_OURS):
            action.trigger()
            settle(demo)
            inspect()
    timer.stop()
    assert len(seen) >= 7
    assert not faults, "\n".join(faults)
