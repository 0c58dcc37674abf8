import csv
import os
import re
import shutil
import subprocess
import sys
import time

import pytest

from echolith.batch.folder import run_batch
from echolith.batch.job import Plots, Settings
from echolith.cli.main import main
from echolith.formats import read_well
from echolith.model.display.layout import Layout
from echolith.model.display.plot import PlotOptions
from echolith.model.recipe import Recipe


@pytest.fixture
def wells(tmp_path, demo_las):
    (folder := tmp_path / "wells").mkdir()
    for name in "abc":
        shutil.copy(demo_las, folder / f"{name}.las")
    return folder


def batch(capsys, *arguments):
    status = main(["batch", *map(str, arguments)])
    return status, *capsys.readouterr()


def test_a_bad_file_is_named_and_finished_wells_are_not_redone(wells, tmp_path, capsys):
    (wells / "bad.las").write_text("nonsense")
    status, out, err = batch(capsys, wells, "-o", done := tmp_path / "out", "--plots", "png")
    assert (status, "3 processed, 0 already done, 1 failed" in out, "bad.las" in err) == (1, True, True)
    assert read_well(done / "b.las").curve("DT_COR")
    assert (done / "c.png").read_bytes().startswith(b"\x89PNG")
    summary = (done / "summary.csv").read_text(encoding="utf-8-sig")
    assert [row["status"] for row in csv.DictReader(summary.splitlines())] == [
        "done",
        "done",
        "failed",
        "done",
    ]
    assert "0 processed, 3 already" in batch(capsys, wells, "-o", done, "--plots", "png")[1]
    assert (done / "summary.csv").read_text(encoding="utf-8-sig") == summary
    (wells / "bad.las").unlink()
    with (wells / "a.las").open("a") as file:
        file.write("\n")
    (done / "b.las").unlink()
    assert batch(capsys, wells, "-o", done, "--plots", "png")[:2] == (
        0,
        f"2 processed, 1 already done, 0 failed; see {done / 'summary.csv'}\n",
    )
    assert "3 processed" in batch(capsys, wells, "-o", done, "--set", "porosity.matrix=156")[1]
    assert batch(capsys, wells, "-o", wells)[0] == 1


def test_a_killed_run_resumes_and_leaves_no_half_written_file(wells, tmp_path, capsys):
    for number in range(12):
        shutil.copy(wells / "a.las", wells / f"{number}.las")
    done = tmp_path / "out"
    with subprocess.Popen(
        [sys.executable, "-m", "echolith", "batch", wells, "-o", done, "--workers", "1"]
    ) as run:
        while run.poll() is None and len(list(done.glob(".echolith-batch/[!.]*.json"))) < 2:
            time.sleep(0.01)
        run.kill()
    time.sleep(0.6)
    status, out, _ = batch(capsys, wells, "-o", done)
    assert status == 0
    assert int(re.search(r"(\d+) already", out)[1]) >= 2
    assert len({path.stat().st_size for path in done.glob("[abc].las")}) == 1
    assert len([path for path in done.iterdir() if path.is_file()]) == 16


def test_a_worker_that_dies_is_blamed_on_its_file(wells, tmp_path):
    class Fatal:
        def __reduce__(self):
            return os._exit, (1,)

    (wells / "c.las").unlink()
    outcomes = run_batch(
        wells, tmp_path / "out", Settings(Recipe(), plots=Plots(".png", Layout(), PlotOptions(), Fatal()))
    )
    assert ["died" in outcome.cause for outcome in outcomes] == [True, True]


def test_a_cluster_writes_the_same_files(wells, tmp_path, capsys):
    from distributed import LocalCluster

    assert batch(capsys, wells, "-o", tmp_path / "here")[0] == 0
    with LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=tmp_path,
    ) as cluster:
        assert (
            batch(capsys, wells, "-o", tmp_path / "there", "--scheduler", cluster.scheduler_address)[0] == 0
        )
    for name in ("a.las", "c.las", "summary.csv"):
        assert (tmp_path / "here" / name).read_bytes() == (tmp_path / "there" / name).read_bytes()
