"""The corrected sonic is never worse than the recording, whatever is wrong with the caliper."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from echolith.methods.sonic.recording import Recording
from faulty_wells import corrected, faulty
from manual import pin
from processing import cut, with_log
from shared_data import DATA, simulated

ROUGH = json.loads((DATA / "simulated/rough/cases.json").read_text(encoding="utf-8"))
GEOMETRY = {"tool.near_spacing": 1.0, "tool.far_spacing": 1.53, "tool.diameter": "70mm"}
SEEDS = range(30)


@cache
def rough(name):
    return corrected(simulated(f"rough/{name}")[0], ROUGH[name]["settings"])


def error(result, truth):
    return np.sqrt(np.mean((result.derived["DT_COR"].values - truth["dt_base"])[60:-60] ** 2))


def finding(result, code):
    return next((note for note in result.outcome(code.split(".")[0]).notes if note.code == code), None)


def only(well, *names):
    return replace(well, curves=tuple(curve for curve in well.curves if curve.name in names))


@pytest.mark.parametrize("name", ROUGH)
def test_each_rough_well_meets_its_most_error(name):
    left = error(rough(name), simulated(f"rough/{name}")[1])
    assert left <= ROUGH[name]["most_error"]
    pin("docs/accuracy.md", f"`{name}` | {{}} | {{}} |", ROUGH[name]["recorded_error"], left)


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("no_caliper", "caverns.no_caliper", "Depth-derived"),
        ("caliper_4m_off", "tool.caliper_off_depth", "shallower"),
        ("caliper_saturated", "caverns.caliper_rejected", "end of its range"),
        ("caliper_noisy", "caverns.caliper_rejected", "noisy"),
        ("caverns_grew", "caverns.caliper_rejected", "grew"),
        ("riding_the_wall", "caverns.caliper_rejected", "rides the wall"),
        ("nothing_known", "tool.spacing_found", "estimated"),
        ("compensated_beside_times", "caverns.already_compensated", "left as recorded"),
    ],
)
def test_the_fault_is_named(name, code, words):
    assert words in finding(rough(name), code).message


def test_a_compensated_slowness_is_left_bit_for_bit():
    result = rough("compensated_beside_times")
    np.testing.assert_array_equal(result.si["DT_COR"], result.well.curve("DT").usable)


def test_the_papers_correction_keeps_its_figures():
    settings = GEOMETRY | {"caverns.method": "caliper"}
    wells = (simulated("centred"), 0), (simulated("decentralised"), 35)
    errors = [
        error(corrected(well, settings | {"tool.eccentricity": mm}), truth) for (well, truth), mm in wells
    ]
    assert max(errors) < 0.8
    pin("docs/accuracy.md", "the first two are {} and {} µs/m", *errors)


def test_a_caliper_that_fails_in_one_stretch_is_replaced_there():
    well, truth = simulated("centred")
    stuck = (well.depth > well.depth[0] + 100) & (well.depth < well.depth[0] + 180)
    result = corrected(with_log(well, "CALI", np.where(stuck, 216, well.curve("CALI").values)), GEOMETRY)
    assert error(result, truth) < 0.8
    tops = np.array(finding(result, "caverns.caliper_doubted").intervals)[:, 0]
    assert np.mean(np.interp(tops, well.depth, stuck)) > 0.7


def test_without_times_a_caliper_that_the_log_does_not_show_is_left_out():
    well = only(simulated("rough/riding_the_wall")[0], "DT", "CALI")
    result = corrected(well, ROUGH["riding_the_wall"]["settings"] | {"tool.type": "three-element"})
    assert finding(result, "caverns.left_out")
    assert error(result, simulated("rough/riding_the_wall")[1]) < 1.5


def test_two_times_and_nothing_else_open_corrected():
    well, truth = simulated("rough/nothing_known")
    result = corrected(only(well, "T1", "T2"))
    estimates = result.outcome("tool").estimates
    assert estimates["transmitter"].value == "above"
    assert estimates["near_spacing"].value == pytest.approx(1.0, abs=0.03)
    assert estimates["far_spacing"].value - estimates["near_spacing"].value == pytest.approx(0.53, rel=0.01)
    assert finding(result, "tool.base_estimated").severity == "warning"
    assert error(result, truth) < 2.5


def test_times_in_uniform_steel_give_no_geometry():
    result = corrected(cut(simulated("decentralised")[0], 600, 635, "cased"))
    assert "don't show them" in finding(result, "tool.no_spacings").message


@pytest.mark.parametrize("seed", range(3))
def test_a_wandering_tool_is_followed(seed):
    made = faulty(seed, caliper="good", skips=False, wander=True)
    result = corrected(made.well, made.settings | {"borehole.mud_velocity": 1 / made.mud})
    assert np.nanmedian(np.abs(result.si["ECCENTRICITY"] - made.eccentricity)) < 0.002
    assert result.outcome("decentralisation").tracks[0].curves[0].source == "ECCENTRICITY"
    for name in ("DT_T1", "DT_T2"):
        assert abs(np.nanmedian(result.si[name] - made.truth)) < 1e-6


def test_a_two_element_tool_says_what_its_assumptions_could_do():
    well = simulated("two_element")[0]
    centred, on_wall = (corrected(well, GEOMETRY | extra) for extra in ({}, {"tool.eccentricity": 150}))
    moved = np.nanmedian(on_wall.si["DT_COR"] - centred.si["DT_COR"]) * 1e6
    assert f"{moved:+.0f} with it against the wall" in finding(centred, "transit_times.path_assumed").message


@cache
def seeded(seed):
    """The errors as recorded, with typed geometry and with none; the noise; the near spacing's error."""
    made = faulty(seed)
    typed, untold = corrected(made.well, made.settings), corrected(made.well)
    found = untold.product(Recording).geometry
    assert found.side == made.side
    errors = (made.error(log) for log in (made.recorded, typed.si["DT_COR"], untold.si["DT_COR"]))
    return *errors, made.noise, abs(found.near - made.near)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_correction_does_no_harm(seed):
    recorded, typed, untold, noise, spacing = seeded(seed)
    assert typed <= recorded + noise
    assert untold <= recorded + noise
    assert spacing < 0.04


def test_a_wall_so_steep_that_the_recording_is_impossible_is_still_corrected():
    made = faulty(250)
    assert np.isnan(made.well.curve("DT").usable).any()
    assert made.error(corrected(made.well).si["DT_COR"]) < 3e-6


def test_the_manuals_seeded_figures():
    recorded, typed, untold, _, spacing = np.array([seeded(seed) for seed in SEEDS]).T
    left = max(np.median(typed), np.median(untold))
    pin("docs/accuracy.md", "falls from {} to {} µs/m", np.median(recorded) * 1e6, left * 1e6)
    pin("docs/accuracy.md", "found to within {} m", spacing.max())


@pytest.mark.parametrize("seed", [276, 278, 293])
def test_a_missed_edge_does_not_join_two_skips(seed):
    made = faulty(seed, skips=True)
    assert made.error(corrected(made.well, made.settings).si["DT_COR"]) < 0.2 * made.error(made.recorded)
