"""Calibration in casing, estimates from the channels' redundancy, and the published options."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from echolith.demo.well import Logging, simulate
from echolith.formats import read_well
from echolith.methods.sonic.recording import Recording
from echolith.physics.sonic.head_wave import published_interval_slowness
from echolith.pipeline.step import Missing
from manual import pin
from processing import cut, notes, processed, report, with_log
from shared_data import shared, simulated

GEOMETRY = {"tool__near_spacing": 1.0, "tool__far_spacing": 1.53, "tool__diameter": 70}
TOLD = GEOMETRY | {"borehole__mud_velocity": 1500, "borehole__casing_shoe": 640}
THREE_ELEMENT = ("centred", "decentralised")
SHIFTS = (0, 0.3, -1.2)


@cache
def demo(**logging):
    return simulate(logging=Logging(**logging))


def error(result, curve, truth):
    return np.sqrt(np.mean((result.derived[curve].values - truth)[30:-30] ** 2))


def estimate(result, name, step="tool"):
    return result.outcome(step).estimates[name].value


def added(well, name, values):
    return with_log(well, name, well.curve(name).values + values)


@pytest.mark.parametrize("eccentricity", ["casing", "auto"])
def test_the_decentralised_well_calibrates_itself(eccentricity):
    well, truth = simulated("decentralised")
    result = processed(well, **TOLD, tool__eccentricity=eccentricity)
    assert estimate(result, "eccentricity") == pytest.approx(0.035, abs=0.002)
    assert estimate(result, "transmitter") == "below"
    assert error(result, "DT_COR", truth["dt_base"]) < 1.15
    assert not notes(result, "tool", "skips", severity="warning")
    _, figure, table = report(result, "Casing calibration")
    assert [row[4] for row in table.rows] == pytest.approx([35, 35], abs=2)
    assert figure.series[0].x.max() < 640
    near, far = table.rows
    pin("docs/accuracy.md", "| 35 | {} and {}, ± {} |", near[4], far[4], max(near[5], far[5]))


def test_casing_that_the_logs_show_calibrates_the_tool_unless_it_is_denied():
    well = simulated("decentralised")[0]
    result = processed(well, **GEOMETRY)
    assert "taken as cased" in notes(result, "borehole")
    assert estimate(result, "eccentricity") == pytest.approx(0.035, abs=0.002)
    result = processed(well, **GEOMETRY, borehole__casing_shoe=0)
    assert estimate(result, "eccentricity") == 0
    with pytest.raises(Missing):
        report(result, "Casing calibration")
    asked = processed(well, **GEOMETRY, tool__eccentricity="casing")
    assert estimate(asked, "eccentricity") == pytest.approx(0.035, abs=0.002)
    cased = processed(well, **GEOMETRY, borehole__casing_shoe="steel").si["CASED"] == 1
    assert well.depth[cased].max() == pytest.approx(640, abs=0.6)


def test_open_hole_gives_no_calibration():
    result = processed(simulated("centred")[0], **GEOMETRY, tool__eccentricity="casing")
    assert "taken as centred" in notes(result, "tool", severity="warning")
    wrong_shoe = processed(simulated("centred")[0], **TOLD)
    assert estimate(wrong_shoe, "eccentricity") == 0


def test_each_channel_has_its_own_calibration():
    well, truth = simulated("decentralised")
    well = added(added(well, "T2", 16), "DT", 16 / 0.53)
    result = processed(well, **TOLD, tool__eccentricity="casing")
    near, far = result.product(Recording).calibration.channels
    assert far.excess - near.excess == pytest.approx(16e-6, abs=0.2e-6)
    assert result.derived["DT_T2"].values[30:350] == pytest.approx(187, abs=1.5)
    assert error(result, "DT_T1", truth["dt_near"]) < 1


def test_typed_excess_times_need_no_casing_in_the_log():
    well = added(added(cut(simulated("decentralised")[0], 650, 1000, "open"), "T1", 5), "T2", 5)
    excess = 5 + (0.224 - 0.070 - 2 * 0.035) * np.sqrt((1e6 / 1500) ** 2 - 187**2)
    typed = {"tool__near_excess": excess, "tool__far_excess": excess, "tool__casing_bore": 224}
    result = processed(well, **GEOMETRY, **typed, tool__delay=5)
    assert estimate(result, "eccentricity") == pytest.approx(0.035)
    assert [row[2] for row in report(result, "Casing calibration")[-1].rows] == ["typed", "typed"]


def test_the_base_of_a_real_log_is_found_and_completes_the_spacings():
    well = read_well(shared("data/raw_sonic/RU_616_616ULN.las"))
    result = processed(well)
    assert "0.500 ± 0.001 m" in notes(result, "tool")
    assert "taken as cased" in notes(result, "borehole")
    base, *others = report(result, "Tool estimates")[-1].rows
    assert base[1] == pytest.approx(0.5, abs=0.001)
    pin("docs/accuracy.md", "| 0.5 | {} ± {} |", *base[1:3])
    assert all(row[1] is None and "Can't tell" in row[3] for row in others)
    assert estimate(processed(well, tool__near_spacing=1), "far_spacing") == pytest.approx(1.5, abs=0.001)
    assert estimate(processed(well, tool__far_spacing=2), "near_spacing") == pytest.approx(1.5, abs=0.001)


def test_an_unrelated_slowness_gives_no_base():
    well = demo().well
    result = processed(with_log(well, "DT", well.curve("DT").values[::-1]))
    assert result.product(Recording).base.value is None


@cache
def with_caliper_off(name, shift):
    well = simulated(name)[0]
    well = with_log(well, "CALI", np.interp(well.depth + shift, well.depth, well.curve("CALI").values))
    return processed(well, **GEOMETRY, tool__eccentricity=35 if name == "decentralised" else 0)


@pytest.mark.parametrize("name", THREE_ELEMENT)
@pytest.mark.parametrize("shift", SHIFTS)
def test_a_caliper_off_depth_is_found_and_moved(name, shift):
    result, truth = with_caliper_off(name, shift), simulated(name)[1]
    assert estimate(result, "caliper_shift") == (pytest.approx(shift, abs=0.05) if shift else 0)
    assert estimate(result, "mud_correction") == 0
    assert error(result, "DT_COR", truth["dt_base"]) < 1.15


@pytest.mark.parametrize("velocity", [1350, 1700])
def test_caverns_correct_an_assumed_mud_velocity_but_not_a_given_one(velocity):
    truth = demo(mud_velocity=velocity)
    well = replace(truth.well, header=tuple(i for i in truth.well.header if i.value != str(velocity)))
    found = processed(well, caverns__method="caliper")
    given = processed(well, caverns__method="caliper", borehole__mud_velocity=1500)
    assert 1500 + estimate(found, "mud_correction") == pytest.approx(velocity, abs=30)
    assert error(found, "DT_COR", truth.slowness * 1e6) < 0.7 * error(given, "DT_COR", truth.slowness * 1e6)
    assert "contradict" in notes(given, "transit_times", severity="warning")


@pytest.mark.parametrize("spoil", [lambda hole: np.full_like(hole, 216), lambda hole: hole[::-1]])
def test_a_smooth_or_unrelated_caliper_gives_no_numbers(spoil):
    well = demo().well
    result = processed(with_log(well, "CALI", spoil(well.curve("CALI").values)))
    assert [row[1] for row in report(result, "Tool estimates")[-1].rows[2:4]] == [None, None]
    assert estimate(result, "caliper_shift") == estimate(result, "mud_correction") == 0


@pytest.mark.parametrize("far_too", [False, True])
def test_skips_in_t1_are_found_and_repaired(far_too):
    well, truth = simulated("centred")
    late, random = np.zeros(len(well.depth)), np.random.default_rng(5)
    for start in range(100, len(late) - 100, 130):
        late[start : start + random.integers(1, 15)] = 40 * random.integers(1, 3)
    well = added(added(well, "T1", late), *(("T2", late) if far_too else ("DT", -late / 0.53)))
    result = processed(well, **GEOMETRY)
    flagged = result.si["SKIP"] == 1
    assert flagged[late > 0].mean() >= 0.98
    assert flagged[late == 0].mean() <= 0.005
    assert error(result, "DT_COR", truth["dt_base"]) < 1.15
    assert error(result, "DT_T1", truth["dt_near"]) < 1
    assert error(result, "DT_T2", truth["dt_far"]) < 1


def test_the_three_velocities_share_a_shaded_track():
    result = processed(demo().well)
    (track,) = result.outcome("transit_times").tracks
    assert [style.fill_to for style in track.curves] == ["VP", "VP", ""]
    for style, slowness in zip(track.curves, ("DT_T1", "DT_T2", "DT_COR"), strict=True):
        np.testing.assert_allclose(result.find(style.source).values, 1 / result.si[slowness])


def test_the_published_cavern_formula_is_solved_and_does_worse():
    rock, slope, mud = np.array([160e-6, 250e-6, 400e-6]), np.array([0.2, -0.15, 0.1]), 1 / 1500
    recorded = rock + slope * mud / np.cos(np.arcsin(rock / mud))
    assert published_interval_slowness(recorded, slope, mud) == pytest.approx(rock, rel=1e-4)
    well, truth = simulated("centred")
    result = processed(well, **GEOMETRY, caverns__formula="as-published")
    pin("docs/accuracy.md", "is out by {} µs/m", error(result, "DT_COR", truth["dt_base"]))


def test_the_published_skip_rule_finds_a_third_of_the_skips():
    well, truth = simulated("decentralised")
    result = processed(well, **TOLD, skips__rule="as published", refraction__enabled=False)
    flagged = result.si["SKIP"] == 1
    assert flagged[truth["skipped"] == 1].mean() == pytest.approx(0.36, abs=0.01)
    pin("docs/accuracy.md", "skip rule finds {} of", flagged[truth["skipped"] == 1].mean())
    assert (result.si["DT_COR"][flagged] <= result.si["DT_T1"][flagged]).all()


def test_the_manuals_caliper_shifts():
    rows = []
    for name in THREE_ELEMENT:
        for shift in SHIFTS:
            result = with_caliper_off(name, shift)
            found, left = (
                result.product(Recording).fit.shift,
                error(result, "DT_COR", simulated(name)[1]["dt_base"]),
            )
            rows.append((abs(found.value - shift), found.error, left))
    pin("docs/accuracy.md", "Within {}, ± {}; `DT_COR` is then within {} µs/m", *np.max(rows, axis=0))


def test_the_manuals_mud_velocities():
    def check(row, results):
        first, second = (result.product(Recording).fit.mud_velocity for result in results)
        pin(
            "docs/accuracy.md",
            row + " | {} and {}, ± {} |",
            first.value,
            second.value,
            max(first.error, second.error),
        )
        return first.value, second.value

    # A fifth of a velocity would hide any fault, so its bias is held too.
    found = check("| 1500", (with_caliper_off(name, 0) for name in THREE_ELEMENT))
    assert np.abs(np.subtract(found, 1500)).max() == pytest.approx(26, rel=0.2)
    found = check("| 1350 and 1700", (processed(demo(mud_velocity=v).well) for v in (1350, 1700)))
    assert np.subtract(found, (1350, 1700)) == pytest.approx((15, 16), rel=0.2)
