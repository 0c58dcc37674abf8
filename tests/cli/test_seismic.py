import numpy as np
import pytest
import segyio

from echolith.bundled import RESOURCES
from echolith.cli.main import main
from echolith.errors import InputError
from echolith.formats.traces.segy import read_trace
from manual import pin
from shared_data import DATA

LEBORK = str(RESOURCES / "examples" / "lebork_checkshots.csv")
PRINTED_BOUNDARIES = [120, 540, 800, 1060, 1200, 1700, 2040, 2360, 2780, 3120]


def velocities(tmp_path, *more):
    assert main(["checkshots", LEBORK, "-o", str(tmp_path / "v.csv"), *more]) == 0
    return np.genfromtxt(tmp_path / "v.csv", delimiter=",", skip_header=1)


def test_lebork_gives_the_printed_velocities(tmp_path):
    ours = velocities(tmp_path, "--boundaries", ",".join(map(str, PRINTED_BOUNDARIES)))
    printed = np.genfromtxt(DATA / "tables/lebork_velocities.csv", delimiter=",", skip_header=1)
    assert ours[:, 0].tolist() == printed[:, 0].tolist()
    smoothed, interval, complexes = (ours[:, 3:] / printed[:, [3, 1, 2]] - 1).T
    assert np.sqrt(np.mean(smoothed**2)) < 0.012
    assert np.sqrt(np.mean(interval**2)) < 0.012
    assert np.sqrt(np.mean(complexes**2)) < 0.01
    errors = (np.sqrt(np.mean(ratio**2)) for ratio in (smoothed, interval, complexes))
    pin("docs/accuracy.md", "velocities | {}, {} and {} RMS", *errors)
    top, apart = ours[:, 0] <= PRINTED_BOUNDARIES[0], np.abs(complexes)
    pin(
        "docs/accuracy.md",
        "are within {}, but for the top one ({})",
        apart[~top].max(),
        apart[top].max(),
    )


def test_lebork_boundaries_are_found_and_its_misprints_reported(tmp_path, capsys):
    ours = velocities(tmp_path)
    found = ours[:-1, 0][np.diff(ours[:, 5]) != 0]
    near = sum(np.abs(found - depth).min() <= 70 for depth in PRINTED_BOUNDARIES)
    pin("docs/accuracy.md", "70 m | {} of 10, by the {} that are found", near, len(found))
    misprints = [line for line in capsys.readouterr().err.splitlines() if "Misprint" in line]
    assert [("772" in a, "2228" in a, "796" in b, "2211" in b) for a, b in [misprints]] == [(True,) * 4]
    header = (tmp_path / "v.csv").read_text().splitlines()[0]
    assert header == "depth [m],owt [s],average [m/s],smoothed [m/s],interval [m/s],complex [m/s]"


def test_the_synthetic_is_written_as_segy_and_ties_to_itself(tmp_path, demo_las):
    path = tmp_path / "synthetic.sgy"
    assert main(["process", str(demo_las), "-o", str(path), "--set", "synthetic.interval=1ms"]) == 0
    with segyio.open(path, ignore_geometry=True) as file:
        assert (file.tracecount, file.samples[1]) == (1, 1)
        np.testing.assert_array_equal(file.trace[0], read_trace(path).si("amplitude"))
        assert 0.1 < np.abs(file.trace[0]).max() < 1
    assert main(["process", str(demo_las), "--seismic", str(path), "-o", str(tmp_path / "out.csv")]) == 0
    assert "SYNTH" in (tmp_path / "out.csv").read_text()
    assert main(["process", str(demo_las), "--seismic", str(path), "-o", str(path)]) == 1


@pytest.mark.parametrize("endian", ["big", "little"])
def test_a_trace_is_chosen_from_a_section_with_its_delay(tmp_path, endian):
    spec, path = segyio.spec(), tmp_path / "line.sgy"
    spec.samples, spec.tracecount, spec.format, spec.endian = np.arange(50) * 4.0, 3, 1, endian
    with segyio.create(path, spec) as file:
        for n in range(3):
            file.header[n] = {segyio.TraceField.DelayRecordingTime: 500}
            file.trace[n] = np.full(50, n, np.float32)
    trace = read_trace(path, 3)
    assert trace.si("time")[:2] == pytest.approx([0.5, 0.504])
    assert set(trace.si("amplitude")) == {2}
    with pytest.raises(InputError, match="from 1 to 3"):
        read_trace(path)
    for length, cause in ((4000, "cut short"), (100, "not a SEG-Y")):
        path.write_bytes(path.read_bytes()[:length])
        with pytest.raises(InputError, match=cause):
            read_trace(path, 1)
