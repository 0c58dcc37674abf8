"""Picking 3,000 depths x 8 receivers x 512 samples, beside a plain NumPy shift-and-stack."""

import sys
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from echolith.methods.waveforms.semblance import Coherent, SemblanceParameters, searches
from echolith.physics.waveforms import arrivals
from echolith.physics.waveforms.semblance import Scan, balanced
from echolith.physics.waveforms.traces import band_passed
from plane_waves import plane_waves, well_of
from processing import processed

MUD, BLOCK = 1 / 1500, 48


def shift_and_stack(traces, gather, search):
    """Every trial slowness in turn, on a block of depths at once, with the windows that Echolith uses."""
    data, count = band_passed(balanced(traces), gather.interval, *search.band), traces.shape[-1]
    data = np.pad(data, ((0, 0), (0, 0), (count, 3 * count)))
    times = np.arange(-0.75 * search.window, search.delay + 1.5 * search.window, search.window / 6)
    stacks, totals = [], []
    for slowness in search.slowness:
        stack, total = np.zeros((2, len(data), count), np.float32)
        for receiver, offset in enumerate(gather.offsets):
            share, whole = np.modf(slowness * (offset - gather.offsets[0]) / gather.interval)
            first = count + int(whole)
            early, late = (data[:, receiver, first + n : first + n + count] for n in (0, 1))
            moved = early * np.float32(1 - share) + late * np.float32(share)
            stack += moved
            total += moved**2
        taper = search.taper(gather.times - times[:, None] - slowness * gather.offsets[0])
        stacks.append(taper @ (stack**2).T)
        totals.append(taper @ total.T * len(gather.offsets))
    return Scan(search.slowness, times, np.array(stacks) / (np.array(totals) + 1e-12), np.array(stacks))


def baseline(gather):
    blocks = []
    for first in range(0, len(gather.depth), BLOCK):
        traces = gather.traces(slice(first, first + BLOCK))
        head, tube = (
            arrivals.arrivals_in(
                shift_and_stack(traces, gather, search), search.window, np.mean(gather.offsets)
            )
            for search in searches(gather, SemblanceParameters())
        )

        def pick(found, candidates):
            return arrivals.chosen(found.slowness, arrivals.pick(found, candidates, 0.5625, continuity=False))

        compressional = pick(head, arrivals.compressional_candidates(head, MUD))
        shear = pick(head, arrivals.shear_candidates(head, compressional, MUD))
        blocks.append([compressional, shear, pick(tube, arrivals.stoneley_candidates(tube, MUD))])
    return np.hstack(blocks) * 1e6


def timed(job):
    times = []
    for _ in range(3):
        start, found = time.perf_counter(), job()
        times.append(time.perf_counter() - start)
    return min(times), found


def main():
    well = well_of(plane_waves(np.random.default_rng(0).uniform(160, 320, 3000)))
    ours, result = timed(lambda: processed(well, picks__continuity=False, variable_density__enabled=False))
    plain, theirs = timed(lambda: baseline(result.product(Coherent).gather))
    print(f"Echolith {ours:.2f} s, shift-and-stack {plain:.2f} s: {plain / ours:.1f} times as fast")
    for name, other in zip(("DTC_WF", "DTS_WF", "DTST_WF"), theirs, strict=True):
        print(
            f"{name}: {np.mean(np.abs(result.well.curve(name).values / other - 1) < 0.01):.1%} agree "
            "within 1%"
        )


if __name__ == "__main__":
    main()
