import json
from dataclasses import replace

import numpy as np
import pytest

from echolith.demo.well import Logging, simulate
from echolith.formats import read_well
from echolith.model.recipe import Recipe
from echolith.pipeline.graph import Pipeline
from manual import pin
from shared_data import DATA, shared, simulated

GEOMETRY = {"tool.near_spacing": 1.0, "tool.far_spacing": 1.53, "tool.diameter": "70mm"}
OFF_CENTRE = {"centred": 0, "decentralised": 35, "two_element": 20}
CORRECTIONS = ("decentralisation", "transit_times", "caverns", "skips", "refraction")


def process(name, settings=None, well=None):
    values = GEOMETRY | {"tool.eccentricity": OFF_CENTRE[name]} | (settings or {})
    return Pipeline().run(well or simulated(name)[0], Recipe(values))


def error(result, curve, truth):
    """RMS in µs/m without 3 m at each end. A missing sample makes it NaN, which fails any bound."""
    return np.sqrt(np.mean((result.derived[curve].values - truth)[30:-30] ** 2))


def warnings(result, step):
    return " ".join(note.message for note in result.outcome(step).notes if note.severity == "warning")


def without(well, *names):
    return replace(well, curves=tuple(curve for curve in well.curves if curve.name not in names))


def with_values(well, **values):
    return replace(well, curves=tuple(replace(c, values=values.get(c.name, c.values)) for c in well.curves))


@pytest.mark.parametrize(("name", "side"), [("centred", "above"), ("decentralised", "below")])
def test_three_element_wells_are_corrected_to_the_truth(name, side):
    result, truth = process(name), simulated(name)[1]
    assert result.outcome("tool").estimates["transmitter"].value == side
    assert error(result, "DT_COR", truth["dt_base"]) < 1.15
    assert error(result, "DT_T1", truth["dt_near"]) < 1
    assert error(result, "DT_T2", truth["dt_far"]) < 1
    assert result.derived["VP"].values == pytest.approx(1e6 / result.derived["DT_COR"].values)
    assert not any(warnings(result, step) for step in ("tool", *CORRECTIONS))


@pytest.mark.parametrize("name", ["centred", "decentralised"])
@pytest.mark.parametrize("off", ["refraction", "decentralisation", "transit_times", "caverns"])
def test_skips_are_found_whichever_other_step_is_off(name, off):
    flagged = process(name, {f"{off}.enabled": False}).si["SKIP"] == 1
    skipped = simulated(name)[1]["skipped"] == 1
    assert (flagged & skipped).sum() >= 0.98 * skipped.sum()
    assert flagged[~skipped].mean() <= 0.005


def test_two_element_well_is_corrected_to_the_truth():
    result = process("two_element")
    assert result.outcome("tool").estimates["type"].value == "two-element"
    assert error(result, "DT_T1", simulated("two_element")[1]["dt_near"]) < 1
    np.testing.assert_array_equal(result.si["DT_COR"], result.si["DT_T1"])


def test_a_slowness_that_is_only_t1_rescaled_means_two_elements():
    well = simulated("two_element")[0]
    sonic = replace(well.curve("T1"), name="DT", unit="us/m", role="sonic")
    result = process("two_element", well=replace(well, curves=(*well.curves, sonic)))
    assert error(result, "DT_COR", simulated("two_element")[1]["dt_near"]) < 1


@pytest.mark.parametrize("absent", ["DT", "T1", "T2"])
def test_any_two_of_the_three_channels_are_enough(absent):
    well, truth = simulated("decentralised")
    result = process("decentralised", well=without(well, absent))
    assert error(result, "DT_COR", truth["dt_base"]) < 1.15


def test_a_log_without_its_times_can_be_declared_three_element():
    well, truth = simulated("centred")
    result = process("centred", {"tool.type": "three-element"}, without(well, "T1", "T2"))
    assert error(result, "DT_COR", truth["dt_base"]) < 1.15


def test_the_wrong_side_doubles_the_calipers_error_but_not_that_on_auto():
    well, truth = simulated("centred")
    raw = np.sqrt(np.mean((well.curve("DT").values - truth["dt_base"]) ** 2))
    settings = {"tool.transmitter": "below", "skips.enabled": False}
    assert "m above the near receiver, not" in warnings(process("centred", settings), "tool")
    assert error(process("centred", settings), "DT_COR", truth["dt_base"]) < 1.15
    wrong = process("centred", settings | {"caverns.method": "caliper"})
    assert error(wrong, "DT_COR", truth["dt_base"]) > 1.8 * raw


def test_uniform_rock_does_not_show_the_side():
    well = simulated("decentralised")[0]
    depth = well.depth[:350]
    cased = replace(well, curves=tuple(replace(c, depth=depth, values=c.values[:350]) for c in well.curves))
    assert "don't show the transmitter's side" in warnings(process("decentralised", well=cased), "tool")


def test_geometry_that_the_logs_do_not_show_is_asked_for_and_the_recorded_log_stands():
    well = without(simulated("centred")[0], "T2")
    result = Pipeline().run(well)
    assert result.outcome("tool").missing.ask == tuple(GEOMETRY)
    assert "not corrected" in warnings(result, "tool")
    kept = result.si["SKIP"] == 0
    assert kept.mean() > 0.98
    np.testing.assert_array_equal(result.si["DT_COR"][kept], well.curve("DT").usable[kept])
    assert "DT_T1" not in result.si
    assert "PHIS" in result.si


def test_spacings_in_the_wrong_order_are_refused():
    result = process("centred", {"tool.far_spacing": 0.9})
    assert "longer than the near" in str(result.outcome("tool").missing)


def test_a_forgotten_eccentricity_is_pointed_out():
    assert "than ΔT throughout" in warnings(process("decentralised", {"tool.eccentricity": 0}), "skips")


def test_with_every_correction_off_the_log_is_as_recorded():
    result = process("decentralised", {f"{step}.enabled": False for step in CORRECTIONS})
    np.testing.assert_array_equal(result.si["DT_COR"], result.well.curve("DT").usable)


def test_a_delay_is_taken_off_both_times():
    well, truth = simulated("centred")
    late = with_values(well, T1=well.curve("T1").values + 20, T2=well.curve("T2").values + 20)
    result = process("centred", {"tool.delay": "20us"}, late)
    assert error(result, "DT_T1", truth["dt_near"]) < 1
    assert error(result, "DT_T2", truth["dt_far"]) < 1


def test_a_tilted_tool_spans_less_of_the_hole():
    well, truth = simulated("centred")
    along = np.cos(np.radians(15))
    settings = {"tool.tilt": 15, "tool.near_spacing": 1 / along, "tool.far_spacing": 1.53 / along}
    result = process("centred", settings, with_values(well, DT=well.curve("DT").values * along))
    assert error(result, "DT_COR", truth["dt_base"]) < 1.15
    assert error(result, "DT_T1", truth["dt_near"]) < 1


def test_times_that_were_already_moved_are_not_moved_twice():
    well, truth = simulated("centred")
    shifts = {"T1": 1.53 / 2, "T2": 1.0 / 2}
    moved = {
        name: np.interp(well.depth + by, well.depth, well.curve(name).values) for name, by in shifts.items()
    }
    settings = {"tool.times_centred": True, "tool.transmitter": "above"}
    assert error(process("centred", settings, with_values(well, **moved)), "DT_T1", truth["dt_near"]) < 1.5


OTHER_TOOLS = [
    Logging(),
    Logging(transmitter_above=False, eccentricity=0.04, seed=2),
    Logging(near_spacing=1.5, far_spacing=2.0, diameter=0.09, mud_velocity=1600, seed=3),
]
LONG_NOISY_TOOL = Logging(
    near_spacing=2.0, far_spacing=2.4, transmitter_above=False, timing_noise=0.6e-6, seed=4
)


@pytest.mark.parametrize("logging", [*OTHER_TOOLS, LONG_NOISY_TOOL])
def test_side_and_skips_are_found_for_other_tools(logging):
    truth = simulate(logging=logging)
    result = Pipeline().run(truth.well)
    side = result.outcome("tool").estimates["transmitter"].value
    assert side == ("above" if logging.transmitter_above else "below")
    flagged = result.si["SKIP"] == 1
    assert flagged[truth.skipped].mean() >= 0.98
    assert flagged[~truth.skipped].mean() <= 0.005


@pytest.mark.parametrize("logging", [*OTHER_TOOLS, LONG_NOISY_TOOL])
def test_other_tools_are_corrected_to_two_microseconds_beyond_their_noise(logging):
    truth = simulate(logging=logging)
    noise = np.sqrt(2) * logging.timing_noise / (logging.far_spacing - logging.near_spacing)
    assert error(Pipeline().run(truth.well), "DT_COR", truth.slowness * 1e6) < np.hypot(2, noise * 1e6)


def test_real_cased_logs_with_transit_times():
    well = read_well(shared("data/raw_sonic/RU_616_ULN.las"))
    assert Pipeline().run(well).outcome("tool").missing.ask == tuple(GEOMETRY)
    result = Pipeline().run(well, Recipe({"tool.near_spacing": 1.5, "tool.far_spacing": 2.1}))
    assert "base of 0.50 m" in warnings(result, "tool")
    assert np.nanmedian(result.derived["DT_COR"].values) == pytest.approx(187, rel=0.05)


def recorded_error(well, channel, truth):
    return np.sqrt(np.mean((well.curve(channel).values - truth)[30:-30] ** 2))


def skip_counts(result, skipped):
    """Found, present and false."""
    flagged = result.si["SKIP"] == 1
    return (flagged & skipped).sum(), skipped.sum(), (flagged & ~skipped).sum()


def test_the_manuals_errors_on_the_independent_wells():
    def figures(name):
        (well, truth), result = simulated(name), process(name)
        pairs = ("DT_COR", "dt_base"), ("DT_T1", "dt_near"), ("DT_T2", "dt_far")
        errors = [error(result, curve, truth[column]) for curve, column in pairs]
        return (
            recorded_error(well, "DT", truth["dt_base"]),
            *errors,
            *skip_counts(result, truth["skipped"] == 1),
        )

    *errors, _, present, false = figures("centred")
    assert present == 0
    pin("docs/accuracy.md", "centred | {} | {} | {} | {} | None present | {} |", *errors, false)
    off_centre = figures("decentralised")
    pin("docs/accuracy.md", "35 mm off centre | {} | {} | {} | {} | {} of {} | {} |", *off_centre)
    (well, truth), result = simulated("two_element"), process("two_element")
    pin(
        "docs/accuracy.md",
        "20 mm off centre | {} | Same as `DT_T1` | {} | | None present | {} |",
        recorded_error(well, "T1", truth["dt_near"]),
        error(result, "DT_T1", truth["dt_near"]),
        np.sum(result.si["SKIP"] == 1),
    )


@pytest.mark.parametrize(
    ("logging", "row"),
    [
        (OTHER_TOOLS[0], "(the demo) | Above | 0.3"),
        (OTHER_TOOLS[1], "1.0, 1.53 | Below | 0.3"),
        (OTHER_TOOLS[2], "1.5, 2.0 | Above | 0.3"),
        (LONG_NOISY_TOOL, "2.0, 2.4 | Below | 0.6"),
    ],
)
def test_the_manuals_errors_under_other_tools(logging, row):
    truth = simulate(logging=logging)
    result, slowness = Pipeline().run(truth.well), truth.slowness * 1e6
    errors = recorded_error(truth.well, "DT", slowness), error(result, "DT_COR", slowness)
    pin(
        "docs/accuracy.md", row + " | {} | {} | {} of {} | {} |", *errors, *skip_counts(result, truth.skipped)
    )
    noise = 1e6 * np.sqrt(2) * logging.timing_noise / (logging.far_spacing - logging.near_spacing)
    pin(
        "docs/accuracy.md",
        "and {} in the last" if logging is LONG_NOISY_TOOL else "accounts for {} µs/m",
        noise,
    )


ROUGH = json.loads((DATA / "simulated/rough/cases.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", ROUGH)
def test_each_rough_well_has_the_recorded_error_that_its_case_states(name):
    well, truth = simulated(f"rough/{name}")
    inner = (well.depth >= well.depth[0] + 6) & (well.depth <= well.depth[-1] - 6)
    apart = (well.curve("DT").values - truth["dt_base"])[inner]
    assert np.sqrt(np.mean(apart**2)) == pytest.approx(ROUGH[name]["recorded_error"], rel=0.02, abs=0.06)
