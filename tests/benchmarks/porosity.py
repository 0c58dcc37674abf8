"""The speed of the best porosity: python tests/benchmarks/porosity.py"""

import time
from timeit import repeat

from echolith.demo.well import simulate
from echolith.methods.porosity.best_porosity import STEP
from echolith.pipeline.graph import Pipeline


def best_time(job):
    return min(repeat(job, timer=time.process_time, number=1, repeat=20))


def report_speed(samples=30_000):
    """The baseline is the whole default pipeline."""
    well, run, calls = simulate(samples).well, STEP.run, []

    def timed(context, parameters):
        start = time.process_time()
        run(context, parameters)
        calls.append(time.process_time() - start)

    object.__setattr__(STEP, "run", timed)
    whole = best_time(lambda: Pipeline().run(well))
    print(f"{samples:,} samples: {min(calls) * 1e3:.1f} ms, {min(calls) / whole:.0%} of a whole run")


if __name__ == "__main__":
    report_speed()
