"""`echolith train`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from echolith import api
from echolith.cli import inputs
from echolith.cli.main import one_line
from echolith.cli.progress import show_progress
from echolith.cli.reading import add_reading, read_options
from echolith.errors import EcholithError, InputError
from echolith.formats.saved.classifier_file import write_classifier
from echolith.methods.lithology.training import from_curve, train


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="one labelled well each")
    parser.add_argument(
        "--labels", required=True, metavar="CURVE", help="the curve of whole-number class codes"
    )
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="MODEL", help="the file to write")
    inputs.add_recipe(parser)
    add_reading(parser)


def run(options: Namespace) -> None:
    recipe, examples = inputs.recipe_of(options).with_value("lithology.enabled", False), []
    if not options.output.parent.is_dir():
        raise InputError(options.output, f"the folder {options.output.parent} does not exist")
    for path in dict.fromkeys(options.files):
        result = api.process(api.open_well(path, options=read_options(options)), recipe).result
        try:
            examples.append(from_curve(result, options.labels))
        except EcholithError as cause:
            raise InputError(path, str(cause)) from None
    with show_progress("Training") as progress:
        found = train(examples, progress=progress)
    write_classifier(found.model, options.output, [*options.files, *filter(None, [options.recipe])])
    print(found.model.summary)
    if found.confusion is not None:
        print("Confusion matrix: a row for each label, and a column for each answer, in the same order.")
        for rock, (_, recall, *counts) in zip(found.model.classes, found.table.rows, strict=True):
            print(
                f"{rock.code:>6} {one_line(rock.name):<16}{recall:4.0f}%",
                *(f"{count:6.0f}" for count in counts),
            )
