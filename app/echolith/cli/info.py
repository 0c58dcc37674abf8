"""`echolith info`."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from echolith.cli.main import one_line
from echolith.cli.reading import add_reading, read_options
from echolith.formats import list_parts, read_wells
from echolith.model.curve import Curve
from echolith.model.unit_system import UnitSystem
from echolith.model.well import Well


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a well log")
    parser.add_argument("--json", action="store_true", help="print JSON, for scripts")
    parser.add_argument("--well", metavar="NAME", help="which well of a log table")
    add_reading(parser)


def run(options: Namespace) -> None:
    wells, parts = read_wells(options.file, read_options(options)), list_parts(options.file)
    described = [describe(well) | {"parts": [asdict(part) for part in parts]} for well in wells]
    well, facts = wells[0], described[0]
    if options.json:
        print(json.dumps(facts if len(wells) == 1 else {"wells": described}, indent=2))
        return
    if len(wells) > 1:
        print(one_line(f"{options.file.name} holds {len(wells)} wells; choose one with --well."))
        facts_shown = ("well", "top", "base", "depth_unit", "rows")
        _print_table("Wells", [facts_shown, *([one[key] for key in facts_shown] for one in described)])
        shared = [[finding] for finding in well.report if all(finding in other.report for other in wells)]
        _print_table("Load report of them all", shared)
        return
    depths = f"{facts['top']:.10g} to {facts['base']:.10g} {well.depth_unit}"
    print(one_line(f"{well.name}: {depths}, {facts['rows']} rows"))
    _print_table(
        "Header",
        [
            (item.mnemonic, f"{item.value} {item.unit}", item.description)
            for item in well.header
            if item.value
        ],
    )
    keys = ("name", "unit", "role", "samples", "minimum", "maximum", "description")
    _print_table("Curves", [keys, *([curve.get(key) for key in keys] for curve in facts["curves"])])
    _print_table(
        "Roles",
        [(c.name, c.role or "none", c.matrix, c.reason) for c in well.curves],
    )
    _print_table("Parts, for --part", [(part.key, part.label) for part in parts])
    _print_table("Load report", [[finding] for finding in well.report] or [["Nothing was assumed."]])


def describe(well: Well) -> dict[str, Any]:
    units = UnitSystem.of(well)
    arrays = [
        {
            "name": a.name,
            "unit": a.unit,
            "role": None,
            "samples": len(a.depth),
            "columns": a.values.shape[1],
            "description": f"array of {a.values.shape[1]}. {a.description}",
        }
        for a in well.arrays
    ]
    texts = [
        {
            "name": t.name,
            "unit": "",
            "role": None,
            "samples": sum(map(bool, t.values)),
            "description": f"text. {t.description}",
        }
        for t in well.texts
    ]
    return {
        "well": well.name,
        "depth_unit": well.depth_unit,
        "top": round(units.to_depth(float(well.depth[0])), 6),
        "base": round(units.to_depth(float(well.depth[-1])), 6),
        "rows": len(well.depth),
        "header": [asdict(item) for item in well.header],
        "curves": [*map(_describe_curve, well.curves), *arrays, *texts],
        "report": [asdict(finding) for finding in well.report],
    }


def _describe_curve(curve: Curve) -> dict[str, Any]:
    values = curve.values[np.isfinite(curve.values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (None, None)
    return {
        "name": curve.name,
        "unit": curve.unit,
        "role": curve.role,
        "reason": curve.reason,
        "spare_for": curve.spare_for,
        "matrix": curve.matrix,
        "samples": len(values),
        "minimum": low,
        "maximum": high,
        "description": curve.description,
    }


def _print_table(title: str, rows: Sequence[Sequence[object]]) -> None:
    cells = [[_cell(value) for value in row] for row in rows]
    widths = [min(max(map(len, column)), 40) for column in zip(*cells, strict=True)]
    if cells:
        print(f"\n{title}")
    for row in cells:
        print("  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def _cell(value: object) -> str:
    return "" if value is None else f"{value:.6g}" if isinstance(value, float) else one_line(str(value))
