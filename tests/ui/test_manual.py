import re
import runpy

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from driving import press, settle, type_into
from echolith.bundled import MANUAL
from echolith.methods import seismic
from echolith.ui.commands.opening import open_demo
from echolith.ui.manual import PAGES, Manual
from processing import registered


def test_help_opens_with_every_page_and_can_be_searched(window):
    press(window, Qt.Key.Key_F1)
    manual = window.findChild(Manual)
    assert manual.page.toPlainText().startswith("Your first well")
    assert set(PAGES) == {path.stem for path in MANUAL.glob("*.md")}
    QTest.keyClicks(manual.search, "semblance: the energy")
    shown = [item for n in range(manual.contents.count()) if not (item := manual.contents.item(n)).isHidden()]
    QTest.mouseClick(
        manual.contents.viewport(),
        Qt.MouseButton.LeftButton,
        pos=manual.contents.visualItemRect(shown[0]).center(),
    )
    assert manual.page.source().fileName() == "waveforms.md"


def test_the_manuals_links_lead_somewhere():
    for page in (*MANUAL.glob("*.md"), MANUAL.parent / "README.md"):
        for target, anchor in re.findall(r"\]\(([^):#]+)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
            if anchor:
                assert re.search(
                    f"(?im)^#+ {anchor.replace('-', '.')}", (page.parent / target).read_text(encoding="utf-8")
                ), (page.name, anchor)


def test_the_reference_is_up_to_date():
    assert runpy.run_path(str(MANUAL / "reference.py"))["text"]() == (MANUAL / "reference.md").read_text(
        encoding="utf-8"
    ), "run python docs/reference.py"


def test_the_manuals_new_step_reaches_the_window_with_no_other_edit(new_window, monkeypatch, tmp_path):
    example = re.search(
        r"```python\n(.*?)```", (MANUAL / "architecture.md").read_text(encoding="utf-8"), re.DOTALL
    )[1]
    (tmp_path / "gardner.py").write_text(example)
    monkeypatch.setattr(seismic, "__path__", [*seismic.__path__, str(tmp_path)])
    with registered("seismic.gardner"):
        open_demo((window := new_window()).session)
        settle(window)
        before = window.session.current_result().si["RHO_GARDNER"][100]
        type_into(window.docks.processing.reveal("gardner").rows["exponent"].editor.field, "0.2")
        assert window.session.current_result().si["RHO_GARDNER"][100] < before
