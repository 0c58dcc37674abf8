from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.ndimage import uniform_filter1d

from echolith.demo.well import demo_well
from echolith.methods.editing.quality_report import defects
from echolith.methods.editing.shift import Shifted
from echolith.model.curve import Curve
from echolith.model.well import HeaderItem
from processing import notes, processed, report, with_log

DEMO = demo_well()[0]
DEPTH, GAMMA = DEMO.depth, DEMO.by_role("gamma").values


def gamma_of(result, depth=DEPTH):
    curve = result.well.by_role("gamma")
    return np.interp(depth, curve.depth, curve.values)


def test_a_bulk_shift_moves_only_the_chosen_log():
    result = processed(DEMO, shift__bulk=1.5, shift__curves="gamma")
    assert_allclose(gamma_of(result, DEPTH + 1.5)[1:-1], GAMMA[1:-1])
    assert result.well.by_role("sonic") is DEMO.by_role("sonic")


def test_ties_stretch_between_them_and_may_not_cross():
    ties = [{"recorded": 700, "belongs": 701}, {"recorded": 800, "belongs": 798}]
    result = processed(with_log(DEMO, "gamma", DEPTH.copy()), shift__ties=ties)
    assert_allclose(gamma_of(result, [651, 701, 749.5, 798, 898]), [650, 700, 750, 800, 900])
    assert (
        processed(DEMO, shift__ties=[*ties, {"recorded": 750, "belongs": 900}]).outcome("shift").missing.ask
    )


@pytest.mark.parametrize("slope", [0, 0.008])
def test_correlation_finds_a_shift_and_a_stretch(slope):
    error = 1.2 + slope * (DEPTH - 800)
    well = replace(
        DEMO, curves=(*DEMO.curves, Curve("GR2", "gAPI", DEPTH, 300 - np.interp(DEPTH + error, DEPTH, GAMMA)))
    )
    found = processed(
        well, shift__curves="GR2", shift__reference="gamma", shift__window=30 if slope else 0
    ).product(Shifted)
    assert len(found.starts) > (5 if slope else 0)
    assert_allclose(
        found.ends - found.starts, np.interp(found.starts, DEPTH, error), atol=0.15 if slope else 0.03
    )


def test_unrelated_logs_are_not_moved():
    well = with_log(DEMO, "gamma", np.random.default_rng(1).uniform(20, 90, len(DEPTH)))
    assert "No shift" in notes(processed(well, shift__curves="gamma", shift__reference="density"), "shift")


def test_nothing_is_computed_from_a_disqualified_interval_nor_is_it_filled():
    interval = {"top": 700, "base": 702, "curves": "sonic", "reason": "stuck"}
    result = processed(DEMO, disqualify__intervals=[interval], condition__fill=5)
    inside = np.abs(DEPTH - 701) <= 1
    for name in ("DT_COR", "PHIS", "AI"):
        assert np.isnan(result.si[name][inside]).all()
    assert np.isfinite(result.si["VSH"][inside]).all()
    assert np.isfinite(result.source.by_role("sonic").values).all()


def test_despiking_filling_smoothing_and_resampling():
    spoilt = GAMMA.copy()
    spoilt[500], spoilt[900:905], spoilt[1200:1300] = 900, np.nan, np.nan
    cleaned = gamma_of(processed(with_log(DEMO, "gamma", spoilt), condition__despike=1, condition__fill=0.5))
    assert abs(cleaned[500] - GAMMA[500]) < 10
    assert_allclose(cleaned[899:906], np.linspace(cleaned[899], cleaned[905], 7))
    assert np.isnan(cleaned[1200:1300]).all()
    assert np.count_nonzero(np.abs(cleaned - spoilt) > 0) < 15
    assert_allclose(gamma_of(processed(DEMO, condition__smooth=1.1))[5:-5], uniform_filter1d(GAMMA, 11)[5:-5])
    coarse = processed(DEMO, condition__step=0.5)
    assert_allclose(np.diff(coarse.well.depth), 0.5)
    assert_allclose(coarse.well.by_role("gamma").values[1:-1], uniform_filter1d(GAMMA, 5)[5:-5:5])


def test_bits_and_casing_come_from_tables_the_header_and_curves():
    sections = [{"bit_size": "12.25in"}, {"top": 700, "bit_size": 216}]
    typed = processed(DEMO, borehole__sections=sections, borehole__casings=[{"top": 800, "base": 850}])
    items = [("BS1", "in", "12.25"), ("BSD1", "m", "700"), ("BS2", "mm", "216"), ("BSD2", "m", "990")]
    cased = (DEPTH >= 800) & (DEPTH < 850)
    curves = (*DEMO.curves, Curve("CSIZ", "in", DEPTH, cased * 7.0, "casing"))
    read = processed(
        replace(DEMO, curves=curves, header=tuple(HeaderItem("parameter", *item) for item in items))
    )
    for result in (typed, read):
        assert_allclose(result.si["BIT"], np.where(DEPTH < 700, 0.31115, 0.216))
        assert_array_equal(result.si["CASED"], cased)
        assert all(np.isnan(result.si[name][cased]).all() for name in ("VSH", "PHID", "PHIS_SH", "AI"))


def test_the_caliper_shows_the_shoe():
    well = with_log(DEMO, "caliper", np.where(DEPTH < 660, 226, DEMO.by_role("caliper").values))
    assert "casing, down to 660 m" in notes(processed(well), "borehole")
    assert processed(well, borehole__casing_shoe="caliper").si["CASED"].sum() == 400


def test_the_quality_report_finds_what_was_planted():
    spoilt = GAMMA.copy()
    spoilt[100:200], spoilt[300], spoilt[400:420] = 55, -5, np.nan
    result = processed(with_log(DEMO, "gamma", spoilt))
    found = list(defects(result))
    assert [d for d in found if d[2] == "GR"] == [
        (650, 650, "GR", "Impossible values"),
        (630, 639.9, "GR", "Flat line"),
        (660, 661.9, "GR", "Gap"),
    ]
    assert {"BADHOLE", "SKIP"} <= {defect[2] for defect in found}
    assert ["GR", 620, 969.9, 99.4] in report(result, "Quality")[1].rows
