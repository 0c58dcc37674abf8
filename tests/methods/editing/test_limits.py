import tracemalloc

import numpy as np
import pytest

from echolith.formats import read_well
from echolith.model.sampling import typical_step
from echolith.physics.along_hole import Sampling
from echolith.physics.sonic.skips import spikes
from processing import notes, processed


def noisy_well(folder, step, count=300):
    noise = np.random.default_rng(0).normal(size=(count, 3))
    table = np.column_stack([1000 + np.arange(count) * step, (90, 60, 2.3) + noise * (9, 9, 0.03)])
    header = "DEPT [m],DT [us/ft],GR [gAPI],RHOB [g/cm3]"
    np.savetxt(folder / "w.csv", table, "%.7f", ",", header=header, comments="")
    return read_well(folder / "w.csv")


def test_a_micrometre_step_is_limited(tmp_path):
    result = processed(noisy_well(tmp_path, 0.1, 30), condition__step=1e-6)
    assert typical_step(result.well.depth) == pytest.approx(0.005)
    assert "limited to 0.005 m" in notes(result, "condition", severity="warning")


def test_windows_are_limited_on_a_log_with_a_tiny_step(tmp_path):
    settings = {"condition__despike": 10, "condition__smooth": 20, "shift__search": 50}
    result = processed(noisy_well(tmp_path, 1e-6), shift__curves="DT", shift__reference="GR", **settings)
    assert "despike over was limited to" in notes(result, "condition")
    assert "smooth over was limited to" in notes(result, "condition")
    assert "search was limited" in notes(result, "shift")


def test_a_window_of_one_sample_is_reported(tmp_path):
    assert "nothing was smoothed" in notes(
        processed(noisy_well(tmp_path, 0.1), condition__smooth=1e-6), "condition"
    )


def test_the_sonic_despiker_needs_little_memory_at_a_tiny_step():
    count = 3000
    slowness = np.random.default_rng(0).normal(300e-6, 30e-6, count)
    slowness[1500] = 900e-6
    tracemalloc.start()
    found = spikes(Sampling(np.arange(count) * 1e-6, 1e-6, np.zeros(count - 1, bool)), slowness, 40e-6, 1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found.flags[1500]
    assert peak < 100e6
