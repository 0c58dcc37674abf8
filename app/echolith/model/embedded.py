"""Values of file parameters that don't depend on the file staying where, or as, it was."""

import hashlib
from pathlib import PureWindowsPath


class EmbeddedFile(str):
    """Reads as the path that the file came from, and carries its content. Both count in comparisons."""

    content: bytes
    digest: str

    def __new__(cls, path: str, content: bytes) -> "EmbeddedFile":
        file = super().__new__(cls, path)
        file.content = content
        file.digest = hashlib.sha256(content).hexdigest()
        return file

    def __reduce__(self) -> tuple[type, tuple[str, bytes]]:
        return EmbeddedFile, (str(self), self.content)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, EmbeddedFile) and (str(self), self.digest) == (str(other), other.digest)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.digest)

    @property
    def file_name(self) -> str:
        """A name for a copy that any system accepts, and that no other content has."""
        name = PureWindowsPath(self).name[-40:]
        plain = "".join(letter if letter.isalnum() or letter in "-_." else "_" for letter in name)
        return f"{self.digest[:12]}-{plain}"


class LostFile(str):
    """The path of a file that a project names and that was found nowhere."""
