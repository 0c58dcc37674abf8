import csv
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from PySide6.QtWidgets import QApplication

from driving import answering, choose, click, file_named, from_context_menu, from_menu, settle, wait_until
from echolith.model.curve import Curve
from echolith.model.statistics import summarise
from echolith.pipeline.report import all_reports


def panel_of(window):
    return window.docks.by_title["Reports"].content


def from_button(button, text):
    button.menu().popup(button.mapToGlobal(button.rect().bottomLeft()))
    choose(button.menu(), text)


def test_a_mean_velocity_is_thickness_over_time():
    depth = np.arange(0.5, 200)
    velocity = Curve("V", "m/s", depth, np.where(depth < 100, 2000.0, 6000.0))
    assert summarise(velocity).mean == pytest.approx(200 / (100 / 2000 + 100 / 6000))
    assert summarise(replace(velocity, unit="gAPI")).mean == pytest.approx(4000)
    assert summarise(velocity, 500, 600).count == 0


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_zone_table_takes_any_curve_and_is_exported_as_text(demo, tmp_path, suffix):
    salt = next(horizon for horizon in demo.session.horizons if horizon.name == "Rock salt")
    demo.session.edit_horizon("Rename", salt, replace(salt, name="=1+1"))
    settle(demo)
    from_menu(demo, "Reports", "Zone table")
    from_button(panel_of(demo).curves, "GR")
    with answering(file_named(path := tmp_path / f"zones{suffix}")):
        from_button(panel_of(demo).export, "Table: Zones")
    if suffix == ".csv":
        headings, *rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
    else:
        sheet = openpyxl.load_workbook(path).active
        assert not [cell for row in sheet for cell in row if cell.data_type == "f"]
        headings, *rows = sheet.values
    zone = dict(zip(headings, rows[7], strict=True))
    assert zone["Zone"] == ("'=1+1" if suffix == ".csv" else "=1+1")
    assert (float(zone["Thickness [m]"]), zone["Main lithology"]) == (52, "halite")
    gamma = demo.session.result.well.by_role("gamma")
    inside = gamma.values[(gamma.depth >= 840) & (gamma.depth < 892)]
    shown = [float(zone[f"GR {word} [gAPI]"]) for word in ("min", "mean", "max")]
    assert shown == pytest.approx([inside.min(), inside.mean(), inside.max()])


def test_a_row_of_the_curve_table_leads_to_its_depth(demo):
    (view,) = demo.docks.show_report("Curve table").views
    QApplication.processEvents()
    assert view.model().rowCount() == len(demo.session.result.well.depth)
    click(view.viewport(), view.visualRect(view.model().index(2, 0)).center())
    assert demo.session.cursor == pytest.approx(620.2)


@pytest.mark.parametrize(("suffix", "start"), [(".png", b"\x89PNG"), (".svg", b"<?xml"), (".pdf", b"%PDF")])
def test_a_histogram_opens_from_the_tree_follows_edits_and_is_exported(demo, tmp_path, suffix, start):
    tree = demo.docks.curves
    from_context_menu(
        tree.viewport(), tree.visualItemRect(tree.items_by_name["DT_COR"]).center(), "Histogram"
    )
    view = panel_of(demo).views[0]
    before = view.figure
    assert before.series[0].y.sum() == pytest.approx(100, abs=1)
    demo.session.set_parameter("caverns.enabled", False)
    wait_until(lambda: view.figure is not before)
    with answering(file_named(path := tmp_path / f"h{suffix}")):
        from_button(panel_of(demo).export, "Plot: DT_COR")
    assert path.read_bytes().startswith(start)


def test_every_report_shows_something_or_says_what_it_needs(demo):
    for title in all_reports():
        panel = demo.docks.show_report(title)
        settle(demo)
        assert panel.views or panel.caption.text().startswith("Needs"), title
