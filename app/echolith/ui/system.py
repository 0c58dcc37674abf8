"""What Qt needs from the system, checked before Qt is imported: without it, Qt aborts the process."""

import ctypes
import os
import re
import sys

from echolith.bundled import bundled_table
from echolith.errors import EcholithError


def _is_self_contained() -> bool:
    return sys.platform in ("win32", "darwin")


def has_display() -> bool:
    """Whether a window can be opened. A platform chosen with QT_QPA_PLATFORM is taken on trust."""
    return _is_self_contained() or any(map(os.environ.get, ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY")))


def check_qt(window: bool) -> None:
    """Raises EcholithError, naming the packages to install, if a system library that Qt needs is missing."""
    if _is_self_contained():
        return
    table = bundled_table("qt_libraries")
    # Qt falls back on the next platform, so one that is whole is enough.
    choices = [table["gui"] | table.get(platform, {}) for platform in (_platforms() if window else [""])]
    needed = next((choice for choice in choices if not any(map(_is_missing, choice))), choices[0])
    if missing := [library for library in needed if _is_missing(library)]:
        debian, fedora = (
            " ".join(dict.fromkeys(needed[library][system] for library in missing))
            for system in ("debian", "fedora")
        )
        raise EcholithError(
            f"Qt needs {', '.join(missing)}, which this system lacks. "
            f"On Debian or Ubuntu: sudo apt install {debian}. On Fedora: sudo dnf install {fedora}"
        )


def _platforms() -> list[str]:
    """Those that Qt will try, from a list such as "xcb:option;wayland-egl" or from the displays."""
    chosen = os.environ.get("QT_QPA_PLATFORM", "").lower().split(";")
    if named := [re.split("[:-]", platform)[0] for platform in chosen if platform]:
        return named
    displays = {"wayland": "WAYLAND_DISPLAY", "xcb": "DISPLAY"}
    return [platform for platform, name in displays.items() if os.environ.get(name)] or ["xcb"]


def _is_missing(library: str) -> bool:
    # Qt loads the same libraries a moment later, so this adds almost no time.
    try:
        ctypes.CDLL(library)
    except OSError:
        return True
    return False
