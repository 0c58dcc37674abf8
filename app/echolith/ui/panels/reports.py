"""The dock of tables and plots. It is generated from the report declarations, and knows none by name."""

from collections.abc import Sequence
from functools import partial
from typing import Any, cast

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent, QStandardItemModel
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from echolith.errors import EcholithError
from echolith.formats.tables.table_out import write_table
from echolith.model.display.figure import Figure
from echolith.model.display.table import Table
from echolith.pipeline.catalogue import spec_of
from echolith.pipeline.report import Part, Report, Subject, all_reports, reports_by_subject
from echolith.pipeline.step import Missing
from echolith.ui.actions import reporting
from echolith.ui.dialogs.prompts import ask_target
from echolith.ui.figures.plots import PICTURE_FILES, write_picture
from echolith.ui.figures.table_view import TableView
from echolith.ui.figures.view import FigureView
from echolith.ui.jobs import run_job
from echolith.ui.offers import edit_with_tracks
from echolith.ui.session import Session
from echolith.ui.text import menu_text, plain_label
from echolith.ui.widgets import combo

_LEAST_PLOT = 130
# More tables than this would cut each other short side by side, so they get a tab each.
_MOST_ABREAST = 2
_TABLE_FILES = {".csv": "CSV", ".xlsx": "Excel workbook"}


def _chooser() -> QComboBox:
    box = combo()
    for heading, reports in reports_by_subject().items():
        box.addItem(heading.upper())
        cast(QStandardItemModel, box.model()).item(box.count() - 1).setEnabled(False)
        box.addItems([report.title for report in reports])
    box.setCurrentIndex(1)
    return box


class ReportPanel(QWidget):
    """`filled` says that it has tables or plots to show."""

    filled = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._choices = {title: report.curves or () for title, report in all_reports().items()}
        self._shown: object = None
        self._laid_out: object = None
        self.views: list[Any] = []
        self.chooser, self.caption = _chooser(), plain_label(wrap=True)
        self.chooser.setMaxVisibleItems(40)
        self.caption.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.curves, self.export = QPushButton("Curves"), QPushButton("Export")
        for button, fill in ((self.curves, self._offer_curves), (self.export, self._offer_exports)):
            button.setMenu(menu := QMenu(button))
            menu.aboutToShow.connect(menu.clear)
            menu.aboutToShow.connect(partial(fill, menu))
        self._splitter = QSplitter(childrenCollapsible=False)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.hide()
        bar = QHBoxLayout()
        self.switch, self._wanted = QPushButton(), ""
        self.switch.clicked.connect(self._switch_on)
        for widget in (self.chooser, self.curves, self.export, self.switch):
            bar.addWidget(widget)
        bar.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(2, 2, 2, 2)
        column.setSpacing(2)
        column.addLayout(bar)
        column.addWidget(self.caption)
        column.addWidget(self._splitter, 1)
        column.addWidget(self.tabs, 1)
        # Changes that come faster than a report can be made are taken together.
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self.refresh)
        self.chooser.currentIndexChanged.connect(self.refresh)
        for signal in (session.changed, session.cursor_moved):
            signal.connect(self._soon.start)

    @property
    def report(self) -> Report:
        return all_reports()[self.chooser.currentText()]

    def show_report(self, title: str, curves: Sequence[str] = ()) -> None:
        self._choices[title] = tuple(curves) or self._choices[title]
        self.chooser.setCurrentText(title)
        self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        session, report = self._session, self.report
        if session.result is None or not self.isVisible():
            return
        cursor = session.cursor if report.follows_cursor else None
        field = session.all_results() if report.all_wells else ()
        subject = Subject(session.result, session.units, self._choices[report.title], cursor, field)
        if self._shown == (shown := (report, subject, session.theme)):
            return
        self._shown, self._wanted = shown, ""
        try:
            parts = report.make(subject)
        except Missing as missing:
            parts = [f"Needs {missing}."]
            off = (
                key for key in missing.ask if key.endswith(".enabled") and not session.recipe.values.get(key)
            )
            self._wanted = next(off, "")
            if self._wanted:
                step = spec_of(self._wanted).label
                parts.append(f"{step} is switched off. Click “Switch on {step}” above to fill this report.")
        except EcholithError as error:
            parts = [str(error)]
        self.switch.setText(self._wanted and f"Switch on {spec_of(self._wanted).label}")
        self.switch.setVisible(bool(self._wanted))
        self.curves.setVisible(report.curves is not None)
        self._show_parts(parts)

    def _switch_on(self) -> None:
        edit_with_tracks(
            self._session, self.switch.text(), recipe=self._session.recipe_with({self._wanted: True})
        )

    def _share_out(self) -> None:
        """Tables get the width that their columns need, if the plots can spare it."""
        tables = [v.horizontalHeader().length() + 22 if isinstance(v, TableView) else 0 for v in self.views]
        shares = [0 if isinstance(view, TableView) else view.figure.share for view in self.views]
        spare = max(self.width() - sum(tables), _LEAST_PLOT * sum(shares)) / (sum(shares) or 1)
        self._splitter.setSizes(
            [table + round(spare * share) for table, share in zip(tables, shares, strict=True)]
        )

    def _show_parts(self, parts: Sequence[Part]) -> None:
        self.caption.setText("\n".join(part for part in parts if isinstance(part, str)))
        self.caption.setVisible(bool(self.caption.text()))
        drawn = [part for part in parts if not isinstance(part, str)]
        self.export.setVisible(bool(drawn))
        if self._laid_out != (wanted := (self.report, [type(part) for part in drawn])):
            self._laid_out = wanted
            for view in self.views:
                view.hide()
                view.setParent(None)
                view.deleteLater()
            self.views = [self._view_for(part) for part in drawn]
            self._arrange()
            if drawn:
                self.filled.emit()
            return
        for view, part in zip(self.views, drawn, strict=True):
            view.show_table(part) if isinstance(part, Table) else view.show_figure(part)
        for index in range(self.tabs.count()):
            self.tabs.setTabText(index, menu_text(drawn[index].title))

    def _arrange(self) -> None:
        tabbed = len(self.views) > _MOST_ABREAST and all(isinstance(v, TableView) for v in self.views)
        self._splitter.setVisible(not tabbed)
        self.tabs.setVisible(tabbed)
        if not tabbed:
            self._share_out()
            return
        for view in self.views:
            self.tabs.addTab(view, menu_text(view.table.title))

    def _view_for(self, part: Table | Figure) -> QWidget:
        if isinstance(part, Table):
            view = TableView(part)
            view.depth_chosen.connect(self._session.depth_wanted)
        else:
            view = FigureView(self._session, part)
        self._splitter.addWidget(view)
        return view

    def _offer_curves(self, menu: QMenu) -> None:
        result, chosen = self._session.current_result(), self._choices[self.report.title]
        for name, curve in result.curves.items():
            source = result.source_of(curve)
            action = menu.addAction(menu_text(name), partial(self._toggle, source))
            action.setCheckable(True)
            action.setChecked(source in chosen)

    def _toggle(self, source: str) -> None:
        chosen = self._choices[self.report.title]
        toggled = tuple(c for c in chosen if c != source) if source in chosen else (*chosen, source)
        self._choices[self.report.title] = (source,) if self.report.one_curve else toggled
        self.refresh()

    def _offer_exports(self, menu: QMenu) -> None:
        for view in self.views:
            kind, title = (
                ("Table", view.table.title) if isinstance(view, TableView) else ("Plot", view.figure.title)
            )
            menu.addAction(menu_text(f"{kind}: {title}…"), partial(self._export, view, title))

    def _export(self, view: Any, title: str) -> None:
        with reporting(self, "Export"):
            self._session.current_result()
            self.refresh()
            inputs, tabular = self._session.input_files, isinstance(view, TableView)
            path = ask_target(self, "Export", title, _TABLE_FILES if tabular else PICTURE_FILES)
            if path and tabular:
                table = view.table
                run_job(
                    self,
                    f"Writing {path.name}…",
                    lambda _: write_table(table, path, inputs),
                    cancellable=False,
                )
            elif path:
                write_picture(view, path, inputs)
