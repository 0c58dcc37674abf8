"""Ties to the real traces, and the resistivity prediction on real wells. Needs ../shared."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from echolith.formats import read_well
from echolith.methods.seismic.prediction import Prediction
from echolith.methods.seismic.synthetic import Synthetic
from processing import processed
from shared_data import SHARED
from tied_wells import torosa, volve

WELLS = SHARED / "data" / "wells"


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
