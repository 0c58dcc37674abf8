"""Recipes from files, and what a well's data adds to them."""

from pathlib import Path

from echolith.errors import InputError, ParameterError
from echolith.formats.saved.recipe_file import read_recipe
from echolith.model.recipe import Recipe
from echolith.model.well import Well
from echolith.pipeline.catalogue import check_recipe
from echolith.pipeline.files import with_files_beside

SYNTHETIC = "synthetic.enabled"
# Tables that are of use only to the synthetic.
FOR_SYNTHETIC = ("seismic", "wavelet")


def load_recipe(path: str | Path) -> Recipe:
    """A recipe file, checked. A file that it names is looked for beside it first."""
    recipe = read_recipe(path)
    try:
        check_recipe(recipe)
    except ParameterError as cause:
        raise InputError(path, str(cause)) from None
    return with_files_beside(recipe, path)


def recipe_for(well: Well, recipe: Recipe) -> Recipe:
    """A trace or a wavelet switches the synthetic on, unless the recipe says otherwise."""
    wanted = any(map(well.attachment, FOR_SYNTHETIC)) and SYNTHETIC not in recipe.values
    return recipe.with_value(SYNTHETIC, True) if wanted else recipe
