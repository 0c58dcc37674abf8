import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.waveforms import baseline
from binary_samples import dlis_file
from echolith.cli.main import main
from echolith.errors import InputError
from echolith.formats import read_well
from echolith.methods.waveforms.semblance import Coherent
from echolith.pipeline.provenance import value_in_force
from manual import pin
from plane_waves import OFFSETS, plane_waves, well_of
from processing import processed
from shared_data import shared


def picked(well, name="DTC_WF", **values):
    return processed(well, **values).well.curve(name).values


def table(path):
    names = [heading.split(" ")[0] for heading in path.read_text().splitlines()[0].split(",")]
    return dict(zip(names, np.genfromtxt(path, delimiter=",", skip_header=1).T, strict=True))


def simulated(tmp_path, receivers):
    folder, out = shared("simulated/waveforms"), tmp_path / "picks.csv"
    files, offsets = (
        [str(folder / f"rx{n + 1}.waf") for n in receivers],
        ",".join(f"{OFFSETS[n]:g}" for n in receivers),
    )
    assert main(["waveforms", *files, "--offsets", offsets, "-o", str(out)]) == 0
    _, compressional, shear, slow = np.loadtxt(folder / "truth.csv", delimiter=",", skiprows=1).T
    return table(out), compressional, shear, slow == 1


def pin_picks(row, ours, compressional, shear, slow):
    p, s = np.abs(ours["DTC_WF"] / compressional - 1), np.abs(ours["DTS_WF"] / shear - 1)[~slow]
    pin(
        "docs/accuracy.md",
        row + " | P within 2% at {} (median {}); S within 3% at {} of 32 (median {}); shear at {} of",
        np.sum(p < 0.02),
        np.nanmedian(p),
        np.sum(s < 0.03),
        np.nanmedian(s),
        np.isfinite(ours["DTS_WF"][slow]).sum(),
    )


@pytest.mark.parametrize("receivers", [range(8), range(7, -1, -1)])
def test_the_simulated_stations(tmp_path, receivers):
    ours, compressional, shear, slow = simulated(tmp_path, receivers)
    assert np.mean(np.abs(ours["DTC_WF"] / compressional - 1) < 0.02) >= 0.95
    assert np.mean(np.abs(ours["DTS_WF"] / shear - 1)[~slow] < 0.03) >= 0.9
    assert np.isnan(ours["DTS_WF"][slow]).all()
    assert np.all(ours["DTST_WF"] > 660)
    np.testing.assert_allclose(ours["DT_COR"], ours["DTC_WF"])
    assert ours["COHC_WF"].min() > 0.9
    assert np.isfinite(ours["POISSON"][~slow]).all()
    pin_picks("8 receivers", ours, compressional, shear, slow)


def test_two_receivers_are_cross_correlated(tmp_path):
    ours, compressional, shear, slow = simulated(tmp_path, [0, 4])
    pin_picks("0.6 m apart", ours, compressional, shear, slow)
    assert np.mean(np.abs(ours["DTC_WF"] / compressional - 1) < 0.02) >= 0.9


@settings(max_examples=15)
@given(st.floats(150, 330), st.floats(1.55, 1.9))
def test_plane_waves_give_their_slownesses(slowness, ratio):
    well = processed(well_of(plane_waves([slowness] * 2, ratio=ratio))).well
    for name, true in (("DTC_WF", slowness), ("DTS_WF", slowness * ratio), ("DTST_WF", 720)):
        assert well.curve(name).values == pytest.approx(true, rel=0.02)


def test_noise_dead_receivers_and_missing_rows_give_no_false_picks():
    waves = plane_waves([200] * 4)
    waves[0], waves[1], waves[2, 3] = np.random.default_rng(1).normal(size=(8, 512)), np.nan, 0
    np.testing.assert_allclose(picked(well_of(waves)), [np.nan, np.nan, 200, 200], rtol=0.01)


def test_continuity_mends_a_stray_pick_and_keeps_a_thin_bed():
    waves = plane_waves([300] * 10 + [220] + [300] * 10)
    # An arrival through the tool's body, at one depth.
    waves[4] += 0.5 * plane_waves([150], ratio=100, noise=0)[0] * (np.arange(512) < 120)
    assert picked(well_of(waves), picks__continuity=False)[4] == pytest.approx(150, rel=0.03)
    assert picked(well_of(waves))[[4, 10]] == pytest.approx([300, 220], rel=0.02)


def test_a_correction_goes_to_the_nearest_peak_or_removes_the_pick():
    corrections = [
        {"wave": "compressional", "top": 1000, "base": 1000, "slowness": 340},
        {"wave": "shear", "top": 1000.15, "base": 1000.3},
    ]
    well = processed(well_of(plane_waves([200] * 4)), picks__corrections=corrections).well
    assert well.curve("DTC_WF").values == pytest.approx([350, 200, 200, 200], rel=0.01)
    assert np.isnan(well.curve("DTS_WF").values).tolist()[1:] == [True, True, False]


def test_one_receiver_gives_a_first_break_for_the_two_element_correction():
    true = np.linspace(180, 300, 60)
    well = well_of(plane_waves(true, [1.0], noise=0.002, interval=4e-6), [1.0], 4e-6)
    np.testing.assert_allclose(picked(well, "T1_WF"), true + 120, atol=14)
    result = processed(well, tool__diameter=70, borehole__bit_size=250)
    assert result.outcome("tool").estimates["type"].value == "two-element"
    np.testing.assert_allclose(result.derived["DT_T1"].values[10:-10], true[10:-10], atol=25)


def test_the_real_waf_has_a_steady_first_break_just_before_its_first_swing():
    well = read_well(shared("data/raw_sonic/full_waveform_sonic.waf"))
    trough = 4 * (60 + well.arrays[0].values[:, 60:80].argmin(axis=1))
    early = trough - picked(well, "T1_WF")
    assert np.mean((early > 4) & (early < 24)) > 0.95


def test_memory_does_not_grow_with_the_log():
    peaks = []
    for count in (200, 1000):
        well = well_of(plane_waves([200] * count))
        tracemalloc.start()
        processed(well)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] - peaks[0] < 800 * 8 * 512 * 4 / 2


def test_numpy_files_with_and_without_their_geometry(tmp_path, capsys):
    waves, out = plane_waves([200, 250]), tmp_path / "out.csv"
    np.save(tmp_path / "bare.npy", waves)
    np.savez(tmp_path / "full.npz", waveforms=waves, depth=[10, 11], offsets=OFFSETS, sample_interval=8e-6)
    assert main(["waveforms", str(tmp_path / "bare.npy"), "-o", str(out)]) == 2
    assert "--interval" in capsys.readouterr().err
    given = ["--interval", "8", "--depths", "10,1", "--offsets", ",".join(map(str, OFFSETS))]
    for arguments in ([str(tmp_path / "bare.npy"), *given], [str(tmp_path / "full.npz")]):
        assert main(["waveforms", *arguments, "-o", str(out)]) == 0
        assert next(iter(table(out).values())).tolist() == [10, 11]
        assert table(out)["DTC_WF"] == pytest.approx([200, 250], rel=0.01)
    np.save(tmp_path / "code.npy", np.array([print], dtype=object))
    with pytest.raises(InputError, match="not a NumPy file of numbers"):
        read_well(tmp_path / "code.npy")


def test_a_dlis_array_brings_its_offsets_and_timing(tmp_path):
    waves = plane_waves([200, 250], 3.048 + 0.1524 * np.arange(8), interval=10e-6, start=250e-6, samples=400)
    (path := tmp_path / "w.dlis").write_bytes(
        dlis_file({"A": {"DEPT": ("m", [100, 101]), "WF": ("", waves)}})
    )
    assert picked(read_well(path)) == pytest.approx([200, 250], rel=0.01)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Depth,0 us,4 us,8 us,12 us\n1,1,2,3\n", "line 2: the row has 4 values"),
        ("Depth,0 us,4 us,8 us,12 us\n1,1,x,3,4\n", "line 2: a value is not a number"),
        ("Depth,0 us,4 us,8 us,40 us\n1,1,2,3,4\n", "not evenly spaced"),
        ("Depth,GR,DT,A,B\n1,1,2,3,4\n", "headings must be times"),
        ("Depth,0 us,4 us,8 us,12 us\nm,,,,\n", "no waveforms"),
    ],
)
def test_a_bad_waf_names_its_fault(tmp_path, text, cause):
    (path := tmp_path / "bad.waf").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_well(path)


def test_a_waf_in_feet_with_decimal_commas(tmp_path):
    (path := tmp_path / "w.waf").write_text("Depth;0,1 ms;0,2 ms;0,3 ms;0,4 ms\nft;;;;\n10,5;1,5;2;;4\n")
    array = read_well(path).arrays[0]
    assert (array.depth[0], array.start_time, array.sample_interval) == pytest.approx((3.2004, 1e-4, 1e-4))
    np.testing.assert_array_equal(array.values, [[1.5, 2, np.nan, 4]])


def test_a_typed_filter_edge_is_not_credited_to_the_spectrum():
    result = processed(well_of(plane_waves([250] * 3)), waveforms__low=4)
    assert value_in_force(result, "waveforms.low")[1] == "set"
    assert value_in_force(result, "waveforms.high")[1] == "the spectrum"


def test_the_picks_are_those_of_a_plain_shift_and_stack():
    result = processed(well_of(plane_waves(np.linspace(160, 320, 24))), picks__continuity=False)
    ours = [result.well.curve(name).values for name in ("DTC_WF", "DTS_WF", "DTST_WF")]
    np.testing.assert_allclose(ours, baseline(result.product(Coherent).gather), rtol=0.01)
