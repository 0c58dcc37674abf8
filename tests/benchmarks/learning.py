"""The learned classifier beside plain gradient boosting, on FORCE 2020 wells that neither saw."""

import sys
import time
from pathlib import Path

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier

sys.path.insert(0, str(Path(__file__).parents[1]))

from echolith.formats import read_well
from echolith.methods.lithology.training import answers, fit, from_curve, train
from echolith.physics.lithology.features import LOGS, mean_over
from echolith.pipeline.graph import Pipeline
from force_wells import labels, score
from shared_data import SHARED

FOLDS = 3


def plain_features(example):
    logs = [example.logs.get(name, example.depth * np.nan) for name in LOGS]
    columns = [example.depth, *logs, *(mean_over(example.depth, log, 5) for log in logs)]
    return np.column_stack(columns)[np.isfinite(example.labels)]


def main():
    start, paths = time.perf_counter(), sorted((SHARED / "data/force/wells").glob("*.las"))
    examples = [from_curve(Pipeline().run(read_well(path)), "LABEL") for path in paths]
    model = train(examples).model
    print(f"{model.summary} It took {time.perf_counter() - start:.0f} s.", flush=True)
    truth, given = [], {"Echolith": [], "Plain boosting": []}
    for fold in range(FOLDS):
        held = examples[fold::FOLDS]
        seen = [example for example in examples if example not in held]
        truth.append(labels(held))
        ours = fit(seen, model.classes, 80_000, lambda _: None)
        given["Echolith"] += [answers(ours, example) for example in held]
        # Without the regularisation, boosting diverges on the rare classes and scores far worse.
        plain = HistGradientBoostingClassifier(l2_regularization=10, early_stopping=False, random_state=0)
        plain.fit(np.vstack([plain_features(example) for example in seen])[::2], labels(seen)[::2])
        given["Plain boosting"] += [plain.predict(plain_features(example)) for example in held]
    for name, found in given.items():
        penalty, accuracy = score(np.concatenate(truth), np.concatenate(found))
        print(f"{name}: score {penalty:.3f}, accuracy {accuracy:.1%}")


if __name__ == "__main__":
    main()
