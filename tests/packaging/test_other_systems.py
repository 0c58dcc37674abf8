import pkgutil
import sys
import tomllib
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest
from PySide6.QtWidgets import QMessageBox

from echolith import home
from echolith.ui import application

PROJECT = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))["project"]


@pytest.mark.parametrize(("argument", "status"), [("--demo", 0), ("--version", 0), ("--nonsense", 2)])
def test_the_gui_script_needs_no_console(qapp, monkeypatch, argument, status):
    shown = []
    monkeypatch.setattr(application, "run_window", lambda *_, **__: 0)
    monkeypatch.setattr(QMessageBox, "exec", lambda box: shown.append(box.text()))
    start = pkgutil.resolve_name(PROJECT["gui-scripts"]["echolith-gui"])
    with monkeypatch.context() as patch:
        for name, value in {"stdout": None, "stderr": None, "argv": ["echolith-gui", argument]}.items():
            patch.setattr(sys, name, value)
        assert start() == status
    assert [argument in text for text in shown] == ([True] if status else [])


@pytest.mark.parametrize(
    ("platform", "variables", "expected"),
    [
        ("win32", {"APPDATA": r"C:\Users\Ł b\AppData\Roaming"}, r"C:\Users\Ł b\AppData\Roaming\Echolith"),
        ("win32", {"APPDATA": r"\\server\profiles\a"}, r"\\server\profiles\a\Echolith"),
        ("win32", {}, "/user/Echolith"),
        ("win32", {"ECHOLITH_HOME": "~/logs"}, "/user/logs"),
        ("darwin", {"XDG_CONFIG_HOME": "/other"}, "/user/Library/Application Support/Echolith"),
        ("linux", {}, "/user/.config/echolith"),
    ],
)
def test_each_system_has_its_own_place_for_settings(monkeypatch, platform, variables, expected):
    monkeypatch.setattr(home, "sys", SimpleNamespace(platform=platform))
    for name in ("ECHOLITH_HOME", "APPDATA", "XDG_CONFIG_HOME"):
        monkeypatch.delenv(name, raising=False)
    for name, value in {"HOME": "/user", **variables}.items():
        monkeypatch.setenv(name, value)
    assert PureWindowsPath(str(home.user_folder())) == PureWindowsPath(expected)
