"""The simulated wells in tests/data, and the public data that lives beside the repository."""

import gzip
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest

DATA = Path(__file__).resolve().parent / "data"
SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared(relative):
    """The path of a shared file or folder. Skips the test where it is absent."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"../shared/{relative} is not here")
    return path


@cache
def _unpacked():
    return TemporaryDirectory(prefix="echolith-simulated-")


@cache
def simulated_las(name):
    """The path of a simulated well, such as "centred" or "rough/no_caliper", unpacked for this process."""
    path = Path(_unpacked().name) / f"{name}.las"
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(gzip.decompress((DATA / f"simulated/{name}.las.gz").read_bytes()))
    return path


@cache
def simulated(name):
    """A simulated well, and its true slownesses by column name."""
    from echolith.formats import read_well

    truth = np.genfromtxt(DATA / f"simulated/{name}.truth.csv.gz", delimiter=",", names=True)
    return read_well(simulated_las(name)), truth
