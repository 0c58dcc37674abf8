from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest

from cut_text import painted_text
from driving import accept, answering, file_named, from_menu, type_into, wait_until
from echolith.cli.main import main
from echolith.model.display.plot import PlotOptions
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.pipeline.catalogue import spec_of
from echolith.ui.dialogs.plot import PlotDialog
from echolith.ui.theme import LIGHT
from echolith.ui.tracks.sheet import Sheet


def texts_by_page(path):
    """Each piece of text with its height on the page, in mm."""
    pages = []
    for page in PdfReader(path).pages:
        pages.append(found := {})

        def visit(text, matrix, text_matrix, *_, found=found):
            y = text_matrix[4] * matrix[1] + text_matrix[5] * matrix[3] + matrix[5]
            found[text.strip()] = y * 25.4 / 72

        page.extract_text(visitor_text=visit)
    return pages


def plot(well, path, options):
    assert main(["plot", str(well), "-o", str(path), *options.split()]) == 0
    return path


def test_100_metres_at_1_to_200_measure_500_mm(demo_las, tmp_path, qapp):
    (page,) = texts_by_page(plot(demo_las, tmp_path / "log.pdf", "--top 695 --base 805 --scale 200"))
    assert page["700"] - page["800"] == pytest.approx(500, abs=0.1)


@pytest.mark.parametrize(("units", "metres"), [("metric", 1), ("imperial", 0.3048)])
def test_every_page_is_true_to_scale(demo_las, tmp_path, qapp, units, metres):
    path = plot(
        demo_las, tmp_path / "log.pdf", f"--top 700m --base 800m --scale 1:200 --paper A4 --units {units}"
    )
    pages = texts_by_page(path)
    assert len(pages) == 3
    assert float(PdfReader(path).pages[1].mediabox.height) == pytest.approx(841.9, abs=1)
    for page in pages:
        depths = {
            int(text) * metres: y
            for text, y in page.items()
            if text.isdigit() and 700 < int(text) * metres < 800
        }
        assert np.polyfit(list(depths), list(depths.values()), 1)[0] == pytest.approx(-5, abs=0.01)
        assert "DT_COR" in page


def test_the_window_prints_the_header_legend_and_parameters_as_text(demo, tmp_path):
    demo.session.set_parameter("porosity.matrix", 161)
    with answering(accept, file_named(tmp_path / "log.pdf")):
        from_menu(demo, "File", "Print")
    text = " ".join(PdfReader(tmp_path / "log.pdf").pages[0].extract_text().split())
    label = spec_of("porosity.matrix").label
    for expected in ("demo (synthetic)", "1:500", "halite", f"{label}: 161", "RHOB", "Sandstones"):
        assert expected in text
    assert all(fact in text for fact in ("Field", "Company", "Location", "Datum", "Date of the log"))
    assert "porosity.matrix" not in text


def test_defaults_in_other_units_are_rounded(demo_las, tmp_path, qapp):
    path = plot(demo_las, tmp_path / "log.pdf", "--top 700m --base 720m --units imperial")
    text = " ".join(PdfReader(path).pages[0].extract_text().split())
    assert "Fluid: 189 µs/ft" in text


def test_markup_in_names_stays_text_in_svg(demo, tmp_path):
    name, state = "<a>&</a>", demo.session.state
    demo.session.edit_well("Rename", well=replace(state.well, name=f"</text><script/>{name}"))
    demo.session.edit_horizon("Rename", state.horizons[0], replace(state.horizons[0], name=name))
    with answering(accept, file_named(tmp_path / "log.svg")):
        from_menu(demo, "File", "Print")
    elements = list(ElementTree.parse(tmp_path / "log.svg").iter())
    assert not [element for element in elements if element.tag.endswith(("script", "}a"))]
    assert name in [element.text for element in elements]


def test_a_long_table_of_zones_runs_on_under_its_headings(demo, tmp_path):
    horizons = tuple(Horizon(f"Bed{n:02}", 640.0 + 4 * n) for n in range(60))
    zones = {horizon.name: {"porosity.matrix": 150 + n} for n, horizon in enumerate(horizons)}
    demo.session.edit_well("Zones", horizons=horizons, recipe=Recipe({}, zones))
    with answering(accept, file_named(tmp_path / "log.pdf")):
        from_menu(demo, "File", "Print")
    first, second = (" ".join(p.extract_text().split()) for p in PdfReader(tmp_path / "log.pdf").pages[:2])
    assert "Bed00 150" in first
    assert second.startswith("Zone")
    assert "Bed59 209" in second


def test_a_horizon_stops_at_a_depth_label_and_a_thin_zone_is_listed_with_its_top(demo):
    demo.session.edit_well("Zones", horizons=(Horizon("Ash", 699.8), Horizon("Marl", 700.0)))
    sheet = Sheet(demo.session.current_result(), demo.session.project.layout, PlotOptions())
    image = QImage(int(sheet.width), int(sheet.pages[0].height), QImage.Format.Format_RGB32)
    with painted_text() as found, QPainter(image) as painter:
        sheet.paint(painter, sheet.pages[0], 1.0, vector=False)
    texts = [one.text for one in found]
    assert texts[texts.index("Ash") + 1] == "699.8 m"
    assert texts.count("Marl") == 1
    label = next(one.ink for one in found if one.text == "700").toRect()

    def crossed(x):
        return LIGHT.horizon in {image.pixelColor(x, y).name() for y in range(label.top(), label.bottom())}

    assert crossed(label.left() - 4)
    assert not any(map(crossed, range(label.left() + 1, label.right())))


def test_the_preview_follows_the_scale_and_turns_pages(demo):
    dialog = PlotDialog(demo, demo.session, demo.log.view.window)
    dialog.open()
    preview = dialog.preview
    wait_until(lambda: preview.sheet)
    pages, first = preview.page.maximum(), preview.picture.pixmap().toImage()
    QTest.keyClick(preview.page, Qt.Key.Key_Up)
    assert preview.picture.pixmap().toImage() != first
    type_into(dialog.scale.lineEdit(), "1:200", enter=False)
    wait_until(lambda: preview.page.maximum() > pages)
    type_into(dialog.scale.lineEdit(), "big", enter=False)
    wait_until(lambda: "not a scale" in preview.picture.text())
    dialog.reject()
