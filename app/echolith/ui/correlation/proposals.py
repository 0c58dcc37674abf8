"""Suggested picks that wait for the user's decision. Until accepted, they are not in the project."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from echolith.errors import EcholithError
from echolith.methods.field.suggestions import CONFIDENT, USUAL_CURVES, Suggestion, suggest
from echolith.model.horizons import Horizon, with_tops
from echolith.ui.correlation.columns import Column
from echolith.ui.dialogs.prompts import FormDialog
from echolith.ui.jobs import Progress, run_job
from echolith.ui.session import Session
from echolith.ui.text import caption, show_problem
from echolith.ui.widgets import check_box, combo

# A well's key, and a pick in it.
Proposal = tuple[str, Suggestion]
_TITLE = "Suggest picks"


class Proposals(QObject):
    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._all: list[Proposal] = []

    @property
    def waiting(self) -> list[Proposal]:
        """An undone acceptance waits again."""
        names = {s.key: {horizon.name for horizon in s.horizons} for s in self._session.project.wells}
        return [(key, pick) for key, pick in self._all if key in names and pick.name not in names[key]]

    def accept(self, proposals: list[Proposal]) -> None:
        wells = (
            replace(
                s,
                horizons=with_tops(
                    s.horizons, [Horizon(p.name, p.depth) for key, p in proposals if key == s.key]
                ),
            )
            for s in self._session.project.wells
        )
        self._session.edit("Accept suggested picks", replace(self._session.project, wells=tuple(wells)))

    def reject(self, proposals: list[Proposal]) -> None:
        self._all = [proposal for proposal in self._all if proposal not in proposals]
        self.changed.emit()

    def move(self, proposal: Proposal, depth: float) -> Proposal:
        self._all[self._all.index(proposal)] = moved = proposal[0], replace(proposal[1], depth=depth)
        self.changed.emit()
        return moved

    def ask(self, parent: QWidget, columns: list[Column]) -> None:
        sources = sorted((c for c in columns if c.horizons), key=lambda c: c.key != self._session.active)
        if not sources or len(columns) < 2:
            raise EcholithError("Show two wells or more, and pick or import horizons in one of them.")
        dialog, box = (
            FormDialog(parent, _TITLE, "Suggest"),
            combo(column.result.well.name for column in sources),
        )
        dialog.add_row("From", box)
        offered = {
            c.role or name: name
            for name, c in sources[0].result.curves.items()
            if c.role or name in ("DT_COR", "VSH")
        }
        ticks = {source: check_box(name, source in USUAL_CURVES) for source, name in offered.items()}
        grid = QGridLayout(holder := QWidget())
        for number, tick in enumerate(ticks.values()):
            grid.addWidget(tick, *divmod(number, 3))
        dialog.add_row("Align", holder)
        dialog.form.addRow(caption("Nothing is placed until you accept it."))
        if dialog.ask():
            self._find(
                parent,
                sources[box.currentIndex()],
                columns,
                [s for s, tick in ticks.items() if tick.isChecked()],
            )

    def _find(self, parent: QWidget, source: Column, columns: list[Column], curves: list[str]) -> None:
        targets, problems = [column for column in columns if column is not source], []

        def job(progress: Progress) -> list[Proposal]:
            found = []
            for number, target in enumerate(targets):
                progress(number / len(targets))
                try:
                    picks = suggest(replace(source.result, horizons=source.horizons), target.result, curves)
                except EcholithError as error:
                    problems.append(str(error))
                else:
                    found += [(target.key, pick) for pick in picks]
            return found

        found = run_job(parent, "Aligning the logs…", job)
        # Horizons that a well never reached would otherwise fill the first rows.
        self._all = sorted(found, key=lambda proposal: proposal[1].confidence < CONFIDENT)
        self.changed.emit()
        if problems or not self.waiting:
            show_problem(
                parent, _TITLE, "\n".join(problems) or "The other wells have these horizons already."
            )
