"""`echolith batch`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from echolith import api
from echolith.batch.folder import run_batch, tally
from echolith.batch.job import Plots, Settings
from echolith.batch.summary import SUMMARY
from echolith.cli import inputs
from echolith.cli.arguments import checked
from echolith.cli.main import BAD_INPUT, complain
from echolith.cli.progress import show_progress
from echolith.formats.saved.layout_file import default_layout, find_layout
from echolith.model.display.plot import PlotOptions, parse_scale
from echolith.model.recipe import Recipe
from echolith.pipeline.catalogue import spec_of
from echolith.ui.headless import draw


def _count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 1024:
        raise ValueError(f"'{text}' is not a number of workers")
    return int(text)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="each log in it is one well")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FOLDER", help="made if need be")
    inputs.add_recipe(parser)
    inputs.add_offsets(parser)
    parser.add_argument(
        "--tops", type=Path, metavar="TABLE", help="horizons, with a column that names the well"
    )
    parser.add_argument("--plots", choices=("pdf", "png", "svg"), help="also draw each well")
    parser.add_argument("--scale", type=checked(parse_scale), help="of the plots (default: fit to a page)")
    parser.add_argument("--layout", metavar="NAME", help="of the plots: a layout's name or file")
    parser.add_argument(
        "--workers", type=checked(_count), metavar="N", help="processes (default: one for each core)"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")
    parser.add_argument(
        "--overwrite", action="store_true", help="also replace files that no batch wrote, or that were edited"
    )


def _of_one_well(recipe: Recipe) -> list[str]:
    keys = dict.fromkeys(key for values in (recipe.values, *recipe.zones.values()) for key in values)
    return [key for key in keys if spec_of(key).of_one_well]


def run(options: Namespace) -> int:
    recipe, plots = inputs.recipe_of(options), None
    if options.plots:
        layout = find_layout(options.layout) if options.layout else default_layout()
        plots = Plots(
            f".{options.plots}", layout, PlotOptions(scale=options.scale, units=options.units), draw
        )
    offsets = tuple(dict.fromkeys(options.offset))
    for path in offsets:
        # One that can't be read is told once, and not for every well.
        api.open_well(path)
    settings = Settings(recipe, options.units, options.tops, plots, options.overwrite, offsets)
    with show_progress("Wells") as progress:
        outcomes = run_batch(
            options.folder, options.output, settings, progress, options.workers, options.scheduler
        )
    if own := _of_one_well(recipe):
        complain(f"warning: every well was given {', '.join(own)}, which should be set for one well only")
    for cause in (causes := [outcome.cause for outcome in outcomes if outcome.cause]):
        complain(cause)
    print(f"{tally(outcomes)}; see {options.output / SUMMARY}")
    return BAD_INPUT if causes else 0
