"""The range and mean of each elastic property, by zone and by lithology."""

from dataclasses import replace

import numpy as np

from echolith.arrays import Flags
from echolith.model.display.table import Cell, Table
from echolith.model.horizons import zones_of
from echolith.pipeline.report import Part, Report, Subject, heading
from echolith.pipeline.step import Missing

_CURVES = ("VPVS", "POISSON", "YOUNG", "SHEAR_MOD", "BULK_MOD", "LAME")


def _table(subject: Subject, kind: str, groups: list[tuple[str, Flags]]) -> Table:
    rows: list[list[Cell]] = []
    estimated, curves = subject.result.si.get("VS_EST"), subject.chosen()
    for name, inside in groups:
        for curve in curves.values():
            known = inside & np.isfinite(curve.values)
            if len(values := curve.values[known]):
                figures = [float(values.min()), float(values.max()), float(values.mean()), len(values)]
                guessed = [] if estimated is None else [float(np.nansum(estimated[known]))]
                rows.append([name, heading(curve.name, curve.unit), *figures, *guessed])
    headings = (kind.capitalize(), "Property", "Minimum", "Maximum", "Mean", "Count")
    return Table(f"Moduli by {kind}", headings if estimated is None else (*headings, "Estimated"), rows)


def _moduli(subject: Subject) -> list[Part]:
    result, depth = subject.result, subject.result.well.depth
    if "POISSON" not in result.si:
        raise Missing("a sonic log and a shear log, picks or an estimate")
    zones = [(zone.name, zone.holds(depth)) for zone in zones_of(result.horizons)]
    tables: list[Part] = [_table(subject, "zone", [*zones, ("Whole well", np.ones(len(depth), dtype=bool))])]
    if (codes := result.si.get("LITH")) is not None:
        tables.append(
            _table(subject, "lithology", [(rock.name, codes == rock.code) for rock in result.legend])
        )
    return tables


REPORTS = (Report("Moduli", lambda subject: _moduli(replace(subject, curves=_CURVES))),)
