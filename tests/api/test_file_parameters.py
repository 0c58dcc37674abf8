"""Any parameter that is declared as a file is found, checked, protected and fingerprinted."""

import pytest

from echolith import api
from echolith.batch.job import Settings
from echolith.model.recipe import Recipe
from echolith.pipeline.catalogue import all_specs
from echolith.pipeline.parameters import Text

KEY = "porosity.chart"


@pytest.fixture(autouse=True)
def chart(monkeypatch, tmp_path):
    monkeypatch.setitem(all_specs(), KEY, Text(label="Chart", help="", default="", files="Charts (*.csv)"))
    (tmp_path / "chart.csv").write_text("1")
    return tmp_path / "chart.csv"


def test_it_is_found_beside_the_recipe_and_never_replaced(chart, demo_las):
    (recipe := chart.with_name("recipe.toml")).write_text('[porosity]\nchart = "chart.csv"\n')
    assert api.load_recipe(recipe).values[KEY] == str(chart)
    with pytest.raises(api.EcholithError, match="input file"):
        api.process(api.open_well(demo_las), recipe).save(chart)


def test_a_missing_one_is_an_error(demo_las):
    with pytest.raises(api.EcholithError, match=r"gone\.csv: there is no such file"):
        api.process(api.open_well(demo_las), zones={"Salt": {KEY: "gone.csv"}})


def test_a_batch_is_redone_when_it_changes(chart):
    settings = Settings(Recipe({}, {"Salt": {KEY: str(chart)}}))
    before = settings.fingerprint()
    chart.write_text("2")
    assert settings.fingerprint() != before
