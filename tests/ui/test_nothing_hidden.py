from itertools import combinations

import pyqtgraph as pg

from driving import click, settle
from echolith.ui.crossplot.view import Crossplot
from echolith.ui.panels.curve_tree import CurveTree
from echolith.ui.panels.processing import ProcessingPanel
from echolith.ui.panels.reports import ReportPanel


def test_captions_offer_the_switch_and_count_the_warnings(demo, qtbot):
    qtbot.addWidget(panel := ReportPanel(demo.session))
    panel.show()
    for title in ("Synthetic", "Reservoir summary"):
        panel.show_report(title)
        assert f"Click “{panel.switch.text()}”" in panel.caption.text()
        click(panel.switch)
        settle(demo)
        panel.refresh()
        assert panel.views
    warnings, first_line = panel.views[-1].table.rows, panel.caption.text().splitlines()[0]
    assert first_line.startswith(f"{len(warnings)} warning")
    assert first_line.endswith(warnings[0][1])


def test_values_and_zones_are_whole_in_tooltips(demo):
    tree, panel = CurveTree(demo.session), ProcessingPanel(demo.session)
    demo.session.cursor = float(demo.session.result.well.depth[500])
    tree.refresh()
    item = next(iter(tree.items_by_name.values()))
    assert item.toolTip(1) == f"<p>{item.text(1)}</p>"
    panel.show()
    panel.refresh()
    panel.choose_zone(zone := panel.zone_box.itemData(1))
    panel.refresh()
    assert zone in panel.zone_box.toolTip()
    panel.close()


def test_labels_on_a_crowded_crossplot_do_not_overlap(demo, qtbot):
    qtbot.addWidget(plot := Crossplot(demo.session, demo.log.view))
    plot.resize(300, 260)
    plot.show()
    plot.box.scaleBy((3, 3))
    plot.grab()
    labels = [item.textItem for item in plot.plot.items() if isinstance(item, pg.TextItem)]
    places = [label.sceneBoundingRect().adjusted(4, 4, -4, -4) for label in labels if label.isVisible()]
    assert 2 < len(places) < len(labels)
    assert not any(one.intersects(other) for one, other in combinations(places, 2))
