"""Qt's writers fail in silence, so they write to memory, and what they gave is checked before it is saved."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImage

from echolith.errors import InputError
from echolith.formats.atomic import atomic_write
from echolith.formats.text.xml_text import xml_safe

_ENDINGS = {".pdf": b"%%EOF", ".svg": b"</svg>", ".png": b"IEND\xaeB`\x82"}


def blank_image(size: QSize) -> QImage:
    image = QImage(size, QImage.Format.Format_RGB32)
    if image.isNull():
        raise MemoryError
    return image


def save_picture(buffer: QBuffer, path: Path, protect: Iterable[str | Path]) -> None:
    data, suffix = bytes(buffer.data().data()), path.suffix.lower()
    if not data.rstrip().endswith(_ENDINGS[suffix]):
        raise InputError(path, "the picture could not be drawn whole; there may not be enough memory")
    if suffix == ".svg":
        data = xml_safe(data.decode(errors="replace")).encode()
    with atomic_write(path, protect) as temporary:
        temporary.write_bytes(data)
