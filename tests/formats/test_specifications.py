"""What the standards of LAS 3.0, DLIS and SEG-Y say about nulls, formats, indexes, units and headers."""

import struct
from unittest.mock import Mock

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from binary_samples import dlis_file
from echolith.errors import InputError
from echolith.formats import ReadOptions, read_well, write_export
from echolith.formats.traces.segy import read_trace, write_trace
from echolith.methods.waveforms.channels import _channels
from echolith.model.export import Export
from echolith.model.units import convert
from echolith.pipeline.step import Missing


def las3(folder, curves, rows, null="-999.25"):
    head = f"~Version\nVERS. 3.0 :\nWRAP. NO :\nDLM. COMMA :\n~Well\nNULL. {null} :\n~Log_Definition\n"
    lines = ["DEPT.M : Depth {F}", *curves, "~Log_Data | Log_Definition", *rows]
    (path := folder / "well.las").write_text(head + "\n".join(lines) + "\n")
    return read_well(path)


def dlis(folder, channels, options=None, **details):
    (path := folder / "well.dlis").write_bytes(dlis_file({"A": channels}, **details))
    return read_well(path, options)


def test_a_waveform_may_swing_to_a_customary_null(tmp_path):
    curves = ["GR.GAPI : {F}", *(f"WF[{n}]. : {{AF}}" for n in (1, 2, 3))]
    well = las3(tmp_path, curves, ["1,50,-32768,-999,9999", "2,-999,4,-999.25,6", "3,52,-999,-999,-999"])
    assert_array_equal(well.arrays[0].values, [[-32768, -999, 9999], [4, np.nan, 6], [np.nan] * 3])
    assert_array_equal(well.curve("GR").values, [50, np.nan, 52])


def test_an_array_without_a_declared_null(tmp_path):
    curves = ["GR.GAPI :", "W[1]. :", "W[2]. :", "W[3]. :"]
    well = las3(tmp_path, curves, ["1,50,-32768,2,3", "2,51,4,-999.25,6"], null="")
    assert_array_equal(well.arrays[0].values, [[-32768, 2, 3], [4, np.nan, 6]])


@pytest.mark.parametrize(
    ("formats", "start", "interval"),
    [
        (("A:0ms", "A:5ms", "A:10ms"), 0, 5e-3),
        (("AF10.4;200us", "AF10.4;210us", "AF10.4;0.22 ms"), 200e-6, 10e-6),
        (("AF;3ft;0us", "AF;3ft;4us", "AF;3ft;8us"), 0, 4e-6),
        (("A:5ms",) * 3, 0, 5e-3),
        (("AF;1ms", "AF;2ms", "AF;4ms"), 0, None),
        (("AF;0", "AF;90", "AF;180"), 0, None),
    ],
)
def test_spacings_time_an_array(tmp_path, formats, start, interval):
    curves = [f"WF[{n}]. : Wave {{{form}}}" for n, form in enumerate(formats, 1)]
    (array,) = las3(tmp_path, [*curves, "GR.GAPI : {F}"], ["1,1,2,3,50", "2,4,5,6,51"]).arrays
    assert (array.start_time, array.sample_interval) == pytest.approx((start, interval))
    assert array.description == "Wave"


def test_a_timed_echo_train_is_no_sonic_waveform(tmp_path):
    curves = [f"ECHO[{n + 1}]. : {{AF;{200 * n}us}}" for n in range(64)]
    well = las3(tmp_path, ["GR.GAPI :", *curves], ["1,50" + ",1" * 64, "2,51" + ",2" * 64])
    assert well.arrays[0].sample_interval == pytest.approx(200e-6)
    with pytest.raises(Missing):
        _channels(Mock(well=well, arrays=well.arrays), "")


def test_a_file_may_hold_only_waveforms(tmp_path):
    curves = [f"WF[{n + 1}]. : {{AF;{10 * n}us}}" for n in range(3)]
    assert_array_equal(las3(tmp_path, curves, ["1,1,-999,3", "2,4,5,6"]).arrays[0].values[0], [1, -999, 3])


@pytest.mark.parametrize("suffix", [".las", ".csv"])
def test_strings_and_dates_stay_text(tmp_path, suffix):
    curves = ["DT.US/F : {S}", "BOX. : Box {S}", "DAY. : Day {DDMMYYYY}"]
    well = las3(tmp_path, curves, ["1,80,007,01022003", "2,81,1E3,02022003"])
    assert [text.values for text in well.texts] == [("007", "1E3"), ("01022003", "02022003")]
    assert_array_equal(well.by_role("sonic").values, [80, 81])
    export = Export(
        well=well, depth=well.curves[0].depth, depth_unit="m", curves=well.curves, texts=well.texts
    )
    write_export(export, tmp_path / f"out{suffix}")
    assert "007 01022003" in (tmp_path / f"out{suffix}").read_text().replace(",", " ")


@pytest.mark.parametrize(("kind", "name"), [("RADIAL-DRIFT", "DEPT"), ("NON-STANDARD", "OFFSET")])
def test_an_index_in_metres_need_not_be_a_depth(tmp_path, kind, name):
    with pytest.raises(InputError, match=f"indexed by {kind} .{name} in m., not by depth"):
        dlis(tmp_path, {name: ("m", [1, 2]), "GR": ("gAPI", [50, 60])}, index_type=kind)


def test_units_with_a_factor_are_scaled(tmp_path):
    channels = {
        "TDEP": ("1E-3 m", [100_000, 100_500, 101_000]),
        "DT": ("0.1 us/ft", [800, -999.25, 820]),
        "CALI": ("0.1 in", [85, 86, 87]),
        "WF": ("0.5 mV", [[2, -999.25], [4, -32768], [6, 8]]),
    }
    well = dlis(tmp_path, channels, bit=(17, "0.5 in"), spacing=(2, "5E-3 ms"))
    sonic, caliper, (waves,) = well.by_role("sonic"), well.by_role("caliper"), well.arrays
    assert sonic.unit == "us/ft"
    assert_allclose(sonic.depth, [100, 100.5, 101])
    assert_allclose(sonic.values, [80, np.nan, 82])
    assert_allclose(convert(caliper.values, caliper.unit, "in"), [8.5, 8.6, 8.7])
    assert_array_equal(waves.values, [[1, np.nan], [2, -16384], [3, 4]])
    assert waves.sample_interval == pytest.approx(10e-6)
    assert well.header_quantity("m", "BS")[0] == pytest.approx(0.2159)


def test_a_given_unit_replaces_the_factor(tmp_path):
    channels = {"TDEP": ("m", [1, 2]), "DT": ("0.1 us/ft", [80, 82])}
    well = dlis(tmp_path, channels, ReadOptions(units=(("DT", "us/ft"),)))
    assert_array_equal(well.curve("DT").values, [80, 82])


@pytest.fixture
def segy(tmp_path):
    write_trace(tmp_path / "a.sgy", np.arange(8) * 0.002, np.arange(8.0), "A")
    return tmp_path / "a.sgy"


@pytest.mark.parametrize(("revision", "start"), [(b"\0\0", 100), (b"\1\0", 10), (b"\0\1", 10), (b"\2\1", 10)])
def test_the_time_scalar_came_with_revision_1(segy, revision, start):
    data = bytearray(segy.read_bytes())
    data[3500:3502] = revision
    struct.pack_into(">h", data, 3600 + 108, 100)
    struct.pack_into(">h", data, 3600 + 214, -10)
    segy.write_bytes(data)
    trace = read_trace(segy)
    assert trace.fields[0].values[0] == pytest.approx(start)
    assert [finding.code for finding in trace.report] == ["segy.scalar_ignored"] * (start == 100)


def test_an_export_declares_one_data_trace_and_revision_1(segy):
    data = segy.read_bytes()
    assert struct.unpack_from(">2h", data, 3212) == (1, 0)
    assert struct.unpack_from(">3h", data, 3500) == (0x0100, 1, 0)
