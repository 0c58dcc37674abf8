"""Runs jobs on this machine's cores, or on a Dask cluster. Only a few are in flight at a time."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool

from echolith.batch.job import Job, Outcome, run_job
from echolith.errors import EcholithError

# Seconds for a scheduler to answer, over a slow network.
_CONNECT_SECONDS = 15
# Seconds for a cluster's first worker to join: enough if it was started with the scheduler.
_JOIN_SECONDS = 5
# Seconds for Dask to restart a worker, when the last has died in mid-run.
_REJOIN_SECONDS = 30
# Seconds without a result after which the workers are counted again.
_QUIET_SECONDS = 2
# Windows waits on at most 63 handles, of which the pool needs two.
_MOST_ON_WINDOWS = 61


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_worker() -> None:
    """A worker leaves Ctrl+C to its parent, uses one core, and doesn't outlive a parent that is killed."""
    from threadpoolctl import threadpool_limits

    def watch() -> None:
        # Not by its number: Windows keeps that of a dead parent.
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threadpool_limits(1)
    threading.Thread(target=watch, daemon=True).start()


def _pool(workers: int) -> ProcessPoolExecutor:
    # Forking spares each worker the imports, but is not safe once there are threads or Qt.
    fork = sys.platform == "linux" and threading.active_count() == 1 and "PySide6.QtGui" not in sys.modules
    context = multiprocessing.get_context("fork" if fork else "spawn")
    return ProcessPoolExecutor(workers, context, _start_worker)


def _finished(
    executor: Executor, waiting: deque[Job], most: int, when_quiet: Callable[[], None] = lambda: None
) -> Iterator[tuple[Job, Future[Outcome]]]:
    running: dict[Future[Outcome], Job] = {}
    while waiting or running:
        try:
            while waiting and len(running) < most:
                running[executor.submit(run_job, waiting[0])] = waiting[0]
                waiting.popleft()
        except BrokenProcessPool:
            if not running:
                return
        done = wait(running, _QUIET_SECONDS, FIRST_COMPLETED).done
        if not done:
            when_quiet()
        for future in done:
            yield running.pop(future), future


def on_cores(jobs: Sequence[Job], workers: int) -> Generator[Outcome]:
    """A worker that dies takes its pool with it. Its jobs are then tried alone, to find the one to blame."""
    if sys.platform == "win32":
        workers = min(workers, _MOST_ON_WINDOWS)
    waiting, suspects = deque(jobs), []
    while waiting:
        with _pool(min(workers, len(waiting))) as pool:
            for job, future in _finished(pool, waiting, 2 * workers):
                if isinstance(future.exception(), BrokenProcessPool):
                    suspects.append(job)
                else:
                    yield future.result()
    for job in suspects:
        if len(jobs) > 1:
            yield from on_cores([job], 1)
        else:
            yield Outcome(
                job.source, cause=f"{job.source}: the process that read it died, perhaps for lack of memory"
            )


def on_cluster(jobs: Sequence[Job], address: str) -> Generator[Outcome]:
    """The workers need Echolith, and must see the folders under the same paths."""
    try:
        from distributed import Client
    except ImportError:
        raise EcholithError("a cluster needs Dask: pip install 'echolith[cluster]'") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise EcholithError(f"no Dask scheduler answers at {address}: {error}") from None

    def need_worker(seconds: float) -> None:
        try:
            client.wait_for_workers(1, timeout=seconds)
        except TimeoutError:
            raise EcholithError(
                f"the Dask scheduler at {address} has no workers; start one with: dask worker {address}"
            ) from None

    with client:
        need_worker(_JOIN_SECONDS)
        most = 2 * max(sum(client.nthreads().values()), 4)
        executor = client.get_executor(pure=False)
        for job, future in _finished(executor, deque(jobs), most, lambda: need_worker(_REJOIN_SECONDS)):
            failure = future.exception()
            yield (
                Outcome(job.source, cause=f"{job.source}: the cluster failed on it: {failure!r}")
                if failure
                else future.result()
            )
