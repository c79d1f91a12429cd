import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
from children import child
from toy_jobs import PATIENCE, Greedy, Noting, job_of, power, powers, refuse, run_job, wait_for

import planarcount as pc
from planarcount._cli.main import run
from planarcount._runtime import cluster, connect, executors
from planarcount._runtime.stage import Stage

pytest.importorskip("distributed")


class Cluster:
    """A scheduler and single-threaded workers, each a process of its own."""

    def __init__(self, stack, folder, workers=2, scheduler=()):
        self._stack, self._file, self.workers = stack, folder / "address", {}
        self.scheduler = self._start("scheduler", *scheduler)
        for _ in range(workers):
            self.add_worker()
        wait_for(lambda: self._file.exists() and self._file.read_text().endswith("\n"))
        self.address = self._file.read_text().strip()
        self.client = stack.enter_context(connect(self.address))
        self.client.wait_for_workers(workers, timeout=PATIENCE)

    def _start(self, role, *more):
        script = Path(__file__).with_name("loopback_dask.py")
        return self._stack.enter_context(child(script, role, self._file, *more, stdout=None, stderr=subprocess.DEVNULL))

    def add_worker(self, *more):
        process = self._start("worker", *more)
        self.workers[process.pid] = process
        return process


@contextmanager
def running(folder, **options):
    with ExitStack() as stack:
        yield Cluster(stack, folder, **options)


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    with running(tmp_path_factory.mktemp("dask")) as started:
        yield started


def test_work_reaches_each_worker_once(dask, tmp_path):
    work = Noting(tmp_path, gate=0)
    with ThreadPoolExecutor(1) as caller:
        answer = caller.submit(run_job, job_of(work, 40), executor=dask.client)
        wait_for(lambda: len(set(work.notes("began"))) == 2)
        work.open_gate()
        assert answer.result(PATIENCE) == powers(40)
    assert sorted(work.notes("arrived")) == sorted(dask.workers)
    assert wait_for(lambda: not any(dask.client.has_what().values()))


def test_errors_come_back_and_memory_is_retried(dask, tmp_path):
    with pytest.raises(KeyError):
        run_job(job_of(refuse, 3), executor=dask.client)
    assert run_job(job_of(Greedy(tmp_path), 4), executor=dask.client) == powers(4)


def test_the_clients_own_executor_serves_too(dask):
    assert run_job(job_of(power, 9), executor=dask.client.get_executor(pure=False)) == powers(9)


@pytest.mark.parametrize(
    ("method", "host", "pattern"),
    [
        ("search", "grid:30x30", "path:11"),
        ("clusters", "grid:30x30", "matching:7"),
        ("tables", "grid:30x30", "cycle:10"),
        ("ranks", "grid:12x12", "matching:40"),
        ("nederlof", "grid:5x5", "independent-set:3"),
    ],
)
def test_the_command_takes_a_scheduler(dask, capsys, method, host, pattern):
    assert run(["count", host, pattern, "--method", method, "--scheduler", dask.address]) == 0
    assert int(capsys.readouterr().out) == pc.count(host, pattern)


ORPHANING = """
import sys
from planarcount._runtime import connect
from loopback_dask import stay_on_loopback
from toy_jobs import *
sys.addaudithook(stay_on_loopback)
with connect(sys.argv[1]) as client:
    run_job(job_of(Noting(sys.argv[2], gate=0), 9), executor=client)
"""


def test_workers_are_freed_when_the_caller_is_killed(dask, tmp_path):
    work = Noting(tmp_path)
    with child("-c", ORPHANING, dask.address, tmp_path):
        wait_for(lambda: work.notes("began"))
    assert run_job(job_of(power, 9), executor=dask.client, time_limit=PATIENCE) == powers(9)
    assert wait_for(lambda: len(work.notes("ended")) == len(work.notes("began")))


def test_the_time_limit_holds(dask, tmp_path):
    with pytest.raises(pc.LimitReached, match="time limit"):
        run_job(job_of(Noting(tmp_path, gate=0), 9), executor=dask.client, time_limit=0.5)
    assert run_job(job_of(power, 9), executor=dask.client, time_limit=PATIENCE) == powers(9)


def test_a_bundle_that_outlasts_its_time_hands_in_what_it_has(dask, tmp_path, monkeypatch):
    """The first 24 tasks each lead a bundle, whose other tasks wait at the gate."""
    finished, finish = [], Stage.finish
    monkeypatch.setattr(executors, "BUNDLE_SECONDS", 0)
    monkeypatch.setattr(Stage, "finish", lambda *call: finished.append(call[1]) or finish(*call))
    work = Noting(tmp_path, gate=24)
    with ThreadPoolExecutor(1) as caller:
        answer = caller.submit(run_job, job_of(work, 60), executor=dask.client, time_limit=PATIENCE)
        wait_for(lambda: len(finished) >= 2)
        work.open_gate()
        assert answer.result() == powers(60)
    assert sorted(work.notes("ended")) == sorted(finished) == list(range(60))


def test_a_scheduler_without_planarcount_is_named(tmp_path):
    with running(tmp_path, workers=1, scheduler=["bare"]) as dask:
        for _ in range(2):
            with pytest.raises(pc.InputError, match="scheduler lacks planarcount"):
                run_job(job_of(power, 2), executor=dask.client, time_limit=PATIENCE)


def test_a_late_worker_helps_or_is_named_if_it_lacks_planarcount(tmp_path):
    with running(tmp_path, workers=1) as dask, ThreadPoolExecutor(1) as caller:
        work = Noting(tmp_path, gate=0)
        answer = caller.submit(run_job, job_of(work, 60), executor=dask.client, time_limit=PATIENCE)
        wait_for(lambda: work.notes("began"))
        late = dask.add_worker()
        wait_for(lambda: late.pid in work.notes("began"))
        work.open_gate()
        assert answer.result() == powers(60)

        tmp_path /= "second"
        tmp_path.mkdir()
        work, equipped = Noting(tmp_path, gate=0), set(dask.client.nthreads())
        answer = caller.submit(run_job, job_of(work, 2), executor=dask.client, time_limit=PATIENCE)
        wait_for(lambda: work.notes("began"))
        dask.add_worker("bare")
        (bare,) = wait_for(lambda: set(dask.client.nthreads()) - equipped)
        with pytest.raises(pc.InputError, match=f"worker {bare} lacks planarcount"):
            answer.result()
        with pytest.raises(pc.InputError, match=f"worker {bare} lacks planarcount"):
            run_job(job_of(power, 2), executor=dask.client)


def test_a_killed_worker_changes_nothing_and_a_killed_scheduler_is_an_error(tmp_path):
    with running(tmp_path) as dask, ThreadPoolExecutor(1) as caller:
        work = Noting(tmp_path, gate=10)
        answer = caller.submit(run_job, job_of(work, 40), executor=dask.client, time_limit=PATIENCE)
        wait_for(lambda: len(work.notes("began")) == len(work.notes("ended")) + 2 > 2)
        dask.workers[work.notes("arrived")[0]].kill()
        work.open_gate()
        assert answer.result() == powers(40)

        (tmp_path / "second").mkdir()
        work = Noting(tmp_path / "second", gate=0)
        answer = caller.submit(run_job, job_of(work, 4), executor=dask.client, time_limit=PATIENCE)
        wait_for(lambda: work.notes("began"))
        dask.scheduler.kill()
        with pytest.raises(pc.Error, match="lost its workers"):
            answer.result()


def test_an_absent_scheduler_is_bad_input(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        for address in (f"tcp://127.0.0.1:{deaf.getsockname()[1]}", "", "nonsense://127.0.0.1:1", "127.0.0.1:port"):
            with pytest.raises(pc.InputError, match="dask scheduler"), connect(address):
                pass


def test_without_dask_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(pc.InputError, match=r"planarcount\[dask\]"), connect("tcp://127.0.0.1:1"):
        pass
