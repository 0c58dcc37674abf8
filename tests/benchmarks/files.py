"""Reading and writing LAS beside lasio, in one run: python tests/benchmarks/files.py [ROWS...]

With LAS files in place of ROWS, it times the whole `process` command on each beside lasio's read and write.
"""

import compileall
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import lasio
import numpy as np

import echolith
from echolith.formats import read_well, write_export
from echolith.model.export import Export

LOGS = {"DT.US/M": 280, "GR.GAPI": 60, "RHOB.G/C3": 2.4, "NPHI.V/V": 0.2, "CALI.MM": 220, "ILD.OHMM": 20}
LOGS |= {f"X{n}.": 10.0 ** (n % 4) for n in range(20 - len(LOGS))}


def make_file(path, rows, number_format):
    random = np.random.default_rng(1)
    values = np.array(list(LOGS.values())) * random.lognormal(0, 0.1, (rows, len(LOGS)))
    values[random.random(values.shape) < 0.02] = -999.25
    depth = 100 + 0.05 * np.arange(rows)
    header = ["~V", "VERS. 2.0 :", "WRAP. NO :", "~W", "STRT.M 100 :", f"STOP.M {depth[-1]:.2f} :"]
    header += ["STEP.M 0.05 :", "NULL. -999.25 :", "WELL. Benchmark :", "~C", "DEPT.M :"]
    header += [*(f"{name} :" for name in LOGS), "~A"]
    np.savetxt(path, np.column_stack([depth, values]), number_format, header="\n".join(header), comments="")


def best_times(jobs, repeats):
    """Processor time, taken in turns, so that other work on the machine weighs on all jobs alike."""
    times = [[] for _ in jobs]
    for _ in range(repeats):
        for job, taken in zip(jobs, times, strict=True):
            start = time.process_time()
            job()
            taken.append(time.process_time() - start)
    return [min(taken) for taken in times]


def measure(folder, rows, number_format):
    source, target = folder / "in.las", folder / "out.las"
    make_file(source, rows, number_format)
    well, theirs = read_well(source), lasio.read(source)
    for curve in well.curves:
        np.testing.assert_array_equal(curve.values, theirs[curve.name])
    export = Export(well, well.depth, "m", well.curves)
    jobs = [
        lambda: read_well(source),
        lambda: lasio.read(source),
        lambda: write_export(export, target),
        lambda: theirs.write(str(target), version=2.0),
    ]
    read, lasio_read, write, lasio_write = best_times(jobs, 5 if rows < 100_000 else 2)
    tracemalloc.start()
    read_well(source)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    size = source.stat().st_size
    print(f"{rows:,} rows, {size / 1e6:.1f} MB")
    print(f"  read  {read:.3f} s, lasio {lasio_read:.3f} s: {lasio_read / read:.1f} times as fast")
    print(f"  write {write:.3f} s, lasio {lasio_write:.3f} s: {lasio_write / write:.1f} times as fast")
    print(f"  peak memory of a read: {peak / size:.1f} times the file")
    return read, write


def measure_process(source):
    """Fresh processes in turns, the best of three. Ours over lasio's, so less is better."""
    # An installed package has its bytecode, as lasio has.
    compileall.compile_dir(Path(echolith.__file__).parent, quiet=1)
    copy = "import sys, lasio; lasio.read(sys.argv[1]).write(sys.argv[2], version=2.0)"
    commands = (["-m", "echolith", "process", source, "-o"], ["-c", copy, source])
    times = [], []
    for _ in range(3):
        for command, taken in zip(commands, times, strict=True):
            with tempfile.TemporaryDirectory() as folder:
                target, start = Path(folder, "out.las"), time.perf_counter()
                subprocess.run([sys.executable, *command, target], check=True, capture_output=True)
                taken.append(time.perf_counter() - start)
    ours, theirs = map(min, times)
    print(f"{source}: process {ours:.2f} s, lasio {theirs:.2f} s: {ours / theirs:.2f} times as long")


def main():
    if sys.argv[1:] and not sys.argv[1].isdigit():
        for source in sys.argv[1:]:
            measure_process(source)
        return
    sizes = [int(rows) for rows in sys.argv[1:]] or [30_000, 300_000]
    for layout, number_format in (("Aligned columns", "%10.4f"), ("Single spaces", "%.4f")):
        print(layout)
        with tempfile.TemporaryDirectory() as folder:
            times = [measure(Path(folder), rows, number_format) for rows in sizes]
        if len(sizes) > 1:
            read, write = np.divide(times[-1], times[0])
            print(
                f"{sizes[-1] / sizes[0]:g} times the rows: read {read:.1f}, write {write:.1f} times as long"
            )


if __name__ == "__main__":
    main()
