import pytest

from echolith.errors import InputError
from echolith.formats.saved.layout_file import read_layout, write_layout
from echolith.formats.saved.recipe_file import read_recipe, write_recipe
from echolith.pipeline.catalogue import check_recipe
from released_surface import RELEASED


def test_a_version_1_recipe_opens_for_good(tmp_path):
    recipe = read_recipe(RELEASED / "recipe_v1.toml")
    check_recipe(recipe)
    assert recipe.values == {
        "porosity.matrix": "47.6 us/ft",
        "caverns.enabled": False,
        "curves.roles": {"CAL1": "caliper"},
    }
    assert recipe.zones == {"Rock salt": {"porosity.matrix": 220}}
    write_recipe(recipe, tmp_path / "r.toml")
    assert read_recipe(tmp_path / "r.toml") == recipe


def test_a_version_1_layout_opens_for_good(tmp_path):
    layout = read_layout(RELEASED / "layout_v1.toml")
    (style,) = layout.tracks[1].curves
    assert (layout.tracks[0].kind, style.right, style.baseline, style.line) == ("depth", 200, 75, "dotted")
    write_layout(layout, tmp_path / "l.toml")
    assert read_layout(tmp_path / "l.toml") == layout


@pytest.mark.parametrize("read", [read_recipe, read_layout])
def test_a_newer_version_gets_a_clear_message(read, tmp_path):
    (tmp_path / "f.toml").write_text("version = 2")
    with pytest.raises(InputError, match="newer Echolith"):
        read(tmp_path / "f.toml")


@pytest.mark.parametrize(
    ("good", "bad"),
    [("#fff08a", "sunny"), ('"dotted"', '"wavy"'), ('"depth"', '"deep"'), ("1.5", "1e300"), ("200", '"far"')],
)
def test_a_bad_value_in_a_layout_is_named(good, bad, tmp_path):
    (tmp_path / "l.toml").write_text((RELEASED / "layout_v1.toml").read_text().replace(good, bad))
    with pytest.raises(InputError, match="width" if good == "1.5" else bad.strip('"')):
        read_layout(tmp_path / "l.toml")
