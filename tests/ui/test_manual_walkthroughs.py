"""The manual's tasks, followed in the window."""

import re
from collections import Counter

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QComboBox, QLineEdit

from driving import (
    accept,
    answering,
    at_depth,
    click,
    drag,
    file_named,
    from_menu,
    messages,
    press,
    settle,
    track,
    type_into,
    wait_until,
)
from echolith.bundled import MANUAL
from echolith.demo import field
from echolith.pipeline.report import reports_by_subject
from echolith.ui.panels.doubts import open_doubts

SANDSTONE, LIMESTONE = 1, 6


def open_wells(window, folder, *names):
    window.open_files([folder / "wells" / f"{name}.las" for name in names])
    settle(window)


def import_from(window, entry, path, *answers):
    with answering(file_named(path), *answers):
        from_menu(window, "File", "Import", entry)
    settle(window)


def test_the_example_files_are_saved_from_the_menu(window, tmp_path):
    def choose_folder(dialog):
        type_into(dialog.findChild(QLineEdit), str(tmp_path / "new"), enter=False)
        accept(dialog)

    with answering(choose_folder):
        from_menu(window, "File", "Examples", "Save the manual's files")
    assert (tmp_path / "new/wells/old.las").exists()


def test_the_old_log_asks_for_its_diameter(window, examples):
    open_wells(window, examples, "old")
    assert {"DT_COR", "DT_T1"} & set(window.session.current_result().derived) == {"DT_COR"}
    (card,) = (card for card in window.docks.to_check.cards if "diameter" in card.cause.text())
    click(card)
    click(card.links["tool.diameter"])
    type_into(window.focusWidget(), "70 mm")
    assert {"DT_T1", "DT_T2"} <= set(window.session.current_result().derived)


def test_the_zones_names_turn_the_old_wells_sandstones_from_limestone(window, examples):
    def commonest_rock():
        result, (top, base, *_) = window.session.current_result(), window.session.horizons
        rows = (result.well.depth > top.depth) & (result.well.depth < base.depth)
        return Counter(result.si["LITH"][rows]).most_common(1)[0][0]

    open_wells(window, examples, "old")
    import_from(window, "Tops", examples / "tops.csv", accept)
    assert commonest_rock() == LIMESTONE
    remedies = window.docks.processing.reveal("zone_rocks").remedies
    settle(window)
    click(remedies.apply_all)
    assert commonest_rock() == SANDSTONE


def test_the_key_visits_the_skips_and_no_warning_about_the_whole_well(window, examples):
    open_wells(window, examples, "modern")
    window.log.setFocus()
    said = []
    for _ in range(5):
        press(window, Qt.Key.Key_J)
        said.append(window.status.currentMessage())
    assert said[-1].startswith("Suspect 5 of 5")
    assert ["replaced" in message for message in said] == [True, True, True, False, True]


def test_porosity_is_taken_to_pay(window, examples):
    open_wells(window, examples, "modern")
    import_from(window, "Tops", examples / "tops.csv", accept)
    import_from(window, "Core", examples / "core.csv", accept)
    from_menu(window, "View", "Interpretation")
    settle(window)
    click(track(window, "Zones"), at_depth(window, 700))
    settle(window)
    bodies = window.log.tracks.bodies
    body, line = next((b, one) for b in bodies for one in b.levels if one.key == "shale.gamma_clean")
    start = at_depth(window, 700, line.x(body.width()))
    drag(body, start, start + QPoint(body.width() // 12, 0))
    assert window.session.recipe.zones == {"Sandstones": {"shale.gamma_clean": pytest.approx(18, abs=2)}}
    window.log.setFocus()
    press(window, Qt.Key.Key_Escape)
    section = window.docks.processing.reveal("saturation")
    wait_until(lambda: not section.visibleRegion().isEmpty())
    click(section.switch, QPoint(8, section.switch.height() // 2))
    settle(window)
    assert any("Rw is an estimate" in doubt.cause for doubt in open_doubts(window.session))
    type_into(section.rows["rw"].editor.field, "0.36")
    settle(window)
    type_into(section.rows["rw_temperature"].editor.field, "30")
    result = window.session.current_result()
    pay = result.well.depth[result.si["IS_PAY"] == 1]
    assert len(pay) > 100
    assert pay.max() < 677


def test_the_modern_well_ties(window, examples):
    open_wells(window, examples, "modern")
    import_from(window, "Checkshots", examples / "checkshots.csv", accept)
    import_from(window, "Seismic trace", examples / "seismic.sgy")
    from_menu(window, "View", "Seismic tie")
    settle(window)
    assert "Correlation 0.99" in window.docks.by_title["Reports"].content.caption.text()


def test_the_third_wells_tops_are_suggested_where_they_are(window, examples):
    def from_modern(dialog):
        dialog.findChild(QComboBox).setCurrentText("MODERN-2")
        accept(dialog)

    open_wells(window, examples, "old", "modern", "east")
    import_from(window, "Tops for all wells", examples / "tops.csv", accept)
    assert "no tops for EAST-3" in messages(window)[0]
    from_menu(window, "View", "Correlate")
    settle(window)
    with answering(from_modern):
        click(window.correlation.buttons["Suggest picks…"])
    click(window.correlation.buttons["Accept all over 60%"])
    picked = {top.name: top.depth for top in window.session.project.wells[2].horizons}
    assert picked == pytest.approx({top.name: top.depth for top in field.east_well().horizons}, abs=1)


def menu_paths(menu, above=()):
    for action in menu.actions():
        path = (*above, action.text().replace("&", "").removesuffix("…"))
        yield " > ".join(path)
        if action.menu():
            yield from menu_paths(action.menu(), path)


def test_every_menu_entry_that_the_manual_names_exists(window):
    reports = {f"Reports > {report.title}" for group in reports_by_subject().values() for report in group}
    text = " ".join(page.read_text(encoding="utf-8") for page in MANUAL.rglob("*.md")).replace("\n", " ")
    named = {
        " ".join(path.split())
        for path in re.findall(r"\*\*((?:File|Edit|View|Process|Reports) > .*?)\*\*", text)
    }
    assert len(named) > 20
    assert named - reports - set(menu_paths(window.menuBar())) == set()
