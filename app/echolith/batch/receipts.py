"""Which files a batch wrote, and from what. It replaces no others unless it is told to."""

import hashlib
import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from echolith import __version__
from echolith.bundled import RESOURCES
from echolith.errors import InputError
from echolith.formats.atomic import atomic_write
from echolith.formats.saved.aliases import user_aliases
from echolith.model.report import Finding

RECEIPTS = ".echolith-batch"


def digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(path, error.strerror or str(error)) from None


def digests(paths: Iterable[Path]) -> list[str]:
    """Empty for a file that isn't there."""
    return [digest(path) if path.is_file() else "" for path in paths]


def digest_of(facts: object) -> str:
    return hashlib.sha256(json.dumps(facts, sort_keys=True, default=str).encode()).hexdigest()


@cache
def _program() -> str:
    """An installation from git changes its code and keeps its version."""
    return digest_of(digests(sorted([*Path(__file__).parents[1].rglob("*.py"), *RESOURCES.rglob("*.toml")])))


def installation() -> str:
    """What this machine adds to a result. A cluster's worker has its own."""
    findings: list[Finding] = []
    aliases = user_aliases(findings)
    return digest_of([__version__, _program(), aliases, [finding.code for finding in findings]])


@dataclass(frozen=True)
class Receipt:
    """It is saved before its files take their places, so a kill leaves none unaccounted for.

    `outputs` are the digests of what was made from `key`, and `earlier` those of older files still there.
    `reservoir` is the well's summary by zone, from which the field's is made.
    """

    key: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    figures: list[Any] = field(default_factory=list)
    earlier: list[str] = field(default_factory=list)
    reservoir: list[Any] = field(default_factory=list)

    @classmethod
    def read(cls, path: Path) -> "Receipt":
        """One that is missing or damaged vouches for nothing."""
        with suppress(OSError, ValueError, TypeError):
            return cls(**{name: list(value) for name, value in dict(json.loads(path.read_bytes())).items()})
        return cls()

    def save(self, path: Path) -> None:
        with atomic_write(path) as temporary:
            temporary.write_text(json.dumps(asdict(self)), encoding="utf-8")

    def ours(self, paths: Iterable[Path]) -> list[str]:
        """The digests of those files that are as a batch wrote them."""
        return [found for found in digests(paths) if found and found in (*self.outputs, *self.earlier)]

    def remove_if_ours(self, path: Path) -> None:
        if self.ours([path]):
            path.unlink()

    def check_replaceable(self, paths: Iterable[Path]) -> None:
        for path in paths:
            if path.is_file() and not self.ours([path]):
                raise InputError(
                    path,
                    "no batch wrote this file, or it has been changed since, so it is kept; "
                    "move it, or replace it with --overwrite (in the window, Replace other files)",
                )
