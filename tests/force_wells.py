"""Scores the classifier against the labels of the FORCE 2020 wells, over five groups of rock."""

import numpy as np

from echolith.formats import read_well
from echolith.methods.lithology.rocks import rock_table
from echolith.pipeline.graph import Pipeline
from shared_data import shared

# Each group's FORCE labels, and our classes that count as right for them.
GROUPS = {
    "sand": ((30000,), ("sandstone", "gas sandstone", "shaly sandstone")),
    "shale": ((65000,), ("shale",)),
    "carbonate": ((70000, 70032, 74000), ("limestone", "dolomite")),
    "halite": ((88000,), ("halite",)),
    "anhydrite": ((86000,), ("anhydrite",)),
}


def confusion(labels, codes):
    """Counts with a row for each labelled group. The last column holds every other answer, or none."""
    code_of = {rock.name: code for code, rock in enumerate(rock_table().rocks, 1)}
    answers = np.full(len(codes), len(GROUPS))
    for column, (_, names) in enumerate(GROUPS.values()):
        answers[np.isin(codes, [code_of[name] for name in names])] = column
    rows = [answers[np.isin(labels, group)] for group, _ in GROUPS.values()]
    return np.array([np.bincount(row, minlength=len(GROUPS) + 1) for row in rows])


def calibration_error(labels, codes, confidence):
    """The mean gap between confidence and the share that is right, over ten bins weighted by their size."""
    scored = np.isin(labels, [label for group, _ in GROUPS.values() for label in group])
    bins = (scored & (np.floor(confidence * 10) == tenth) for tenth in range(10))
    gaps = [np.trace(confusion(labels[rows], codes[rows])) - confidence[rows].sum() for rows in bins]
    return np.abs(gaps).sum() / np.sum(scored & np.isfinite(confidence))


def confusion_in(path):
    well = read_well(path)
    return confusion(well.curve("LABEL").values, Pipeline().run(well).derived["LITH"].values)


def scores(counts):
    """Accuracy, and the recall of each group that has samples."""
    totals = counts.sum(axis=1)
    recalls = {name: counts[i, i] / totals[i] for i, name in enumerate(GROUPS) if totals[i]}
    return np.trace(counts) / counts.sum(), recalls


def labels(examples):
    return np.concatenate([example.labels[np.isfinite(example.labels)] for example in examples])


def score(truth, given):
    """The competition's score over all twelve labels, where 0 is perfect, and the accuracy."""
    table = shared("data/force/penalty_matrix.csv").read_text().splitlines()
    place = {int(name.split()[0]): n for n, name in enumerate(table[0].split(",")[1:])}
    penalty = np.genfromtxt(table[1:], delimiter=",")[:, 1:]
    rows, columns = (np.vectorize(place.get)(codes.astype(int)) for codes in (truth, given))
    return -penalty[rows, columns].mean(), np.mean(rows == columns)
