"""Suggested picks and batch speed on the FORCE 2020 wells."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from echolith.methods.field.suggestions import CONFIDENT
from neighbours import errors, neighbours
from shared_data import SHARED


def batch_seconds(workers):
    with tempfile.TemporaryDirectory() as output:
        start = time.perf_counter()
        command = ["batch", str(SHARED / "data/force/wells"), "-o", output, "--workers", str(workers)]
        subprocess.run([sys.executable, "-m", "echolith", *command], check=True, capture_output=True)
        return time.perf_counter() - start


def main():
    one, two = np.min([[batch_seconds(workers) for workers in (1, 2)] for _ in range(3)], axis=0)
    print(f"Batch: one worker {one:.1f} s, two {two:.1f} s: {one / two:.2f} times as fast")
    for name, pairs in (
        ("All", neighbours()),
        ("Tuned on", neighbours()[::2]),
        ("Others", neighbours()[1::2]),
    ):
        ours, stretch, confidence = errors(pairs).T
        present, sure = ~np.isnan(ours), confidence >= CONFIDENT
        print(
            f"{name}: {len(pairs)} pairs, {present.sum()} tops; median {np.median(ours[present]):.1f} m, "
            f"stretch {np.median(stretch[present]):.0f} m; within 20 m {np.mean(ours[present] < 20):.0%}; "
            f"confident {np.sum(sure & present)}, median {np.median(ours[sure & present]):.1f} m, "
            f"within 20 m {np.mean(ours[sure & present] < 20):.0%}; absent but confident "
            f"{np.sum(sure & ~present)} of {np.sum(~present)}"
        )


if __name__ == "__main__":
    main()
