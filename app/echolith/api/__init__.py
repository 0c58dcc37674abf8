"""Echolith from Python. Qt is loaded only to draw. See docs/tasks/python.md."""

from echolith.api.opening import open_project, open_well
from echolith.api.processing import Processed, field_report, process
from echolith.api.recipes import load_recipe
from echolith.api.reports import Reported, report_names
from echolith.errors import EcholithError
from echolith.formats.options import ReadOptions, TableOptions

__all__ = [
    "EcholithError",
    "Processed",
    "ReadOptions",
    "Reported",
    "TableOptions",
    "field_report",
    "load_recipe",
    "open_project",
    "open_well",
    "process",
    "report_names",
]
