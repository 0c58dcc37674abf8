import re
import runpy

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest

from driving import press, settle, type_into
from echolith.bundled import MANUAL
from echolith.methods import seismic
from echolith.pipeline.catalogue import all_steps
from echolith.ui.commands.opening import open_demo
from echolith.ui.manual import PAGES, PARTS, Manual, anchor_of
from processing import registered


def opened(window):
    press(window, Qt.Key.Key_F1)
    return window.findChild(Manual)


def click_item(manual, item):
    place = manual.contents.visualItemRect(item).center()
    QTest.mouseClick(manual.contents.viewport(), Qt.MouseButton.LeftButton, pos=place)


def anchors_in(page):
    return set(map(anchor_of, re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))))


def test_help_opens_with_every_page_and_can_be_searched(window):
    manual = opened(window)
    assert manual.page.toPlainText().startswith("Your first well")
    assert set(PAGES) == {
        path.relative_to(MANUAL).with_suffix("").as_posix() for path in MANUAL.rglob("*.md")
    }
    QTest.keyClicks(manual.search, "# waveforms and moduli")
    items = map(manual.contents.item, range(manual.contents.count()))
    (found,) = (item for item in items if not item.isHidden() and item.text() not in PARTS)
    click_item(manual, found)
    assert manual.page.source().fileName() == "waveforms.md"


def test_a_link_leads_to_its_heading_on_another_page(window):
    manual = opened(window)
    manual.page.setSource(QUrl("../performance.md#memory"))
    assert manual.page.textCursor().block().text() == "Memory"
    assert manual.page.verticalScrollBar().value() > 0
    assert manual.page.viewport().rect().intersects(manual.page.cursorRect())
    assert manual.contents.currentItem().text().strip() == manual.page.toPlainText().partition("\n")[0]


def test_every_picture_is_on_a_page_and_is_drawn(window):
    manual, seen = opened(window), set()
    for page in PAGES:
        manual.page.setSource(QUrl.fromLocalFile(MANUAL / f"{page}.md"))
        for name in re.findall(r'<img src="([^"]+)"', manual.page.toHtml()):
            picture = manual.page.document().resource(QTextDocument.ResourceType.ImageResource, QUrl(name))
            assert 0 < picture.width() <= manual.page.viewport().width(), name
            seen.add(QUrl(name).fileName())
    assert seen == {path.name for path in (MANUAL / "images").iterdir()}
    assert len(seen) >= 10


def test_the_manuals_links_lead_somewhere():
    broken = []
    for page in (*MANUAL.rglob("*.md"), MANUAL.parent / "README.md"):
        for name, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors_in(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert not broken


def test_the_readme_lists_every_page():
    readme = (MANUAL.parent / "README.md").read_text(encoding="utf-8")
    assert [page for page in PAGES if f"(docs/{page}.md)" not in readme] == []


def test_the_reference_is_up_to_date():
    assert runpy.run_path(str(MANUAL / "scripts/reference.py"))["text"]() == (
        MANUAL / "reference/commands.md"
    ).read_text(encoding="utf-8"), "run python docs/scripts/reference.py"


def test_the_manuals_new_step_reaches_the_window_with_no_other_edit(new_window, monkeypatch, tmp_path):
    example = re.search(
        r"```python\n(.*?)```", (MANUAL / "reference/architecture.md").read_text(encoding="utf-8"), re.DOTALL
    )[1]
    (tmp_path / "gardner.py").write_text(example)
    monkeypatch.setattr(seismic, "__path__", [*seismic.__path__, str(tmp_path)])
    with registered("seismic.gardner"):
        open_demo((window := new_window()).session)
        settle(window)
        before = window.session.current_result().si["RHO_GARDNER"][100]
        type_into(window.docks.processing.reveal("gardner").rows["exponent"].editor.field, "0.2")
        assert window.session.current_result().si["RHO_GARDNER"][100] < before


def test_the_parameters_and_files_that_the_manual_names_exist():
    pages = (page for page in MANUAL.rglob("*.md") if page.name != "commands.md")
    named = set(re.findall(r"`([\w./]+)[`=]", " ".join(page.read_text(encoding="utf-8") for page in pages)))
    specs = {step.name: step.specs for step in all_steps()}
    keys = [name.split(".") for name in named if re.fullmatch(r"\w+\.(?!csv|py$|toml|xlsx)\w+", name)]
    assert [(step, name) for step, name in keys if step in specs and name not in specs[step]] == []
    root = MANUAL.parent
    paths = [name for name in named if name.startswith(("resources/", "tests/benchmarks", "docs/"))]
    assert [path for path in paths if not (root / path).exists()] == []
    tests = {path.name for path in (root / "tests").rglob("test_*.py")}
    assert {name for name in named if name.startswith("test_") and name.endswith(".py")} <= tests
