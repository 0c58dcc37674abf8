"""The mnemonics to which the user has given roles, remembered between sessions."""

import tomllib
from pathlib import Path

from echolith.errors import InputError
from echolith.formats.atomic import atomic_write
from echolith.home import user_folder
from echolith.model.report import Finding
from echolith.model.roles import all_roles, plain_mnemonic

_VERSION = 1


def user_aliases(findings: list[Finding] | None = None) -> dict[str, str]:
    """Roles by plain mnemonic. A damaged file gives none, and says so in `findings`."""
    try:
        return {name: role for name, role in _stored().items() if role in all_roles()}
    except InputError as error:
        if findings is not None:
            findings.append(
                Finding(
                    "warning",
                    f"Your curve aliases were not used. {error}.",
                    code="aliases.unreadable",
                    action="Correct or delete aliases.toml among your settings.",
                )
            )
        return {}


def remember_alias(mnemonic: str, role: str | None) -> None:
    """Gives this role to the mnemonic in every well opened from now on. None forgets it."""
    import tomlkit

    if role is not None and role not in all_roles():
        raise ValueError(f"'{role}' is not a role")
    aliases = {name: kept for name, kept in {**_stored(), plain_mnemonic(mnemonic): role}.items() if kept}
    try:
        user_folder().mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(user_folder(), f"the folder can't be made: {error.strerror}") from error
    with atomic_write(_path()) as temporary:
        temporary.write_text(tomlkit.dumps({"version": _VERSION, "aliases": aliases}), encoding="utf-8")


def _path() -> Path:
    return user_folder() / "aliases.toml"


def _stored() -> dict[str, str]:
    try:
        document = tomllib.loads(_path().read_text(encoding="utf-8-sig"))
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (OSError, ValueError) as error:
        raise InputError(_path(), f"the file can't be read: {error}") from error
    if document.get("version", _VERSION) != _VERSION:
        raise InputError(_path(), "the file is from another version of Echolith")
    aliases = document.get("aliases", {})
    if not isinstance(aliases, dict) or not all(isinstance(role, str) for role in aliases.values()):
        raise InputError(_path(), "[aliases] must give a role name for each mnemonic")
    return {plain_mnemonic(name): role for name, role in aliases.items()}
