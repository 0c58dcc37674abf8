import importlib.util
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
spec = importlib.util.spec_from_file_location("launch", ROOT / "packaging/launch.py")
launch = importlib.util.module_from_spec(spec)
spec.loader.exec_module(launch)


class Machine:
    """Stands in for the programs that the launcher starts."""

    def __init__(self):
        self.commands, self.codes = [], {}

    def call(self, command, stdout=None, **_):
        name = command[command.index("-m") + 1] if "-m" in command else "check_qt"
        self.commands.append((name, command))
        if stdout:
            stdout.write(f"chatter from {name}\n".encode())
        if name == "venv" and name not in self.codes:
            python = launch.interpreter(Path(command[-1]))
            python.parent.mkdir(parents=True)
            python.touch()
            Path(command[-1], "lib/python3/site-packages/pip").mkdir(parents=True)
        return self.codes.get(name, 0)

    def launch(self, *arguments):
        self.commands.clear()
        return launch.main(list(arguments)), [name for name, _ in self.commands]


@pytest.fixture
def machine(tmp_path, monkeypatch):
    (tmp_path / "pyproject.toml").write_text("first")
    machine = Machine()
    monkeypatch.setattr(launch, "CHECKOUT", tmp_path)
    monkeypatch.setattr(subprocess, "call", machine.call)
    return machine


def test_it_installs_once_and_passes_on_arguments_and_exit_code(machine):
    assert machine.launch("--demo") == (0, ["venv", "pip", "echolith"])
    machine.codes["echolith"] = 2
    assert machine.launch("info", "my well.las") == (2, ["echolith"])
    assert machine.commands[0][1][-2:] == ["info", "my well.las"]


def test_the_first_run_says_nothing_but_its_progress(machine, capsys):
    machine.launch()
    said = capsys.readouterr()
    assert [line.split()[1] for line in said.err.splitlines()] == ["Creating", "Installing.", "Installed."]
    assert not said.out


def test_git_ignores_what_the_demo_writes_without_a_display(tmp_path):
    shutil.copy(ROOT / ".gitignore", tmp_path)
    subprocess.run(["git", "init", "-q"], cwd=tmp_path, check=True)
    environment = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and k != "QT_QPA_PLATFORM"}
    (tmp_path / "echolith_demo.las").touch()
    subprocess.run([sys.executable, "-m", "echolith", "--demo"], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "echolith_demo_2.png").exists()
    assert subprocess.check_output(["git", "status", "--porcelain"], cwd=tmp_path) == b"?? .gitignore\n"


def test_a_changed_project_is_installed_again(machine, tmp_path):
    machine.launch()
    (tmp_path / "pyproject.toml").write_text("second")
    assert machine.launch() == (0, ["pip", "echolith"])


def test_a_failed_install_is_reported_and_tried_again(machine, capsys):
    machine.launch()
    machine.codes["pip"] = 1
    assert machine.launch("test") == (1, ["pip"])
    assert "chatter from pip\necholith: The install failed" in capsys.readouterr().err
    machine.codes.clear()
    assert machine.launch() == (0, ["pip", "echolith"])


def test_an_environment_left_without_pip_gets_it(machine, tmp_path):
    python = launch.interpreter(tmp_path / ".venv")
    python.parent.mkdir(parents=True)
    python.touch()
    assert machine.launch() == (0, ["ensurepip", "pip", "echolith"])


def test_tests_get_their_extra_and_two_workers_even_on_one_core(machine, monkeypatch):
    monkeypatch.setattr(launch.os, "cpu_count", lambda: 1)
    machine.launch()
    assert machine.launch("test", "-k", "las") == (0, ["pip", "check_qt", "pytest"])
    assert machine.commands[0][1][-1].endswith("[test]")
    assert machine.commands[-1][1][-4:] == ["-n", "2", "-k", "las"]
    assert machine.launch() == (0, ["echolith"])


def test_a_missing_qt_library_stops_the_tests(machine):
    machine.codes["check_qt"] = 1
    assert machine.launch("test") == (1, ["venv", "pip", "check_qt"])


def test_an_old_python_is_told_so(machine, monkeypatch, capsys):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", (3, 9, 2))
        assert machine.launch() == (1, [])
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert f"Python {project['requires-python'].removeprefix('>=')} or later" in capsys.readouterr().err


def test_a_missing_venv_module_names_its_package(machine, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "ensurepip", None)
    assert machine.launch() == (1, [])
    assert "python3-venv" in capsys.readouterr().err


def test_windows_keeps_its_interpreter_elsewhere(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert launch.interpreter(Path("env")).parts == ("env", "Scripts", "python.exe")
