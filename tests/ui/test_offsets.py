import numpy as np
from PySide6.QtWidgets import QCheckBox

from driving import accept, answering, from_menu, settle
from echolith.demo.well import demo_well
from echolith.model.project import WellState
from echolith.model.well import Well
from processing import notes


def test_a_well_without_a_sonic_learns_from_another_open_one_and_can_forget_it(demo):
    well = demo_well()[0]
    kept = tuple(c for c in well.curves if c.role in ("gamma", "density", "neutron", "resistivity"))
    demo.session.add_well(WellState(Well("Blind", kept)))
    with answering(accept):
        from_menu(demo, "Process", "Learn from offset wells")
    settle(demo)
    result = demo.session.current_result()
    assert f"offset '{well.name}'" in notes(result, "rebuild")
    assert np.isfinite(result.si["DT_COR"]).any()

    def untick(dialog):
        dialog.findChild(QCheckBox).click()
        accept(dialog)

    with answering(untick):
        from_menu(demo, "Process", "Learn from offset wells")
    assert not demo.session.current_result().source.attachments
