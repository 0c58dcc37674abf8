import io

import lasio
import numpy as np
import pytest
from numpy.testing import assert_array_equal

from echolith.errors import InputError
from echolith.formats import ReadOptions, read_well, write_export
from echolith.formats.las.objects import export_to_lasio, well_from_lasio
from echolith.model.curve import Curve
from echolith.model.export import Export, Setting

FILE = """~V
VERS. 2.0 :
WRAP. NO :
~W
STRT.FT 103.5 :
STOP.FT 100.0 :
NULL. -999.25 :
WELL. T-1 : WELL
~C
DEPT.FT :
DT.US/M : Sonic
GR.GAPI :
GR.GAPI :
A2.0M0.5N.OHMM :
ROCK. :
~P
EKB.M : Unknown
RUN. 1 :
RUN. 2 :
~A
103.5 90 -9999 50 1 sand
102 -999.25 51 ERR 2 shale
101 92 52 52 3 sand
100 93 53 53 4 lime
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "well.las").write_text(FILE)
    return tmp_path / "well.las"


@pytest.mark.parametrize("options", [None, ReadOptions(depth_unit="m", units=(("DT", "us/m"),))])
def test_an_object_gives_the_well_that_its_file_gives(path, options):
    las = lasio.read(path)
    ours, theirs = read_well(path, options), well_from_lasio(las, options)
    assert (theirs.name, theirs.header, theirs.depth_unit) == (ours.name, ours.header, ours.depth_unit)
    assert [f.message for f in theirs.report] == [f.message for f in ours.report]
    assert [text.values for text in theirs.texts] == [text.values for text in ours.texts]
    for one, other in zip(ours.curves, theirs.curves, strict=True):
        assert (one.name, one.unit, one.role) == (other.name, other.unit, other.role)
        assert_array_equal(one.values, other.values)
        assert_array_equal(one.depth, other.depth)
    for kept, fresh in zip(las.curves, lasio.read(path).curves, strict=True):
        assert_array_equal(kept.data, fresh.data)


def test_lasios_default_of_metres_does_not_hide_a_missing_depth_unit():
    las = lasio.LASFile()
    las.append_curve("DEPT", [1, 2, 3])
    las.append_curve("GR", [50, 60, 70], unit="GAPI")
    assert any("metres were assumed" in finding.message for finding in well_from_lasio(las).report)
    las.index_unit = "FT"
    assert well_from_lasio(las).depth[0] == pytest.approx(0.3048)


def test_an_object_without_whole_rows_is_refused(path):
    with pytest.raises(InputError, match="no curves"):
        well_from_lasio(lasio.LASFile())
    with pytest.raises(InputError, match="no data rows"):
        well_from_lasio(lasio.read(path, ignore_data=True))
    las = lasio.read(path)
    las.append_curve("SHORT", [1, 2])
    with pytest.raises(InputError, match="SHORT"):
        well_from_lasio(las)


def test_an_export_is_the_object_that_lasio_reads_from_its_file(path, tmp_path):
    well = read_well(path)
    small = Curve("SMALL", "", well.depth, np.array([1.2e-6, 1 / 3, np.nan, np.inf]))
    settings = (Setting("shale.clean", "20.5", "gAPI"),)
    export = Export(well, well.depth, "m", (*well.curves, small), well.texts, settings)
    write_export(export, tmp_path / "out.las")
    made, written = export_to_lasio(export), lasio.read(tmp_path / "out.las", mnemonic_case="preserve")
    for title in ("Version", "Well", "Curves", "Parameter"):
        for one, other in zip(made.sections[title], written.sections[title], strict=True):
            assert all(one[key] == other[key] for key in ("mnemonic", "unit", "value", "descr"))
    for one, other in zip(made.curves, written.curves, strict=True):
        assert_array_equal(one.data, other.data)
    assert (made.other, made.index_unit) == (written.other, written.index_unit)
    assert written.params["EKB"].value == ""
    made.write(io.StringIO())
    assert made.well["STEP"].value == 0
