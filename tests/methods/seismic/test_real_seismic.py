"""The manual's ties to real traces, and its predictions from resistivity."""

import numpy as np
import pytest

from echolith.formats import read_well
from echolith.methods.seismic.prediction import Prediction
from echolith.methods.seismic.synthetic import Synthetic
from manual import pin
from processing import processed
from shared_data import shared
from tied_wells import torosa, volve


@pytest.mark.parametrize(
    ("load", "top", "row"),
    [(torosa, 0, "whole log"), (torosa, 2875, "used the sonic"), (volve, 0, "15/9-19 A")],
)
def test_ties_to_the_real_traces(load, top, row):
    well, settings = load(), {"synthetic__enabled": True, "synthetic__top": top}
    high, low = (
        processed(well, synthetic__frequency=hz, **settings).product(Synthetic).tie for hz in (30, 20)
    )
    shift, best = high.best
    pin(
        "docs/accuracy.md",
        row + " | {} | {} | {} | {} ms |",
        high.correlation,
        best,
        low.best[1],
        shift * 1e3,
    )


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("Torosa-1", "Torosa-1"),
        ("Texas_University_6-17", "University 6-17"),
        ("Volve_15_9-19_SR", "15/9-19 SR"),
        ("Brazil_3-BRSA-1244-SES", "1244-SES"),
        ("Kennetcook-2_P-129", "Kennetcook 2"),
        ("Volve_15_9-19_A", "15/9-19 A"),
        ("F03-02", "F03-02"),
    ],
)
def test_velocity_contrasts_from_resistivity(name, row):
    result = processed(read_well(shared(f"data/wells/{name}.las")), layers__enabled=True)
    found = result.product(Prediction).relations[0]
    r = np.copysign(found.fit.r, found.fit.coefficients[1])
    pin("docs/accuracy.md", row + " | {} | {} | {} |\n", found.used.sum(), r, found.held_out_r)
