"""The regression behind Rebuild beside plain gradient boosting, on wells that neither saw."""

import sys
import time
from pathlib import Path

import numpy as np
from sklearn.ensemble import HistGradientBoostingRegressor

sys.path.insert(0, str(Path(__file__).parents[1]))

from echolith.physics.log_regression import learn
from rebuilt_logs import JOINS, PREDICTORS, TRAINING, fits, pooled_error, well

OTHERS = (
    "wells/Volve_15_9-19_A",
    "interpreted/Norne_E-3H",
    "wells/Torosa-1",
    "wells/Kennetcook-2_P-129",
    "force/wells/16-2-16",
    "force/wells/16-2-11_A",
    "force/wells/16-5-3",
    "force/wells/25-6-3",
)


class PlainBoosting:
    def __init__(self, logs, target, depth):
        known = np.isfinite(target)
        self.trees = HistGradientBoostingRegressor(random_state=0)
        self.trees.fit(self.table(logs, depth)[known], target[known])

    def table(self, logs, depth):
        return np.column_stack([logs.get(role, depth * np.nan) for role in PREDICTORS])

    def predict(self, logs, depth):
        return self.trees.predict(self.table(logs, depth))


def main():
    parts = np.searchsorted(JOINS, np.arange(len(well(TRAINING)[0])), side="right")
    for learner in (learn, PlainBoosting):
        start = time.process_time()
        learned = fits(learner=learner)
        print(f"{learner.__name__}: {(time.process_time() - start) / 2:.2f} s of CPU for each log")
        for part in (1, 2):
            error = pooled_error(fits(parts == part, learner), TRAINING, parts == part)
            print(f"  {error:5.1f} µs/ft  training well {part + 1}, left out")
        for name in OTHERS:
            print(f"  {pooled_error(learned, name):5.1f} µs/ft  {name}")


if __name__ == "__main__":
    main()
