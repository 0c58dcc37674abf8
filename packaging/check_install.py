"""Installs Echolith by each route into a fresh environment, and uses it outside the checkout.

    python packaging/check_install.py [wheel] [sdist] [git] [frozen] [--well FILE]

`git` installs the last commit. `frozen` tries the folder that freeze.py has built.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from launch import CHECKOUT, INTERRUPTED, LaunchError, create, interpreter, say

ROUTES = ("wheel", "sdist", "git", "frozen")
SHARED_WELL = CHECKOUT.parent / "shared/data/wells/F03-02.las"
# With none of these, the demo writes files on Linux, and nothing is imported from the checkout.
UNSET = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "PYTHONPATH")
PIP = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile")
MOST_SECONDS = 600
SHOW_MANUAL = """
import re
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from echolith.ui.main_window import MainWindow
from echolith.ui.manual import Manual
application = QApplication(["echolith", "-platform", "offscreen"])
window = MainWindow()
window.show()
QTest.qWaitForWindowActive(window)
QTest.keyClick(window, Qt.Key.Key_F1)
manual, drawn = window.findChild(Manual), set()
for row in range(manual.contents.count()):
    manual.contents.setCurrentRow(row)
    for name in re.findall('<img src="([^"]+)"', manual.page.toHtml()):
        if manual.page.document().resource(QTextDocument.ResourceType.ImageResource, QUrl(name)).width():
            drawn.add(QUrl(name).fileName())
open("pictures.txt", "w").write(" ".join(sorted(drawn)))
"""


def call(folder: Path, *command: str | Path) -> None:
    words = [str(word) for word in command]
    environment = {name: value for name, value in os.environ.items() if name not in UNSET}
    environment["ECHOLITH_HOME"] = str(folder / "home")
    done = subprocess.run(words, cwd=folder, env=environment, capture_output=True, timeout=MOST_SECONDS)
    if done.returncode:
        output = (done.stdout + done.stderr).decode(errors="replace")
        raise LaunchError(f"{' '.join(words)} ended with status {done.returncode}:\n{output}")


def archives(scratch: Path) -> Path:
    """The folder of the source archive and the wheel. The wheel is built from the archive, testing both."""
    if not (scratch / "dist").exists():
        create(scratch / "builder")
        python = interpreter(scratch / "builder")
        call(scratch, python, *PIP, "build")
        call(scratch, python, "-m", "build", "--outdir", scratch / "dist", CHECKOUT)
    return scratch / "dist"


def install(route: str, scratch: Path) -> Path:
    """The program, installed under `scratch / route`."""
    home = scratch / route
    if route == "frozen":
        if not (CHECKOUT / "dist/echolith").is_dir():
            raise LaunchError("There is no frozen folder. Build it with: python packaging/freeze.py")
        return shutil.copytree(CHECKOUT / "dist/echolith", home, symlinks=True) / "echolith"
    if route == "git":
        source = f"git+{CHECKOUT.as_uri()}"
    else:
        source = str(next(archives(scratch).glob("*.whl" if route == "wheel" else "*.tar.gz")))
    create(home)
    call(scratch, interpreter(home), *PIP, source)
    return interpreter(home).with_name("echolith")


def expect(path: Path, content: bytes) -> None:
    if not path.is_file() or content not in path.read_bytes():
        raise LaunchError(f"{path.name} is missing, or lacks {content!r}")


def check_bundled(home: Path) -> None:
    """The manual and the resources have arrived whole."""
    package = next(home.glob("**/echolith/py.typed")).parent
    for pattern in ("resources/**/*.*", "docs/**/*.md", "docs/images/*"):
        for name in (path.relative_to(CHECKOUT) for path in CHECKOUT.glob(pattern)):
            if not (package / name).is_file():
                raise LaunchError(f"{name} is in the checkout but was not installed")


def use(program: Path, well: Path | None, folder: Path) -> None:
    folder.mkdir()
    # Windows and macOS always have a display, so the demo would wait in its window.
    if sys.platform == "linux":
        call(folder, program, "--demo")
        expect(folder / "echolith_demo.las", b"~A")
        expect(folder / "echolith_demo.png", b"\x89PNG")
    source = well or folder / "echolith_demo.las"
    call(folder, program, "process", source, "-o", "out.las")
    expect(folder / "out.las", b"Echolith")
    # These two import libraries that a plain run doesn't.
    call(folder, program, "process", source, "-o", "out.xlsx")
    expect(folder / "out.xlsx", b"xl/workbook.xml")
    call(folder, program, "process", source, "--set", "layers.enabled=true", "-o", "out.sgy")
    expect(folder / "out.sgy", b"\0")


def check_manual(python: Path, folder: Path) -> None:
    """F1 draws every picture."""
    call(folder, python, "-c", SHOW_MANUAL)
    names = sorted(path.name for path in CHECKOUT.glob("docs/images/*"))
    expect(folder / "pictures.txt", " ".join(names).encode())


def passes(route: str, well: Path | None, scratch: Path) -> bool:
    start = time.monotonic()
    try:
        program = install(route, scratch)
        check_bundled(scratch / route)
        use(program, well, scratch / f"{route}-work")
        # The frozen folder has no Python to ask.
        if route != "frozen":
            check_manual(interpreter(scratch / route), scratch / f"{route}-work")
    except (LaunchError, OSError, subprocess.TimeoutExpired) as error:
        say(f"{route}: {error}")
        return False
    subject = well.name if well else "the synthetic well only"
    print(f"{route}: passed on {subject} in {time.monotonic() - start:.0f} s", flush=True)
    return True


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("routes", nargs="*", metavar="ROUTE", help="default: wheel sdist git")
    parser.add_argument("--well", type=Path, help="a log with a sonic (default: F03-02, else the demo's)")
    options = parser.parse_args(arguments)
    if unknown := set(options.routes) - set(ROUTES):
        parser.error(f"{', '.join(sorted(unknown))}: the routes are {', '.join(ROUTES)}")
    if options.well and not options.well.is_file():
        parser.error(f"{options.well} is not a file")
    well = (options.well or SHARED_WELL).resolve()
    with tempfile.TemporaryDirectory(prefix="echolith-") as scratch:
        routes = dict.fromkeys(options.routes or ROUTES[:3])
        results = [passes(route, well if well.exists() else None, Path(scratch)) for route in routes]
    return 0 if all(results) else 1


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
