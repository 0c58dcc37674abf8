import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from echolith.batch import workers
from echolith.errors import EcholithError

PARENT = """
import os, sys, time, types
from echolith.batch import workers
workers.sys = types.SimpleNamespace(platform=sys.argv[1], modules={})
pool = workers._pool(2)
print(pool._mp_context.get_start_method(), pool.submit(os.getpid).result(), flush=True)
pool.submit(time.sleep, 40).result()
"""


@pytest.mark.parametrize(("platform", "method"), [("linux", "fork"), ("win32", "spawn")])
def test_workers_end_with_a_killed_parent(platform, method):
    parent = subprocess.Popen(
        [sys.executable, "-c", PARENT, platform], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    )
    started = parent.stdout.readline()
    parent.kill()
    # The workers share the pipe, which closes when the last of them has ended.
    assert parent.communicate(timeout=20)[0] == ""
    assert started.startswith(method)


@pytest.mark.parametrize(("platform", "most"), [("win32", 61), ("darwin", 100)])
def test_windows_has_at_most_61_workers(monkeypatch, platform, most):
    pools = []

    def pool(size, context, start):
        pools.append((size, context.get_start_method()))
        return ThreadPoolExecutor(1)

    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(workers, "ProcessPoolExecutor", pool)
    monkeypatch.setattr(workers, "run_job", str)
    assert len(list(workers.on_cores(range(200), 100))) == 200
    assert pools == [(most, "spawn")]


@pytest.mark.parametrize("leave_later", [False, True])
def test_a_scheduler_without_workers_is_an_error(tmp_path, monkeypatch, leave_later):
    from distributed import Client, LocalCluster

    for name in ("_JOIN_SECONDS", "_REJOIN_SECONDS", "_QUIET_SECONDS"):
        monkeypatch.setattr(workers, name, 0.1)
    if leave_later:
        real, answers = Client.wait_for_workers, iter([lambda *_, **__: None])
        monkeypatch.setattr(Client, "wait_for_workers", lambda *a, **k: next(answers, real)(*a, **k))
    with (
        LocalCluster(
            n_workers=0,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            local_directory=tmp_path,
        ) as cluster,
        pytest.raises(EcholithError, match="has no workers"),
    ):
        list(workers.on_cluster([None], cluster.scheduler_address))
