"""Runs the examples on the manual's task pages, for the tests and the screenshots."""

import re
import shlex
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

from echolith.cli.main import main

TASKS = Path(__file__).parents[1] / "tasks"


def blocks(page: str, language: str) -> list[str]:
    text = (TASKS / f"{page}.md").read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def run_commands(page: str, folder: Path) -> None:
    for line in "".join(blocks(page, "sh")).replace("\\\n", "").splitlines():
        program, *words = shlex.split(line)
        with chdir(folder):
            if program != "echolith" or main(words):
                raise RuntimeError(f"{page}: {line} failed")


def run_python(script: str, folder: Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, "-c", script], cwd=folder, capture_output=True, text=True)


def prepare_files(parent: Path) -> Path:
    """The folder of example files, with the recipe that the reader is told to save."""
    run_commands("first-well", parent)
    folder = parent / "echolith-examples"
    (folder / "recipe.toml").write_text(blocks("pay", "toml")[0], encoding="utf-8")
    return folder
