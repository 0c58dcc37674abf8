"""Ties to the real traces, and the resistivity prediction on real wells. Needs ../shared."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from echolith.formats import read_well
from echolith.formats.tables.attachments import read_attachment
from echolith.formats.traces.segy import read_trace
from echolith.methods.seismic.prediction import Prediction
from echolith.methods.seismic.synthetic import Synthetic
from processing import processed, with_table
from shared_data import SHARED

WELLS, SUPPORT = SHARED / "data" / "wells", SHARED / "data" / "support"


def torosa():
    """The contractor's time, every 100 m, stands for the checkshots."""
    time, levels = (
        read_well(SUPPORT / "Torosa-1_calibrated_sonic.las").curve("TIME"),
        np.arange(100, 4660, 100.0),
    )
    shots = {"md": ("m", levels), "twt": ("ms", np.interp(levels, time.depth, time.values))}
    well = with_table(read_well(WELLS / "Torosa-1.las"), "checkshots", **shots)
    return well.with_attachment(read_trace(SUPPORT / "Torosa-1_seismic.sgy"))


def volve():
    well = read_well(WELLS / "Volve_15_9-19_A.las")
    for kind, name in (("survey", "deviation"), ("checkshots", "checkshot")):
        well = well.with_attachment(read_attachment(SUPPORT / f"Volve_15_9-19_A_{name}.txt", kind, "m"))
    return well.with_attachment(read_trace(SUPPORT / "Volve_15_9-19_A_seismic.sgy"))


def main():
    for name, well, top in (
        ("Torosa-1", torosa(), 0),
        ("Torosa-1 below 2875 m", torosa(), 2875),
        ("Volve", volve(), 0),
    ):
        for frequency in (30, 20):
            result = processed(
                well, synthetic__enabled=True, synthetic__frequency=frequency, synthetic__top=top
            )
            tie = result.product(Synthetic).tie
            print(
                f"{name}, {frequency} Hz: {tie.correlation:.2f}; {tie.best[1]:.2f} at "
                f"{tie.best[0] * 1e3:+.1f} ms"
            )
    for path in sorted(WELLS.glob("*.las")):
        found = processed(read_well(path), layers__enabled=True).product(Prediction)
        print(path.stem, found.relations[0].equation(1) if found else "has no resistivity")


if __name__ == "__main__":
    main()
