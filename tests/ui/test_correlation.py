import shutil
from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox, QLineEdit

from driving import (
    CTRL,
    accept,
    answering,
    click,
    drag,
    file_named,
    from_context_menu,
    from_menu,
    messages,
    pixels,
    press,
    settle,
    typed,
    wheel,
)
from echolith.formats.saved.project_file import read_project, write_project
from echolith.methods.field.suggestions import Suggestion
from echolith.model.horizons import Horizon
from echolith.model.project import WellState
from echolith.ui.tracks.scene import track_edges


@pytest.fixture
def panel(demo):
    """The demo, and a copy that lies 40 m deeper and has no horizons."""
    well = demo.session.state.well
    depth = well.depth + 40
    deeper = replace(well, name="Deeper", curves=tuple(replace(curve, depth=depth) for curve in well.curves))
    demo.session.add_well(WellState(deeper, demo.session.recipe))
    from_menu(demo, "View", "Correlate")
    demo.session.current_results()
    settle(demo)
    return demo.correlation


def at(panel, index, depth):
    shown = panel.canvas.panel
    return QPoint(shown.left(index) + 40, int(shown.top + shown.y_of(shown.columns[index], depth)))


def tops(window, index):
    return {horizon.name: horizon.depth for horizon in window.session.project.wells[index].horizons}


def test_pick_drag_join_hang_and_reorder(demo, panel, tmp_path):
    canvas = panel.canvas
    gap = at(panel, 0, 900).y(), canvas.panel.width + 20
    assert pixels(canvas)[gap] == 0xFFFFFF
    press(demo, Qt.Key.Key_H)
    with answering(typed("Rock salt")):
        click(canvas, at(panel, 1, 870))
    press(demo, Qt.Key.Key_Escape)
    # The tops are joined, but nothing is shaded down to total depth.
    assert (pixels(canvas)[at(panel, 0, 840).y() : at(panel, 0, 870).y(), gap[1]] != 0xFFFFFF).any()
    assert pixels(canvas)[gap] == 0xFFFFFF
    drag(canvas, at(panel, 1, tops(demo, 1)["Rock salt"]), at(panel, 1, 880))
    assert tops(demo, 1) == {"Rock salt": pytest.approx(880, abs=1)}
    from_context_menu(canvas, at(panel, 0, 840), "Hang on Rock salt")
    assert at(panel, 0, 840).y() == at(panel, 1, tops(demo, 1)["Rock salt"]).y()
    wheel(canvas, at(panel, 0, 840), 3, CTRL)
    assert not canvas.view.shows_all
    drag(canvas, QPoint(40, 8), QPoint(canvas.panel.left(1) + 40, 8))
    assert demo.session.project.wells[0].well.name == "Deeper"
    write_project(demo.session.project, tmp_path / "p.echolith")
    assert read_project(tmp_path / "p.echolith").correlation.horizon == "Rock salt"


def test_each_well_has_depth_labels_and_the_wells_share_their_scales(demo, panel):
    well = demo.session.state.well
    hot = tuple(replace(c, values=c.values * 2) if c.role == "gamma" else c for c in well.curves)
    demo.session.edit_well("Double the gamma", well=replace(well, curves=hot))
    settle(demo)
    shown = panel.canvas.panel
    first, second = (column.scenes[0].plotted[0].scale for column in shown.columns)
    assert first == second
    assert first.right > 150
    scenes = shown.columns[1].scenes
    place = [scene.kind for scene in scenes].index("depth")
    left, right = (shown.left(1) + x for x in track_edges(scenes, shown.width)[place : place + 2])
    between_ticks = pixels(panel.canvas)[shown.top :, left + 9 : right - 9]
    assert (between_ticks != 0xFFFFFF).sum() > 200


def test_a_wells_first_horizon_brings_its_zone_track(demo, panel):
    demo.session.edit_horizon("Pick horizon", None, Horizon("Top", 900.0))
    settle(demo)
    assert "Zones" in [scene.title for scene in panel.canvas.columns[1].scenes]


def test_confident_suggestions_are_listed_first_and_labels_do_not_overlap(demo, panel, monkeypatch):
    picks, drawn = [Suggestion("Absent", 900.0, 0.0), Suggestion("Sure", 900.5, 0.9)], []
    monkeypatch.setattr("echolith.ui.correlation.proposals.suggest", lambda *_: picks)
    monkeypatch.setattr("echolith.ui.correlation.canvas.draw_fitted", lambda *given: drawn.append(given[2]))
    with answering(accept):
        click(panel.buttons["Suggest picks…"])
    assert [row[1] for row in panel.table.table.rows] == ["Sure", "Absent"]
    panel.canvas.grab()
    assert set(drawn) == {"Sure? 90%"}


def test_wells_are_hung_below_sea_level(demo, panel):
    demo.session.set_parameter("survey.elevation", 40)
    demo.session.show_well(demo.session.project.wells[0].key)
    demo.session.set_parameter("survey.elevation", 0)
    demo.session.edit_correlation("Hang", axis="TVDSS")
    demo.session.current_results()
    assert at(panel, 0, 840).y() == at(panel, 1, 880).y()
    assert panel.canvas.columns[1].measured(840) == pytest.approx(880)
    demo.session.set_parameter("survey.elevation", 10)
    assert panel.canvas.columns[0].measured(840) == pytest.approx(850)


def test_suggestions_wait_until_they_are_accepted_moved_or_rejected(demo, panel):
    with answering(accept):
        click(panel.buttons["Suggest picks…"])
    settle(demo)
    assert (tops(demo, 1), len(panel.table.table.rows)) == ({}, 11)
    waiting = {pick.name: pick.depth for _, pick in panel.proposals.waiting}
    from_context_menu(panel.canvas, at(panel, 1, waiting["Upper marl"]), "Reject")
    drag(panel.canvas, at(panel, 1, waiting["Rock salt"]), at(panel, 1, 900))
    from_context_menu(panel.canvas, at(panel, 1, 900), "Accept")
    assert tops(demo, 1) == {"Rock salt": pytest.approx(900, abs=1.5)}
    click(panel.buttons["Accept all over 60%"])
    assert tops(demo, 1)["Upper anhydrite"] == pytest.approx(830, abs=1)
    assert "Upper marl" not in tops(demo, 1)


def test_the_panel_is_printed_to_scale(demo, panel, tmp_path):
    heights = []
    for scale in ("1:1000", "1:2000"):
        with answering(typed(scale), file_named(path := tmp_path / f"{scale[2:]}.pdf")):
            from_menu(demo, "File", "Print")
        page = PdfReader(path).pages[0]
        assert "Deeper" in page.extract_text()
        heights.append(float(page.mediabox.height) / 72 * 25.4)
    assert heights[0] - heights[1] == pytest.approx(389.9 / 2, abs=0.5)


def test_tops_and_a_recipe_reach_every_well(demo, panel, tmp_path):
    (table := tmp_path / "tops.csv").write_text("well,name,top [m]\nDeeper,Base,990\nElsewhere,Base,5\n")
    with answering(file_named(table), accept):
        from_menu(demo, "File", "Import", "Tops for all wells")
    assert "no tops for Łeba" in messages(demo)[0]
    assert tops(demo, 1) == {"Base": 990}
    demo.session.set_parameter("porosity.matrix", 156)
    with answering(accept):
        from_menu(demo, "Process", "Copy recipe to other wells")
    assert demo.session.project.wells[0].recipe.values["porosity.matrix"] == 156


def test_a_folder_is_processed_from_the_window(window, tmp_path, demo_las):
    (tmp_path / "in").mkdir()
    shutil.copy(demo_las, tmp_path / "in" / "a.las")
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "a.las").write_text("mine")

    def fill(dialog):
        for field, name in zip(dialog.findChildren(QLineEdit), ("in", "out"), strict=True):
            field.setText(f'"{tmp_path / name}"')
        QTest.keyClick(dialog.findChild(QCheckBox), Qt.Key.Key_Space)
        accept(dialog)

    with answering(fill):
        from_menu(window, "Process", "Process a folder")
    assert messages(window)[0].startswith("1 processed")
    assert b"DT_COR" in (tmp_path / "out" / "a.las").read_bytes()
