from dataclasses import replace

import numpy as np
import pytest

from echolith.demo.well import demo_well
from echolith.formats.saved.classifier_file import write_classifier
from echolith.methods.lithology.learned import hardly_seen
from echolith.methods.lithology.training import fit, from_curve
from echolith.model.curve import Curve
from echolith.model.lithology import code_of, described
from processing import notes, processed, report

WELL = demo_well()[0]


@pytest.fixture(scope="module")
def physical():
    return processed(WELL)


@pytest.fixture(scope="module")
def model(physical):
    """It has seen sandstone and shale alone."""
    labels = np.where(np.isin(physical.si["LITH"], (1, 4)), physical.si["LITH"], np.nan)
    example = from_curve(
        processed(replace(WELL, curves=(*WELL.curves, Curve("L", "", WELL.depth, labels)))), "L"
    )
    return fit([example], [described(1, "sandstone"), described(4, "shale")], 300, lambda _: None)


def test_a_model_that_never_saw_salt_finds_it(model, physical, tmp_path):
    write_classifier(model, path := tmp_path / "m.npz")
    result, salt = processed(WELL, lithology__model=str(path)), physical.si["LITH"] == 10
    assert salt.any()
    assert ((result.si["LITH"] == code_of(result.legend, "halite")) == salt).all()
    assert np.isnan(result.si["PHID_SH"][salt]).all()
    assert "halite" in notes(result, "lithology")
    assert "hardly seen" in report(result, "Why this class", cursor=np.median(WELL.depth[salt]))[0]


@pytest.mark.parametrize(("share", "rare"), [(0.005, True), (0.2, False)])
def test_a_rocks_share_is_read_from_the_starting_scores(model, share, rare):
    classes = (described(1, "sand"), described(4, "salt"))
    salty = replace(model, classes=classes, baseline=np.array([0, np.log(share / (1 - share))]))
    assert ("halite" in hardly_seen(salty)) == rare


def test_a_model_of_unnamed_classes_is_left_alone(model):
    assert hardly_seen(replace(model, classes=(described(1, "1"), described(4, "4")))) == ()
