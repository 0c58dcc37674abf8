"""What programs can rely on, as lines of text. A release's lines must all hold in every later one.

Record a release with `python tests/released_surface.py > tests/released/files/surface_COMMIT.txt`.
"""

import ast
import dataclasses
import inspect
import pkgutil
from importlib import import_module
from pathlib import Path

import echolith
from echolith.cli.main import COMMANDS, parser_for
from echolith.pipeline.catalogue import all_specs, all_steps
from echolith.pipeline.parameters import specs_of
from echolith.pipeline.report import all_reports

RELEASED = Path(__file__).parent / "released" / "files"

# Modules whose functions and classes are for programs. Of the others, only the path is promised.
LIBRARY = (
    "echolith.api",
    "echolith.errors",
    "echolith.model.",
    "echolith.physics.",
    *(f"echolith.formats.{name}" for name in ("aliases", "attachments", "options", "segy", "tops")),
    *(f"echolith.formats.{name}_file" for name in ("classifier", "layout", "project", "recipe")),
    *(f"echolith.pipeline.{name}" for name in ("catalogue", "context", "export", "findings", "graph")),
    *(f"echolith.pipeline.{name}" for name in ("mouse", "parameters", "result", "rows")),
)
LIBRARY_ALONE = ("echolith.formats", "echolith.pipeline.report", "echolith.pipeline.step")
# Only the graph makes or holds these; a program never meets one.
ENGINE_STATE = ("Upstream",)


def command_lines():
    for command in (None, *COMMANDS):
        name = command or "window"
        yield f"command {name}"
        for action in parser_for(command)._actions:
            for flag in action.option_strings:
                yield f"flag {name} {flag} {'switch' if action.nargs == 0 else 'value'}"
                yield from (f"choice {name} {flag} {word}" for word in action.choices or ())


def _spec_lines(key, spec):
    yield f"parameter {key} [{getattr(spec, 'unit', '')}]"
    for word in (*getattr(spec, "options", ()), *getattr(spec, "words", ()), *getattr(spec, "presets", ())):
        yield f"word {key} {word}"
    for name, column in specs_of(spec.row).items() if hasattr(spec, "row") else ():
        yield from _spec_lines(f"{key}.{name}", column)


def step_lines():
    for key, spec in all_specs().items():
        yield from _spec_lines(key, spec)
    for step in all_steps():
        yield from (f"curve {output.name} [{output.unit}]" for output in step.outputs)
    yield from (f"report {title}" for title in all_reports())


def calls_in_source():
    """Every call in the package, as its place, the last part of its name, and its node."""
    root = Path(echolith.__file__).parent
    for path in root.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call):
                name = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
                yield f"{path.relative_to(root)}:{node.lineno}", name, node


def finding_lines():
    """The codes that are spelt out as `code=`. A step's are without its name, which is added as it runs."""
    for _, _, call in calls_in_source():
        for word in call.keywords:
            if word.arg == "code" and isinstance(code := getattr(word.value, "value", None), str):
                yield f"finding {code}"


def modules():
    found = pkgutil.walk_packages(echolith.__path__, "echolith.")
    return [module.name for module in found if module.name != "echolith.__main__"]


def members_of(owner):
    """A class's public fields, properties and methods."""
    fields = [field.name for field in dataclasses.fields(owner)] if dataclasses.is_dataclass(owner) else []
    return [name for name in dict.fromkeys([*fields, *vars(owner)]) if not name.startswith("_")]


def arguments_of(function):
    """Names in order. One that can be left out ends in `=`; a `*` stands before keyword-only ones."""
    marks = {"VAR_POSITIONAL": "*{}...", "VAR_KEYWORD": "**{}...", "KEYWORD_ONLY": "*{}"}
    return [
        marks.get(argument.kind.name, "{}").format(name) + "=" * (argument.default is not argument.empty)
        for name, argument in inspect.signature(function).parameters.items()
    ]


def library_lines(path):
    for name, value in vars(import_module(path)).items():
        declared = name in getattr(import_module(path), "__all__", ())
        own = getattr(value, "__module__", None) == path and not name.startswith("_")
        if not callable(value) or not (own or declared) or name in ENGINE_STATE:
            continue
        if inspect.isclass(value) and issubclass(value, Exception):
            yield f"member {path} {name} args"
            continue
        yield f"call {path} {name} {' '.join(arguments_of(value))}".strip()
        for member in members_of(value) if inspect.isclass(value) else ():
            if inspect.isfunction(method := getattr(value, member, None)):
                yield f"call {path} {name}.{member} {' '.join(arguments_of(method))}".strip()
            else:
                yield f"member {path} {name} {member}"


def surface():
    yield from command_lines()
    yield from step_lines()
    yield from finding_lines()
    for path in modules():
        yield f"module {path}"
        if path.startswith(LIBRARY) or path in LIBRARY_ALONE:
            yield from library_lines(path)


if __name__ == "__main__":
    print("\n".join(sorted(set(surface()))))
