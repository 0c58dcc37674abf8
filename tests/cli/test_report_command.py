"""Reports, projects and findings from the command line."""

import csv
import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from echolith import api
from echolith.cli.findings import line_of, record_of
from echolith.cli.main import main
from echolith.demo.well import demo_well
from echolith.formats.saved.layout_file import default_layout
from echolith.formats.saved.project_file import write_project
from echolith.model.project import Project, WellState
from echolith.model.recipe import Recipe
from echolith.model.report import Finding
from echolith.model.unit_system import UnitSystem
from echolith.pipeline.catalogue import all_specs, spec_of


def run(*words):
    return main([str(word) for word in words])


@pytest.fixture
def project(tmp_path):
    first = WellState(*demo_well())
    second = WellState(
        replace(first.well, name="B-2"), Recipe({"porosity.matrix": "140us/m"}), first.horizons
    )
    write_project(Project((first, second), default_layout()), path := tmp_path / "two.echolith")
    return path


def test_list_needs_nothing_else(capsys):
    assert run("report", "--list") == 0
    assert capsys.readouterr().out.splitlines() == api.report_names()


def test_a_project_s_well_is_processed_and_plotted_with_its_recipe(project, tmp_path, capsys, qapp):
    assert run("process", project, "-o", tmp_path / "out.csv") == 2
    assert "--well" in capsys.readouterr().err
    assert run("process", project, "--well", "B-2", "-o", tmp_path / "out.csv") == 0
    api.process(api.open_project(project)[1]).save(tmp_path / "api.csv")
    assert (tmp_path / "out.csv").read_bytes() == (tmp_path / "api.csv").read_bytes()
    assert run("plot", project, "--well", "B-2", "-o", tmp_path / "out.pdf") == 0
    assert "B-2" in PdfReader(tmp_path / "out.pdf").pages[0].extract_text()


def test_a_field_report_has_every_well(project, demo_las, tmp_path):
    assert run("report", project, "--name", "field-table", "-o", tmp_path / "field.xlsx") == 0
    names = {row[1] for row in list(load_workbook(tmp_path / "field.xlsx")["By well"].values)[1:]}
    assert names == {demo_well()[0].name, "B-2"}
    (other := tmp_path / "other.las").write_bytes(demo_las.read_bytes())
    (tops := tmp_path / "tops.csv").write_text(
        f"well,name,depth [m]\n{demo_well()[0].name},Salt,840\n", "utf-8"
    )
    words = ["--tops", tops, "--name", "Field table", "-o", tmp_path / "field.csv"]
    assert run("report", demo_las, other, *words) == 0
    assert list(csv.reader((tmp_path / "field.csv").read_text("utf-8").splitlines()))[1][:2] == ["Salt", "2"]


def test_a_report_is_drawn_without_a_display(demo_las, tmp_path):
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    words = ["report", demo_las, "--name", "Porosity comparison", "-o", tmp_path / "out.pdf"]
    subprocess.run([sys.executable, "-m", "echolith", *words], env=bare, check=True)
    assert "PHIS" in PdfReader(tmp_path / "out.pdf").pages[0].extract_text()


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        (["--name", "Nothing"], 2, "Zone table"),
        (["--name", "Drift"], 1, "needs"),
        (["--name", "Why this class"], 2, "--depth"),
        (["--name", "Why this class", "--depth", "9999"], 1, "outside the log"),
        (["--name", "Histogram", "--curves", "NONE"], 2, "no curve NONE"),
        (["--name", "Curve table", "--table", "None"], 2, "no table"),
        (["--name", "Zone table", "--well", "A"], 2, "no project"),
    ],
)
def test_a_report_that_can_t_be_made_is_one_line(demo_las, tmp_path, capsys, words, status, cause):
    assert run("report", demo_las, *words, "-o", tmp_path / "out.csv") == status
    [line] = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not (tmp_path / "out.csv").exists()


def test_findings_are_those_of_the_api(demo_las, tmp_path):
    assert run("process", demo_las, "-o", tmp_path / "out.las", "--findings", tmp_path / "out.json") == 0
    written = [(one["code"], one["message"]) for one in json.loads((tmp_path / "out.json").read_text())]
    assert written
    assert written == [(one.code, one.message) for one in api.process(api.open_well(demo_las)).findings]


def test_a_warning_says_where_and_what_to_do():
    places = ((304.8, 609.6), (762.0, 762.0), (914.4, 1219.2), (1300.0, 1400.0))
    finding = Finding("warning", "It is cased", code="a.b", intervals=places, action="Set the shoe.")
    feet = UnitSystem(depth="ft")
    assert line_of(finding, feet) == (
        "warning: It is cased. At 1000.0 to 2000.0, 2500.0, 3000.0 to 4000.0 ft and 1 more. Set the shoe."
    )
    assert record_of("a.las", finding, feet)["depths"][:2] == [[1000, 2000], [2500, 2500]]


def test_batch_warns_of_a_setting_for_one_well(demo_las, tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(all_specs(), "porosity.fluid", replace(spec_of("porosity.fluid"), of_one_well=True))
    (folder := tmp_path / "wells").mkdir()
    shutil.copy(demo_las, folder)
    assert run("batch", folder, "-o", tmp_path / "out", "--set", "porosity.fluid=600us/m") == 0
    assert "warning: every well was given porosity.fluid" in capsys.readouterr().err
