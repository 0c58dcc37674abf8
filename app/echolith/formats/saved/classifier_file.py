"""A lithology model as a NumPy archive of numbers and JSON. Nothing in it can run."""

import json
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from echolith.errors import InputError
from echolith.formats.atomic import atomic_write
from echolith.formats.saved.records import from_record, to_record
from echolith.formats.saved.toml_file import check_version
from echolith.model.classifier import FEATURE_COUNT, NODE, Classifier
from echolith.model.lithology import Lithology

VERSION = 1
_MOST_BYTES = 200_000_000
_DAMAGE = (
    ValueError,
    KeyError,
    TypeError,
    EOFError,
    MemoryError,
    RecursionError,
    zipfile.BadZipFile,
    zlib.error,
)


def write_classifier(model: Classifier, path: Path | str, protect: Iterable[str | Path] = ()) -> None:
    index = {
        "format": "Echolith lithology model",
        "version": VERSION,
        "classes": to_record(model.classes),
        "baseline": model.baseline.tolist(),
        "starts": model.starts,
        "logs": model.logs,
        "summary": model.summary,
    }
    with atomic_write(path, protect) as temporary, temporary.open("wb") as file:
        np.savez_compressed(
            file, index=np.frombuffer(json.dumps(index).encode(), np.uint8), nodes=model.nodes
        )


def _is_tree(nodes: NDArray[np.void]) -> bool:
    """Every node but the first is the child of exactly one earlier node."""
    parents = np.flatnonzero(nodes["left"])
    children = np.array([nodes["left"][parents], nodes["right"][parents]])
    return bool((children > parents).all()) and sorted([0, *children.ravel()]) == list(range(len(nodes)))


def _check(model: Classifier) -> None:
    nodes = model.nodes
    if nodes.dtype != NODE or nodes.ndim != 1 or not all(map(_is_tree, model.trees)):
        raise ValueError("its trees are malformed")
    if not 0 <= nodes["feature"].min() <= nodes["feature"].max() < FEATURE_COUNT:
        raise ValueError("it uses unknown features")
    if model.baseline.shape != (len(model.classes),) or len(model.classes) < 2:
        raise ValueError("its classes and their scores differ in number")
    if not (np.abs(np.append(model.baseline, nodes["value"])) < 1e9).all():
        raise ValueError("its scores are not all numbers")


def read_classifier(path: Path | str) -> Classifier:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > _MOST_BYTES:
                raise ValueError("it is too large")
        with np.load(path, allow_pickle=False) as arrays:
            index = dict(json.loads(arrays["index"].tobytes()))
            check_version(path, index.get("version"), VERSION, "model")
            model = Classifier(
                tuple(from_record(Lithology, record) for record in index["classes"]),
                np.array(index["baseline"], dtype=np.float64),
                arrays["nodes"],
                tuple(map(int, index["starts"])),
                tuple(map(str, index["logs"])),
                str(index["summary"]),
            )
        _check(model)
    except OSError as error:
        raise InputError(path, error.strerror or str(error)) from None
    except _DAMAGE as cause:
        raise InputError(
            path, f"this is not an Echolith lithology model, or it is damaged: {cause}"
        ) from None
    return model
