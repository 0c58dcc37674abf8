import json
import os
import subprocess
import sys

import lasio
import numpy as np
import pytest

from echolith.cli.main import main
from shared_data import shared


def run(*words):
    return main([str(word) for word in words])


def without_display(*words, cwd=None):
    hidden = ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    command = [sys.executable, "-m", "echolith", *words]
    return subprocess.run(command, env=environment, cwd=cwd, capture_output=True, text=True, timeout=100)


def test_info_as_json_and_as_text(demo_las, capsys):
    assert run("info", demo_las, "--json") == 0
    facts = json.loads(capsys.readouterr().out)
    assert "synthetic" in facts["well"]
    assert {"name": "DT", "unit": "us/m", "role": "sonic"}.items() <= facts["curves"][0].items()
    assert all(set(finding) == {"severity", "line", "message"} for finding in facts["report"])
    assert run("info", demo_las) == 0
    assert "near_time" in capsys.readouterr().out


def test_texas_porosity_is_the_contractors(tmp_path):
    settings = "--set", "porosity.matrix=47.6us/ft", "--set", "porosity.fluid=189us/ft"
    assert (
        run("process", shared("data/wells/Texas_University_6-17.las"), "-o", tmp_path / "o.las", *settings)
        == 0
    )
    las = lasio.read(tmp_path / "o.las")
    # The contractor used the sonic as recorded, skips and all.
    logged = np.isfinite(las["SPHI"] + las["DT"]) & (las["SKIP"] == 0)
    assert np.nanmean(las["SKIP"]) < 0.005
    np.testing.assert_allclose(las["PHIS"][logged], las["SPHI"][logged], atol=0.001)


def test_set_wins_over_the_recipe_and_zones_follow_the_tops(demo_las, tmp_path):
    recipe, tops, out = tmp_path / "r.toml", tmp_path / "tops.csv", tmp_path / "o.las"
    recipe.write_text('[porosity]\nmatrix = 150\nfluid = "600us/m"\n[zones.Deep.porosity]\nmatrix = 220\n')
    tops.write_text("name,depth [m]\nDeep,800\n")
    assert (
        run(
            "process", demo_las, "-o", out, "--recipe", recipe, "--set", "porosity.matrix=180", "--tops", tops
        )
        == 0
    )
    las = lasio.read(out)
    matrix = np.where(las.index < 800, 180, 220)
    np.testing.assert_allclose(las["PHIS"], (las["DT_COR"] - matrix) / (600 - matrix), atol=1e-5)


def test_units_and_the_name_of_a_displaced_input(demo_las, tmp_path):
    first, second = tmp_path / "first.las", tmp_path / "second.csv"
    assert run("process", demo_las, "-o", first, "--units", "imperial") == 0
    assert run("process", first, "-o", second, "--units", "metric") == 0
    headings = second.read_text(encoding="utf-8-sig").splitlines()[0].split(",")
    assert {"DEPTH [m]", "DT_COR [us/m]", "DT_COR_IN [us/m]", "CALI [mm]", "VP [m/s]", "LITH_NAME"} <= set(
        headings
    )
    np.testing.assert_allclose(lasio.read(first)["DT"], lasio.read(demo_las)["DT"] * 0.3048, rtol=1e-5)


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        ("process absent.las -o o.las", 1, "absent.las"),
        ("process {} -o {}", 1, "never replaced"),
        ("process {} -o nowhere/o.las", 1, "does not exist"),
        ("process {} -o o.las --recipe bad.toml", 1, "bad.toml"),
        ("process {} -o o.las --top 5000", 1, "no samples"),
        ("process {} -o o.doc", 2, "must end in"),
        ("process {}", 2, "required"),
        ("process {} -o o.las --set porosity.matrx=1", 2, "did you mean porosity.matrix"),
        ("process {} -o o.las --set porosity.matrix=70mm", 2, "porosity.matrix"),
        ("process {} -o o.las --curves NOPE", 2, "NOPE"),
        ("plot {} -o o.png --scale big", 2, "not a scale"),
        ("plot {} -o o.png --top 900 --base 800", 1, "below its top"),
    ],
)
def test_an_error_is_one_line_and_a_status(
    words, status, cause, demo_las, tmp_path, monkeypatch, capsys, qapp
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.toml").write_text("[porosity]\nmatrix = 'granite'")
    assert run(*(word.format(demo_las) for word in words.split())) == status
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert [path.name for path in tmp_path.iterdir()] == ["bad.toml"]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_the_demo_is_written_and_the_window_says_so(tmp_path):
    (tmp_path / "echolith_demo.las").write_text("mine")
    demo = without_display("--demo", cwd=tmp_path)
    assert (demo.returncode, "no display" in demo.stderr) == (0, True)
    assert (tmp_path / "echolith_demo.las").read_text() == "mine"
    assert "DT_COR" in lasio.read(tmp_path / "echolith_demo_2.las").keys()  # noqa: SIM118
    assert (tmp_path / "echolith_demo_2.png").read_bytes().startswith(b"\x89PNG")
    window = without_display()
    assert (window.returncode, "no display" in window.stderr) == (1, True)
