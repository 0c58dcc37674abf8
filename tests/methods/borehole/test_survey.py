import numpy as np
import pytest
import wellpathpy
from numpy.testing import assert_allclose

from echolith.demo.well import demo_well
from echolith.formats import read_well
from echolith.formats.tables.attachments import read_attachment
from echolith.methods.borehole.survey import WellPath
from echolith.physics.borehole.trajectory import Trajectory
from processing import notes, processed, report, with_table
from shared_data import shared

DEMO = demo_well()[0]


def test_a_build_at_a_steady_rate_is_a_circle_and_then_runs_straight_on():
    radius = 500.0
    path = Trajectory(np.array([0, radius * np.pi / 2]), np.radians([0, 90]), np.radians([90, 90]))
    angle = np.linspace(0, np.pi / 2, 7)
    assert_allclose(
        path.positions(radius * angle),
        radius * np.column_stack([0 * angle, 1 - np.cos(angle), np.sin(angle)]),
        atol=1e-9,
    )
    assert_allclose(path.positions(path.depth[1:] + 100), [[0, 600, 500]], atol=1e-9)


def test_the_textbook_leg():
    """3,500 to 3,600 ft, from 15° towards 20° to 25° towards 45°."""
    path = Trajectory(np.array([3500.0, 3600]), np.radians([15, 25]), np.radians([20, 45]))
    assert_allclose(path.stations[1], [27.22, 19.45, 94.01], atol=0.006)


@pytest.mark.parametrize(
    ("log", "survey"),
    [
        ("Kennetcook-2_P-129.las", "P-129_deviation.csv"),
        ("Volve_15_9-19_A.las", "Volve_15_9-19_A_deviation.txt"),
    ],
)
def test_real_surveys_agree_with_wellpathpy(log, survey):
    table = read_attachment(shared(f"data/support/{survey}"), "survey", "m")
    result = processed(read_well(shared(f"data/wells/{log}")).with_attachment(table), survey__elevation=25)
    path = result.product(WellPath).trajectory
    theirs = wellpathpy.deviation(
        path.depth, np.degrees(path.inclination), np.degrees(path.azimuth) % 360
    ).minimum_curvature()
    assert_allclose(
        path.stations, np.column_stack([theirs.northing, theirs.easting, theirs.depth]), atol=1e-5
    )
    rows = np.flatnonzero(result.well.depth < path.depth[-1])[::500]
    assert_allclose(result.si["TVD"][rows], theirs.resample(result.well.depth[rows]).depth, atol=1e-3)
    assert_allclose(result.si["TVDSS"], result.si["TVD"] - 25)
    assert (
        f"Total offset {np.hypot(theirs.northing[-1], theirs.easting[-1]):.1f} m"
        in report(result, "Well path")[0]
    )


def test_without_a_survey_the_well_is_said_to_be_vertical_and_the_datum_is_named():
    result = processed(read_well(shared("data/wells/Kennetcook-2_P-129.las")))
    assert "assumed vertical" in notes(result, "survey")
    assert result.find("TVD").description == "Assumed vertical, below KB"
    assert_allclose(result.find("TVDSS").values, result.well.depth - 94.8)


def test_points_get_a_trend_and_are_compared_with_the_region():
    well = with_table(DEMO, "points", depth=("m", [650, 750, 750, 900]), TEMP=("degC", [29.5, 32, 33, 37]))
    well = with_table(well, "trend", depth=("m", [0, 1000]), TEMP=("degC", [8, 38]))
    result = processed(well, points__trend="linear")
    assert "TEMP = 10 +0.03·TVD" in notes(result, "points")
    assert_allclose([row[-1] for row in report(result, "Point data")[-1].rows], [2, 1.5, 2.5, 2], atol=1e-4)
    assert result.outcome("points").tracks[0].curves[0].draw == "points"
