import numpy as np

from echolith import api
from echolith.formats import read_well
from echolith.methods.sonic.origin import REPLACING_INPUTS, REPLACING_OUTPUTS, replace_slowness
from echolith.model.codes import Origin
from echolith.model.curve import Curve
from echolith.model.recipe import Recipe
from echolith.model.unit_system import UnitSystem
from echolith.model.well import Well
from echolith.pipeline.catalogue import all_steps
from echolith.pipeline.graph import Pipeline
from echolith.pipeline.step import Step
from echolith.ui.readout import readings
from shared_data import shared

DEPTH = 1000 + 0.1 * np.arange(200)
SONIC = np.select([np.arange(200) == 50, np.arange(200) == 100], [900, np.nan], 250 + np.sin(DEPTH))
WELL = Well("spiked", (Curve("DT", "us/m", DEPTH, SONIC, "sonic"),))


def test_codes_are_read_out_in_words_and_exported_with_their_legend(tmp_path):
    result = Pipeline(all_steps()).run(WELL, Recipe({}))
    assert [readings(result, DEPTH[row], UnitSystem())["DT_FROM"] for row in (10, 50)] == [
        "recorded",
        "repaired",
    ]
    assert np.isnan(result.si["DT_FROM"][100])
    api.process(api.open_well(shared("simulated/centred.las"))).save(tmp_path / "out.las")
    legend = "0 recorded, 1 corrected, 2 repaired, 3 rebuilt, 4 edited by hand"
    assert legend in read_well(tmp_path / "out.las").curve("DT_FROM").description


def test_a_smoothed_log_is_not_called_recorded():
    result = Pipeline(all_steps()).run(WELL, Recipe({"condition.enabled": True, "condition.smooth": 2.0}))
    assert np.mean(result.si["DT_FROM"] == Origin.CORRECTED) > 0.7


def test_a_three_element_log_is_corrected_or_repaired():
    well = read_well(shared("simulated/decentralised.las"))
    result = Pipeline(all_steps()).run(well, Recipe({"tool.near_spacing": 1.0, "tool.far_spacing": 1.53}))
    np.testing.assert_array_equal(result.si["DT_FROM"] == Origin.REPAIRED, result.si["SKIP"] == 1)
    assert np.mean(result.si["DT_FROM"] == Origin.CORRECTED) > 0.2


def test_a_later_step_sets_its_own_code():
    def fill(context, _):
        replace_slowness(context, np.isnan(SONIC), np.full(200, 240e-6), Origin.REBUILT)

    step = Step("fill", "Fill", "Corrections", fill, inputs=REPLACING_INPUTS, outputs=REPLACING_OUTPUTS)
    result = Pipeline([*all_steps(), step]).run(WELL, Recipe({}))
    assert result.si["DT_FROM"][[10, 50, 100]].tolist() == [0, 2, 3]
    assert result.si["VP"][100] == 1 / 240e-6
