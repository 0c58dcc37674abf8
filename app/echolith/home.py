"""The folder for the user's settings, aliases, layouts, logs and autosaves."""

import os
import sys
from pathlib import Path


def user_folder() -> Path:
    """`ECHOLITH_HOME` if set, else the platform's place for settings. It may not exist yet."""
    if chosen := os.environ.get("ECHOLITH_HOME"):
        # Windows has no shell that expands a ~.
        return Path(os.path.expanduser(chosen))
    platform: str = sys.platform
    if platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home()) / "Echolith"
    if platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "Echolith"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "echolith"
