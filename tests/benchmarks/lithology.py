"""The classifier's speed, and its accuracy on the FORCE 2020 wells: python tests/benchmarks/lithology.py"""

import sys
import time
from pathlib import Path
from timeit import repeat

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from echolith.demo.well import simulate
from echolith.methods.lithology.reasoning import Reasoning
from echolith.physics.lithology.classifier import classify
from echolith.pipeline.graph import Pipeline
from force_wells import GROUPS, confusion_in, scores
from shared_data import SHARED


def report_accuracy(paths):
    counts = [confusion_in(path) for path in paths]
    for name, wells in (("All", counts), ("First half", counts[::2]), ("Second half", counts[1::2])):
        accuracy, recalls = scores(sum(wells))
        mean = np.mean(list(recalls.values()))
        print(f"{name}, {len(wells)} wells: accuracy {accuracy:.1%}, mean recall {mean:.1%}")
        print("  " + ", ".join(f"{group} {recall:.1%}" for group, recall in recalls.items()))
    print(f"{'label':10}" + "".join(f"{group:>10}" for group in (*GROUPS, "other")))
    for group, row in zip(GROUPS, sum(counts), strict=True):
        print(f"{group:10}" + "".join(f"{count:10}" for count in row))


def best_time(job):
    return min(repeat(job, timer=time.process_time, number=1, repeat=40))


def report_speed(samples=30_000):
    """The baseline only finds the nearest matrix point on three logs: no porosity, clay or beds."""
    seen = Pipeline().run(simulate(samples).well).product(Reasoning)
    names = ("slowness", "density", "neutron")
    scatter = np.array([seen.table.scatter[name] for name in names])
    points = np.array([[rock.matrix[name] for name in names] for rock in seen.table.rocks]) / scatter
    readings = np.column_stack([getattr(seen.logs, name) for name in names]) / scatter
    ours = best_time(lambda: classify(seen.logs, seen.table))
    nearest = best_time(lambda: ((readings[:, None] - points) ** 2).sum(axis=2).argmin(axis=1))
    print(f"{samples:,} samples: {ours * 1e3:.1f} ms, {ours / nearest:.1f} times a nearest-mineral search")


if __name__ == "__main__":
    report_speed()
    if wells := sorted((SHARED / "data/force/wells").glob("*.las")):
        report_accuracy(wells)
    else:
        print("No accuracy figures: ../shared/data/force is not here.")
