from dataclasses import replace

import numpy as np

from echolith.methods.lithology.rocks import rock_table
from echolith.physics.lithology.classifier import classify
from echolith.physics.lithology.evidence import Logs

NAMES = np.array(["unknown", *(rock.name for rock in rock_table().rocks)])
# µs/m, g/cm³, limestone neutron and API.
SALT, SHALE, SAND = (220, 2.04, -0.01, 10), (340, 2.35, 0.36, 95), (280, 2.3, 0.18, 30)


def logged(*beds, top=2500.0):
    slowness, density, neutron, gamma = np.vstack([np.tile(row, (4 * metres, 1)) for row, metres in beds]).T
    return Logs(top + np.arange(len(gamma)) / 4, slowness * 1e-6, density * 1e3, neutron, gamma)


def middle(logs):
    return NAMES[int(classify(logs, rock_table()).code[len(logs.depth) // 2])]


def test_a_thin_hard_streak_is_carbonate_and_a_thick_bed_of_the_same_readings_is_not():
    hard = (245, 2.5, 0.16, 50)
    assert middle(logged((SHALE, 20), (hard, 2), (SHALE, 20))) == "limestone"
    assert "sandstone" in middle(logged((SHALE, 20), (hard, 40), (SHALE, 20)))


def test_brine_bearing_salt_is_not_gas_sand_but_a_gas_sand_under_salt_is():
    light = (290, 2.12, 0.08, 35)
    assert middle(logged((SALT, 20), (light, 4), (SALT, 20))) == "halite"
    assert middle(logged((SALT, 20), (light, 4), (SAND, 20))) == "gas sandstone"


def test_chalk_that_drifts_through_the_slowness_of_salt_is_not_salt():
    depth = np.arange(2000, 2600, 0.25)
    chalk = Logs(depth, np.linspace(260e-6, 180e-6, len(depth)), gamma=np.full(len(depth), 12.0))
    assert middle(chalk) == "limestone"
    assert middle(replace(chalk, slowness=np.full(len(depth), 220e-6))) == "halite"


def test_mud_in_a_washout_is_not_coal():
    logs = logged(((400, 1.4, 0.55, 60), 10))
    assert middle(logs) == "coal"
    assert middle(replace(logs, bad_hole=np.ones(40))) != "coal"


def test_gamma_alone_names_no_limestone_just_below_the_seabed():
    depth = np.arange(2000, 2050, 0.25)
    quiet = Logs(depth, gamma=np.full(200, 4.0), gamma_index=np.zeros(200))
    assert middle(quiet) == "limestone"
    assert middle(replace(quiet, burial=depth - 2000)) == "unknown"
