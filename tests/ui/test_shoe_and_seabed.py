import pytest

from driving import at_depth, drag, from_context_menu, settle
from echolith.ui.tracks.track_body import TrackBody


@pytest.mark.parametrize(("key", "label"), [("casing_shoe", "casing shoe"), ("seabed", "seabed")])
def test_the_line_is_dragged_and_removed(demo, key, label):
    def last_blank():
        result = demo.session.current_result()
        return result.well.depth[result.si["CASED"] == 1].max(initial=0) if "CASED" in result.si else 0

    demo.session.edit_well("No horizons", horizons=())
    demo.session.set_parameters({"borehole.casing_shoe": 0, f"borehole.{key}": 700})
    settle(demo)
    body = next(body for body in demo.findChildren(TrackBody) if any(m.label == label for m in body.marks))
    drag(body, at_depth(demo, 700), at_depth(demo, 730))
    assert last_blank() == pytest.approx(730, abs=1.5)
    from_context_menu(body, at_depth(demo, last_blank()), f"Remove {label}")
    assert last_blank() == 0
