"""From a path to text: checks the file, and settles its encoding and line ends."""

import codecs
import re
import stat
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from echolith.errors import InputError
from echolith.formats.options import MAX_FILE_BYTES, MAX_LINE_BYTES
from echolith.formats.text.code_pages import likeliest_code_page
from echolith.formats.text.east_asian import MULTI_BYTE
from echolith.model.report import Finding

_BLOCK_BYTES = 1 << 17
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = (
    (rb"PK\x03\x04", "a zip archive or an xlsx workbook"),
    (rb"\xd0\xcf\x11\xe0", "an Excel or Word document"),
    (rb"\x1f\x8b", "a gzip archive"),
    (rb"%PDF", "a PDF document"),
    (rb"LASF", "a lidar point cloud"),
    (rb"(?s).{4,16}V1\.\d\dRECORD", "a DLIS file"),
)
_CONTROL_BYTES = bytes([*range(9), *range(14, 26), *range(27, 32)])


@dataclass(frozen=True)
class Text:
    """A file's bytes in an ASCII-compatible encoding, with LF line ends.

    It is decoded a block at a time, so that a large file is never in memory twice.
    """

    path: Path
    data: bytes
    encoding: str

    def decode(self, start: int = 0, end: int | None = None) -> str:
        return self.data[start:end].decode(self.encoding, "replace")

    def blocks(self, start: int, end: int, line: int) -> Iterator[tuple[int, list[str], int]]:
        """Yields the first line's number, the lines, and the offset reached."""
        while start < end:
            stop = self.data.find(b"\n", min(start + _BLOCK_BYTES, end - 1), end)
            stop = end if stop < 0 else stop
            if stop - start > MAX_LINE_BYTES + _BLOCK_BYTES:
                cause = f"the line is longer than the limit of {MAX_LINE_BYTES:,} characters"
                raise InputError(self.path, cause, line + self.data.count(b"\n", start, stop))
            lines = self.decode(start, stop).split("\n")
            yield line, lines, stop
            line, start = line + len(lines), stop + 1


def read_text(path: Path, encoding: str | None, findings: list[Finding], limit: int = MAX_FILE_BYTES) -> Text:
    data = _read_bytes(path, limit)
    for signature, kind in _SIGNATURES:
        if re.match(signature, data):
            raise InputError(path, f"this is {kind}, not a text file")
    encoding = encoding or _wide_encoding(data)
    if encoding:
        data = _as_utf8(path, data, encoding)
    marked = data.startswith(codecs.BOM_UTF8)
    data = data.removeprefix(codecs.BOM_UTF8)
    if data.endswith((b"\0", b"\x1a")) or b"\x1a" in data:
        data = data.rstrip(b"\0\x1a").replace(b"\x1a", b"")
    head = data[:8192]
    if len(head) - len(head.translate(None, _CONTROL_BYTES)) > max(len(head) // 50, 2):
        raise InputError(path, "this is a binary file, not a text file")
    if b"\r" in data:
        data = data.replace(b"\r", b"" if b"\r\n" in data else b"\n")
    if not data or data.isspace():
        raise InputError(path, "the file is empty")
    encoding = "utf-8" if encoding or marked else _narrow_encoding(data, findings)
    if encoding in MULTI_BYTE:
        # The second byte of a character may look like a bar or a tilde.
        return Text(path, data.decode(encoding, "replace").encode(), "utf-8")
    return Text(path, data, encoding)


def _read_bytes(path: Path, limit: int) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError(path, "this is a folder, not a file")
        if not stat.S_ISREG(status.st_mode):
            raise InputError(path, "this is not an ordinary file")
        if status.st_size > limit:
            raise InputError(path, f"the file is larger than the limit of {limit // 10**6:,} MB")
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(path, "the file does not exist") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(path, f"the file can't be read: {reason}") from error


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = data[0:2000:2], data[1:2000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.6 * len(high) and low.count(0) < 0.02 * len(low):
            return encoding
    return None


def _as_utf8(path: Path, data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode("utf-8")
    except LookupError:
        raise InputError(path, f"'{encoding}' is not a known text encoding") from None
    except UnicodeError:
        raise InputError(path, f"the file is not valid {encoding} text") from None


def _narrow_encoding(data: bytes, findings: list[Finding]) -> str:
    if data.isascii():
        return "utf-8"
    lines: set[bytes] = set()
    start = 0
    while start < len(data) and len(lines) < 2000:
        stop = data.find(b"\n", start + _BLOCK_BYTES) + 1 or len(data)
        if not (block := data[start:stop]).isascii():
            lines.update(line[:2000] for line in block.split(b"\n") if not line.isascii())
        start = stop
    sample = b"\n".join(sorted(lines))
    as_utf8 = sample.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd") - sample.count("\ufffd".encode())
    if not broken:
        return "utf-8"
    # Programs that cut a field at a byte count leave half a letter in otherwise sound UTF-8.
    if broken * 4 <= sum(not letter.isascii() for letter in as_utf8):
        findings.append(
            Finding(
                "warning",
                f"{broken} characters are not valid UTF-8, and are shown as �.",
                code="text.broken_characters",
                action="Set the encoding if names look wrong.",
            )
        )
        return "utf-8"
    encoding = likeliest_code_page(sample)
    message = f"The text is not UTF-8; it was read as {encoding}. Set the encoding if names look wrong."
    findings.append(Finding("info", message, code="text.encoding_guessed"))
    return encoding
