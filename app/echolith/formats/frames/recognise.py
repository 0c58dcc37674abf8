"""Recognises the formats that hold frames, by content and then by suffix, and reads them."""

import re
from pathlib import Path

from echolith.errors import InputError
from echolith.formats.frames.binary import read_binary
from echolith.formats.frames.frame import Frame
from echolith.formats.frames.json_log import json_frames
from echolith.formats.options import MAX_FILE_BYTES, MAX_JSON_BYTES, Progress
from echolith.formats.text.decoding import read_text
from echolith.model.report import Finding

_SUFFIXES = {".dlis": "DLIS", ".dls": "DLIS", ".lis": "LIS", ".tif": "LIS", ".json": "JSON"}
_DLIS = re.compile(rb"(?s).{4,200}V1\.\d\dRECORD")
# After any tape marks: a record's length and attributes, then the type of a reel, tape or file header.
_LIS = re.compile(rb"(?s)(?:[\0\1]\0{3}.{8}){0,3}\0[\x3e-\xff].[\0\x40][\x80\x82\x84].[ -~]{6}")
_JSON = re.compile(rb'(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*(?:\[\s*)?\{\s*"')
_LAS = re.compile(rb"(?im)^(?:\xef\xbb\xbf)?[ \t]*~V")
_TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def framed_kind(path: Path) -> str | None:
    """Returns "DLIS", "LIS" or "JSON", or None for any other file.

    A file that can't be opened is left to the text reader, which names the cause.
    """
    try:
        if not path.is_file() or path.stat().st_size > MAX_FILE_BYTES:
            return None
        with path.open("rb") as file:
            head = file.read(4096)
    except (OSError, ValueError):
        return None
    if head.startswith(_TIFF):
        raise InputError(path, "this is a TIFF picture, not a digital log")
    if _DLIS.match(head):
        return "DLIS"
    if _LIS.match(head):
        return "LIS"
    if _JSON.match(head.replace(b"\0", b"")):
        return "JSON"
    return None if not head or _LAS.search(head) else _SUFFIXES.get(path.suffix.lower())


def read_frames(
    path: Path, kind: str, encoding: str | None, progress: Progress, findings: list[Finding]
) -> list[Frame]:
    if kind == "JSON":
        return json_frames(read_text(path, encoding, findings, MAX_JSON_BYTES), progress)
    return read_binary(path, kind, encoding, progress)
