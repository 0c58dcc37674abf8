import ctypes
import sys

import pytest

from echolith.errors import EcholithError
from echolith.ui.system import check_qt, has_display


@pytest.fixture
def absent(monkeypatch):
    """A Linux machine with no display, which lacks the libraries put in this set."""
    libraries = set()

    def load(name):
        if name in libraries:
            raise OSError(f"{name}: cannot open shared object file")

    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(ctypes, "CDLL", load)
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    return libraries


@pytest.mark.parametrize("name", ["QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"])
def test_a_display_is_told_from_the_environment(absent, monkeypatch, name):
    monkeypatch.setenv(name, "")
    assert not has_display()
    monkeypatch.setenv(name, "something")
    assert has_display()


@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_windows_and_macos_need_nothing(absent, monkeypatch, platform):
    absent.add("libEGL.so.1")
    monkeypatch.setattr(sys, "platform", platform)
    check_qt(window=True)
    assert has_display()


def test_wayland_libraries_are_needed_unless_qt_can_fall_back_on_x11(absent, monkeypatch):
    absent.add("libwayland-cursor.so.0")
    monkeypatch.setenv("WAYLAND_DISPLAY", "wayland-0")
    with pytest.raises(EcholithError, match="libwayland-cursor0"):
        check_qt(window=True)
    monkeypatch.setenv("DISPLAY", ":0")
    check_qt(window=True)


def test_one_message_names_every_missing_package_once(absent):
    absent.update(["libEGL.so.1", "libglib-2.0.so.0", "libgthread-2.0.so.0"])
    with pytest.raises(EcholithError, match=r"libEGL.*install libegl1 libglib2.0-0\. .*libglvnd-egl glib2$"):
        check_qt(window=False)


@pytest.mark.parametrize(
    ("name", "value", "needed"),
    [
        ("DISPLAY", ":0", True),
        ("QT_QPA_PLATFORM", "xcb:nomitshm", True),
        ("QT_QPA_PLATFORM", "offscreen", False),
        ("QT_QPA_PLATFORM", "wayland;xcb", False),
        ("WAYLAND_DISPLAY", "wayland-0", False),
    ],
)
def test_xcb_libraries_are_needed_only_for_a_window_on_x11(absent, monkeypatch, name, value, needed):
    absent.add("libxcb-cursor.so.0")
    monkeypatch.setenv(name, value)
    check_qt(window=False)
    if needed:
        with pytest.raises(EcholithError, match=r"libxcb-cursor0.*xcb-util-cursor"):
            check_qt(window=True)
    else:
        check_qt(window=True)
