"""The operator's model as a recipe, against the operator's own curves and zone averages."""

import numpy as np
import pytest

from echolith import api
from echolith.bundled import RESOURCES
from echolith.cli.main import main
from echolith.formats import read_well
from manual import pin
from shared_data import shared

RECIPE, HUGIN = RESOURCES / "examples" / "volve_operator.toml", "Hugin Fm. VOLVE Top"
# Clean and shale gamma, the Hugin's depths, and the reported net to gross, porosity and saturation.
WELLS = {
    "A": ((4, 110), (3799.4, 3897.0), (0.828, 0.229, 0.919)),
    "B": ((25, 110), (3370.7, 3378.6), (0.820, 0.215, 0.181)),
    "C": ((5, 120), (3125.2, 3161.7), (0.910, 0.237, 0.419)),
}


@pytest.mark.parametrize("name", WELLS)
def test_the_operators_results_are_reproduced(name, tmp_path):
    (clean, shale), (top, base), reported = WELLS[name]
    logs, tops = (
        shared(f"data/interpreted/Volve_{end}") for end in (f"F-15{name}_input.dlis", "well_picks.dat")
    )
    gamma = ["--set", f"shale.gamma_clean={clean}", "--set", f"shale.gamma_shale={shale}"]
    out = tmp_path / "out.las"
    assert (
        main(["process", str(logs), "--recipe", str(RECIPE), "--tops", str(tops), *gamma, "-o", str(out)])
        == 0
    )
    ours = read_well(out).curve("SW_CALC")
    theirs = read_well(shared(f"data/interpreted/Volve_F-15{name}_output.dlis"))
    wanted = theirs.curve("SW")
    flagged = (theirs.curve("COAL_FLAG").values == 1) | (theirs.curve("CARB_FLAG").values == 1)
    rows = (wanted.depth >= top) & (wanted.depth < base) & ~flagged
    share = np.mean(np.abs(np.interp(wanted.depth, ours.depth, ours.values) - wanted.values)[rows] <= 0.01)
    assert share >= 0.93

    recipe = (
        api.load_recipe(RECIPE).with_value("shale.gamma_clean", clean).with_value("shale.gamma_shale", shale)
    )
    report = api.process(api.open_well(logs, tops=tops), recipe).report("Reservoir summary")
    table = report.tables[0]
    zone = next(dict(zip(table.headings, row, strict=True)) for row in table.rows if row[0] == HUGIN)
    means = [zone[column] for column in ("Net to gross", "Net porosity", "Net Sw")]
    assert (np.abs(np.subtract(means, reported)) <= (0.05, 0.005, 0.02)).all(), means
    cells = " | ".join(f"{{}} ({figure:.3f})" for figure in reported)
    pin("docs/accuracy.md", f"| F-15 {name} | {{}} | {cells} |", share, *means)
