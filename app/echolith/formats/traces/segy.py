"""One trace from or to a SEG-Y file."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from echolith import __version__
from echolith.arrays import Floats
from echolith.errors import InputError
from echolith.formats.atomic import atomic_write
from echolith.model.attachment import Attachment, Field
from echolith.model.report import Finding

SEGY_SUFFIXES = (".sgy", ".segy")
_HEADERS, _FORMAT = 3600, slice(3224, 3226)
_TRACE_HEADER = 240
_FORMATS = (1, 2, 3, 5, 6, 8, 9, 10, 11, 12, 16)
_IEEE, _MOST_SAMPLES = 5, 32767
_REVISION = slice(3500, 3502)


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    import segyio

    try:
        with path.open("rb") as raw:
            start = raw.read(_HEADERS)
        # Nothing else says which way round the bytes are, and segyio takes an unknown format for IBM's.
        order = next((o for o in ("big", "little") if int.from_bytes(start[_FORMAT], o) in _FORMATS), None)
        if len(start) < _HEADERS or order is None:
            raise InputError(path, "this is not a SEG-Y file: its header gives no known sample format")
        with (
            warnings.catch_warnings(action="error"),
            segyio.open(path, ignore_geometry=True, endian=order) as file,
        ):
            yield file
    except OSError as error:
        raise InputError(path, error.strerror or f"the SEG-Y file is damaged: {error}") from None
    except (RuntimeError, ValueError, IndexError, UserWarning) as cause:
        raise InputError(path, f"the SEG-Y file is cut short or damaged: {cause}") from None


def count_traces(path: Path) -> int:
    with _opened(path) as file:
        return int(file.tracecount)


def read_trace(path: Path | str, number: int | None = None) -> Attachment:
    """`number` counts from 1, and may be left out if the file has one trace."""
    from segyio import BinField, TraceField

    path, findings = Path(path), []
    with _opened(path) as file:
        number = int(file.tracecount == 1) if number is None else number
        if not 1 <= number <= file.tracecount:
            raise InputError(path, f"choose a trace from 1 to {file.tracecount}")
        header, amplitude = dict(file.header[number - 1]), np.array(file.trace[number - 1], dtype=np.float64)
        own, stated = header[TraceField.TRACE_SAMPLE_INTERVAL], file.bin[BinField.Interval]
    interval = own if own > 0 else stated
    if interval <= 0 or len(amplitude) < 4:
        raise InputError(path, "the trace has no sample interval, or fewer than four samples")
    if stated > 0 and stated != interval:
        findings.append(
            Finding(
                "warning",
                f"The file says {stated} µs a sample and the trace {own}; {own} is used.",
                code="segy.interval_mismatch",
                action="Check the trace's length in time, and correct the file's headers if it is wrong.",
            )
        )
    if not np.isfinite(amplitude).all():
        raise InputError(path, "the trace holds values that are not numbers; its sample format may be wrong")
    delay = _delay(
        path, header[TraceField.DelayRecordingTime], header[TraceField.ScalarTraceHeader], findings
    )
    time = delay + np.arange(len(amplitude), dtype=np.float64) * interval / 1e3
    fields = Field("TWT", "ms", time, "time"), Field(f"Trace {number}", "", amplitude, "amplitude")
    return Attachment("seismic", str(path.absolute()), fields, tuple(findings))


def _delay(path: Path, stated: int, scalar: int, findings: list[Finding]) -> float:
    """The first sample's time in ms. Before revision 1, the scalar's bytes were free for any use."""
    if not stated or scalar in (-1, 0, 1):
        return stated
    with path.open("rb") as raw:
        major, minor = raw.read(_HEADERS)[_REVISION]
    # Some programs write the revision as one 16-bit number, which puts it in the second byte.
    if (major or minor) in (1, 2):
        return stated * (scalar if scalar > 0 else -1 / scalar)
    findings.append(
        Finding(
            "warning",
            f"In revision 0, the {scalar} in bytes 215-216 does not scale the delay of {stated} ms.",
            code="segy.scalar_ignored",
            action="Check the trace's start time. If the scalar is meant, mark the file as revision 1.",
        )
    )
    return stated


@contextmanager
def _written_whole(path: Path | str, protect: Iterable[str | Path], samples: int) -> Iterator[Path]:
    """segyio names no cause for a failed write, and misses one that shows only on closing."""
    size = _HEADERS + _TRACE_HEADER + 4 * samples
    with atomic_write(path, protect) as temporary:
        # Python's own write finds out whether there is room, and says why not.
        temporary.write_bytes(bytes(size))
        yield temporary
        if temporary.stat().st_size < size:
            raise OSError("it was cut short; the disk may be full")


def write_trace(
    path: Path | str, time: Floats, amplitude: Floats, well: str, protect: Iterable[str | Path] = ()
) -> None:
    """Revision 1, with IEEE floats. `time` is in s, evenly sampled from zero."""
    import segyio
    from segyio import BinField, TraceField

    if len(time) > _MOST_SAMPLES:
        raise InputError(path, f"a trace holds {_MOST_SAMPLES:,} samples; use a longer sample interval")
    spec, interval = segyio.spec(), round(float(time[1]) * 1e6)
    spec.samples, spec.tracecount, spec.format = time * 1e3, 1, _IEEE
    name = "".join(letter if " " <= letter <= "~" else "?" for letter in well)[:70]
    lines = {
        1: f"Synthetic seismogram from Echolith {__version__}",
        2: f"Well {name}",
        3: "Two-way time from zero",
    }
    with _written_whole(path, protect, len(time)) as temporary, segyio.create(temporary, spec) as file:
        file.text[0] = segyio.tools.create_text_header(lines | {39: "SEG Y REV1", 40: "END TEXTUAL HEADER"})
        file.bin.update(
            {
                BinField.Interval: interval,
                BinField.IntervalOriginal: interval,
                # segyio counts every trace as an auxiliary one too.
                BinField.AuxTraces: 0,
                BinField.SEGYRevision: 1,
                # All traces have one length.
                BinField.TraceFlag: 1,
            }
        )
        file.header[0] = {
            TraceField.TRACE_SEQUENCE_LINE: 1,
            TraceField.TRACE_SEQUENCE_FILE: 1,
            TraceField.TraceIdentificationCode: 1,
            TraceField.TRACE_SAMPLE_COUNT: len(time),
            TraceField.TRACE_SAMPLE_INTERVAL: interval,
        }
        file.trace[0] = amplitude.astype(np.float32)
