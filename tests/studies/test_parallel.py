import os
import signal
import subprocess
import sys
import time

import pytest

import lifebounds
from lifebounds.studies import parallel
from tests.building import ROOT, shipped


def process_and_threads(shared, item):
    from threadpoolctl import threadpool_info

    return os.getpid(), max(pool["num_threads"] for pool in threadpool_info())


@pytest.fixture
def eager(monkeypatch):
    """Workers start however little work there is."""
    monkeypatch.setattr(parallel, "_WORTH_STARTING", 0.0)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


def studies(**where):
    given = shipped("truss24")
    run = lifebounds.run(given, "rse,vertex,search", top=4, **where)
    return run.to_json(), lifebounds.sweep(given, "10:20:5", members="2,20", **where).to_json()


def test_workers_are_other_processes_with_one_thread_each(eager):
    with parallel.mapper(2) as spread:
        found = list(spread(process_and_threads, None, range(6)))
    assert os.getpid() not in {process for process, _ in found}
    assert {threads for _, threads in found} == {1}


def test_results_do_not_depend_on_the_worker_count(eager):
    assert studies(workers=1) == studies(workers=2) == studies(workers=3)


def test_a_dask_cluster_gives_the_same_results():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**options) as cluster:
        assert studies(scheduler=cluster.scheduler_address) == studies(workers=1)
        assert cluster.scheduler.n_tasks > 10


def test_a_bad_scheduler_address_is_an_input_error():
    pytest.importorskip("distributed")
    with pytest.raises(lifebounds.InputError, match="--scheduler: No Dask scheduler"):
        lifebounds.run(shipped("portal"), scheduler="nonsense://127.0.0.1:1")


def is_worker(process, worked_s):
    psutil = pytest.importorskip("psutil")
    try:
        return "LokyProcess" in " ".join(process.cmdline()) and process.cpu_times().user > worked_s
    except psutil.Error:
        return False


@pytest.mark.skipif(sys.platform != "linux", reason="watches the workers through the process table")
@pytest.mark.parametrize("worked_s", [0.02, 1.5], ids=["as workers start", "as they work"])
def test_ctrl_c_stops_cleanly(worked_s):
    psutil = pytest.importorskip("psutil")
    command = [sys.executable, "-m", "lifebounds", "run", ROOT / "cases/tower.yaml", "--top", "1000", "--workers", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        workers, deadline = [], time.monotonic() + 120
        while len(workers) < 2 and time.monotonic() < deadline:
            time.sleep(0.05)
            workers = [child for child in psutil.Process(process.pid).children() if is_worker(child, worked_s)]
        os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate(timeout=60)[1]
    assert len(workers) >= 2
    assert (process.returncode, errors.strip()) == (130, "")
    assert not psutil.wait_procs(workers, timeout=30)[1]
