"""Small LIS 79 and RP66 files, written byte by byte."""

import math
import struct

import numpy as np


def lis_float(value):
    if value == 0:
        return b"\x40\0\0\0"
    fraction, exponent = math.frexp(abs(value))
    bits = round(fraction * 2**23)
    word = (exponent + 128) << 23 | bits if value > 0 else 1 << 31 | (127 - exponent) << 23 | 2**23 - bits
    return struct.pack(">I", word)


def lis_record(kind, body):
    return struct.pack(">HHBB", len(body) + 6, 0, kind, 0) + body


def lis_file(top=12000, rows=8, well=b"Test 1", step=(60, b".1IN")):
    """An upward log with one depth for each record of four rows: DT, a fast MSFL and a waveform."""

    def component(kind, name, value):
        return struct.pack(">BBBB4s4s", kind, 65, len(value), 0, name, b"    ") + value

    def channel(name, unit, size, samples, code):
        return struct.pack(">4s6s8s4s4xHH3xBB5x", name, b" " * 6, b" " * 8, unit, 1, size, samples, code)

    entries = [(4, 66, b"\1"), (8, 68, lis_float(step[0])), (9, 65, step[1]), (12, 68, lis_float(-999.25))]
    entries += [(13, 66, b"\1"), (14, 65, b".1IN"), (15, 66, b"\x49"), (0, 66, b"\0")]
    layout = b"".join(bytes([kind, len(value), code]) + value for kind, code, value in entries)
    layout += channel(b"DT  ", b"US/F", 4, 1, 68) + channel(b"MSFL", b"OHMM", 6, 3, 79)
    layout += channel(b"WF1 ", b"    ", 8, 1, 79)
    table = component(73, b"TYPE", b"CONS") + component(0, b"MNEM", b"WN  ") + component(69, b"VALU", well)
    label = b"TEST  .001".ljust(56)
    data = lis_record(128, label) + lis_record(34, table) + lis_record(64, layout)
    for first in range(0, rows, 4):
        body = struct.pack(">i", top + 60 * (rows - 1 - first))
        for row in range(first, first + 4):
            body += lis_float(-999.25 if row == 1 else 80 + row)
            body += struct.pack(">7h", 3 * row + 1, 3 * row + 2, 3 * row + 3, row, -999, 0, 5)
        data += lis_record(0, body)
    return data + lis_record(129, label)


def tape_image(data):
    """Wraps each LIS record in tape marks."""
    image, previous, at = b"", 0, 0
    while at < len(data):
        size = int.from_bytes(data[at : at + 2])
        mark, previous = struct.pack("<III", 0, previous, len(image) + 12 + size), len(image)
        image, at = image + mark + data[at : at + size], at + size
    return image + struct.pack("<III", 1, previous, len(image) + 12)


def _ident(text):
    text = text if isinstance(text, bytes) else text.encode()
    return bytes([len(text)]) + text


def _name(text):
    return b"\1\0" + _ident(text)


def _attribute(code, values, unit=""):
    pack = {
        2: lambda v: struct.pack(">f", v),
        15: lambda v: bytes([v]),
        16: lambda v: struct.pack(">H", v),
        23: _name,
    }.get(code, _ident)
    return bytes([0x2F, len(values), code]) + _ident(unit) + b"".join(map(pack, values))


def _record(kind, body, explicit=True):
    pad = max(12 - len(body), len(body) % 2)
    body += bytes([pad]) * pad
    segment = struct.pack(">HBB", len(body) + 4, 0x80 * explicit | bool(pad), kind) + body
    return struct.pack(">HBB", len(segment) + 4, 255, 1) + segment


def _set(kind, name, labels, objects):
    body = b"\xf0" + _ident(name) + b"".join(b"\x30" + _ident(label) for label in labels)
    for key, attributes in objects.items():
        body += b"\x70" + _name(key) + b"".join(_attribute(*cell) if cell else b"\0" for cell in attributes)
    return _record(kind, body)


def dlis_file(*logical_files, well="Test 1", index_type=None, bit=(8.5, "in"), spacing=(10, "us")):
    """Each logical file maps frame names to {channel: (unit, values)}, with the index first."""
    data = b"   1V1.00RECORD 8192".ljust(80)
    for frames in logical_files:
        data += _set(0, "FILE-HEADER", ["ID"], {"0": [(20, ["test"])]})
        data += _set(1, "ORIGIN", ["WELL-NAME"], {"0": [(20, [well])]})
        data += _set(
            5, "PARAMETER", ["VALUES"], {"BS": [(2, [bit[0]], bit[1])], "EKB": [(2, [-50000], "ft")]}
        )
        axes = {
            "T": [(2, [0.25], "ms"), (2, [spacing[0]], spacing[1])],
            "Z": [(2, [10], "ft"), (2, [6], "in")],
        }
        data += _set(2, "AXIS", ["COORDINATES", "SPACING"], axes)
        for frame, channels in frames.items():
            objects = {
                name: [
                    (15, [2]),
                    (19, [unit]),
                    (16, list(np.shape(v[0])[::-1]) or [1]),
                    (23, ["T", "Z"][: np.ndim(v) - 1]) if np.ndim(v) > 1 else None,
                ]
                for name, (unit, v) in channels.items()
            }
            data += _set(3, "CHANNEL", ["REPRESENTATION-CODE", "UNITS", "DIMENSION", "AXIS"], objects)
            kind = index_type or ("TIME" if "TIME" in channels else "BOREHOLE-DEPTH")
            data += _set(
                4, "FRAME", ["CHANNELS", "INDEX-TYPE"], {frame: [(23, list(channels)), (19, [kind])]}
            )
            for number, row in enumerate(
                np.column_stack([np.reshape(v, (len(v), -1)) for _, v in channels.values()]), 1
            ):
                data += _record(0, _name(frame) + bytes([number]) + row.astype(">f4").tobytes(), False)
    return data


def two_frame_dlis(folder):
    frames = {
        "A": {"DEPT": ("m", [100, 101, 102]), "DT": ("us/ft", [80, 81, 82]), "CALI": ("in", [9, 9, 9])},
        "B": {"DEPT": ("m", [100, 100.5, 101]), "GR": ("gAPI", [50, 60, 70])},
    }
    (path := folder / "two.dlis").write_bytes(dlis_file(frames))
    return path
