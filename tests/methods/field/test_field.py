from dataclasses import replace

import numpy as np
import pytest

from echolith.demo.well import demo_well
from echolith.errors import InputError
from echolith.formats.tables.tops import read_field_tops
from echolith.methods.field.suggestions import CONFIDENT, suggest
from echolith.model.horizons import Horizon
from echolith.model.recipe import Recipe
from echolith.pipeline.catalogue import copied_to
from echolith.pipeline.graph import Pipeline
from manual import pin
from neighbours import errors, neighbours
from processing import report


def demo(name="A", without=(0, 0), stretch=1.0, **values):
    """The demo with an interval cut out, then stretched and lowered."""
    well, recipe, horizons = demo_well()
    top, base = without

    def moved(depth):
        return 100 * (name != "A") + 620 + (depth - (base - top) * (depth >= base) - 620) * stretch

    kept = (well.depth < top) | (well.depth >= base)
    depth = moved(well.depth[kept])
    well = replace(
        well, name=name, curves=tuple(replace(c, depth=depth, values=c.values[kept]) for c in well.curves)
    )
    horizons = tuple(Horizon(h.name, moved(h.depth)) for h in horizons if not top <= h.depth < base)
    return Pipeline().run(well, Recipe({**recipe.values, **values}), horizons)


def test_picks_are_found_in_a_stretched_well_and_an_absent_unit_is_not_confident():
    target = demo("B", without=(840, 892), stretch=1.25)
    picks = {pick.name: pick for pick in suggest(demo(), target)}
    assert picks["Rock salt"].confidence < CONFIDENT
    present = [h for h in target.horizons if h.name != "Lower anhydrite"]
    assert max(abs(picks[h.name].depth - h.depth) for h in present) < 1.5
    assert np.median([picks[h.name].confidence for h in present]) > CONFIDENT


@pytest.mark.parametrize(("first", "row"), [(0, "set the constants"), (1, "The others")])
def test_on_force_neighbours_the_median_error_is_under_half_that_of_a_linear_stretch(first, row):
    ours, stretch, confidence = errors(neighbours()[first::2]).T
    assert np.isfinite(stretch).sum() > 15
    assert np.nanmedian(ours) < np.nanmedian(stretch) / 2
    present, sure = ~np.isnan(ours), confidence >= CONFIDENT
    medians = np.median(ours[present]), np.median(stretch[present])
    confident = np.sum(sure & present), np.mean(ours[sure & present] < 20)
    absent = np.sum(sure & ~present), np.sum(~present)
    pin(
        "docs/accuracy.md",
        row + " | {} | {} m | {} m | {} | {} | {} of {} |",
        present.sum(),
        *medians,
        *confident,
        *absent,
    )
    assert np.mean(ours[present] > 20) == pytest.approx(0.38, rel=0.2), "the page says nearly four in ten"


def test_the_field_table_gives_back_the_leba_velocities():
    field = demo(), demo("B", without=(840, 892))
    means, by_well = report(field[0], "Field table", field=field)
    rows = {row[0]: row for row in means.rows}
    assert rows["Rock salt"][1:5] == [1, 840, 52, pytest.approx(4600, rel=0.01)]
    assert rows["Upper anhydrite"][1:5] == [2, 840, 20, pytest.approx(6400, rel=0.02)]
    assert rows["Upper anhydrite"][-1] == "anhydrite"
    assert len(by_well.rows) == 21


def test_histograms_and_the_regression_pool_wells():
    field = tuple(demo(name, **{"layers.enabled": True}) for name in "AB")
    assert [series.name for series in report(field[0], "Field histogram", field=field)[1].series] == [
        "A",
        "B",
    ]
    assert "at 20 boundaries" in report(field[0], "Field reflection regression", field=field)[1]


def test_a_copied_recipe_leaves_each_well_its_own_depths():
    painted = [{"rock": "coal", "top": 1, "base": 2}]
    source = Recipe(
        {"porosity.matrix": 156, "borehole.casing_shoe": 500, "drawn.painted": painted},
        {"Salt": {"porosity.matrix": 220}},
    )
    copy = copied_to(Recipe({"borehole.casing_shoe": 900, "porosity.fluid": 600}), source)
    assert copy == Recipe({"porosity.matrix": 156, "borehole.casing_shoe": 900}, source.zones)


def test_tops_for_many_wells_go_only_to_the_wells_named(tmp_path):
    (path := tmp_path / "tops.csv").write_text("well,name,top [m]\nA-1,Salt,100\n")
    assert read_field_tops(path, "m", "A-01")[0] == (Horizon("Salt", 100),)
    assert read_field_tops(path, "m", "A-11")[0] == ()
    path.write_text("name,top [m]\nSalt,100\n")
    with pytest.raises(InputError, match="names the well"):
        read_field_tops(path, "m", "A-1")


def test_the_field_table_keeps_the_order_within_wells():
    first = demo()
    field = (
        replace(first, horizons=(Horizon("Upper", 900), Horizon("Lower", 950))),
        replace(first, horizons=(Horizon("Lower", 630),)),
    )
    assert [row[0] for row in report(first, "Field table", field=field)[0].rows] == ["Upper", "Lower"]
