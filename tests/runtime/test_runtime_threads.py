import contextlib
import contextvars
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from toy_jobs import PATIENCE, job_of, power, powers, refuse, run_job, spin, wait_for

import planarcount as pc
from planarcount._job import Job, Task
from planarcount._runtime import Settings, supervised


@pytest.mark.parametrize("workers", [1, 2, 7])
@pytest.mark.parametrize("count", [0, 1, 2, 50])
def test_results_come_in_the_order_of_the_tasks(workers, count):
    tasks = [Task(str(n), n, cost=n * 7 % 5) for n in range(count)]
    assert run_job(Job(power, tasks, list), workers=workers) == [power(n, None) for n in range(count)]


def test_a_job_may_lead_to_another():
    first = job_of(lambda n, control: n, 5, lambda results: job_of(power, sum(results)))
    assert run_job(first, workers=2) == powers(10)


def test_costly_tasks_start_first():
    started = []
    tasks = [Task(str(cost), cost, cost) for cost in (2, 9, 1, 5)]
    run_job(Job(lambda cost, control: started.append(cost), tasks, list), workers=1)
    assert started == [9, 5, 2, 1]


def test_workers_run_at_the_same_time():
    meeting = threading.Barrier(3, timeout=PATIENCE)
    assert run_job(job_of(lambda n, control: meeting.wait(), 3, sorted), workers=3) == [0, 1, 2]


@pytest.mark.parametrize(("count", "threads"), [(1, [4]), (2, [2, 2]), (3, [1, 1, 1])])
def test_few_tasks_share_out_the_threads(count, threads):
    assert run_job(job_of(lambda n, control: control.threads, count, list), workers=4) == threads


def test_an_error_stops_the_other_tasks():
    spinning, ended = threading.Event(), threading.Event()

    def work(n, control):
        if n:
            spinning.wait(PATIENCE)
            raise KeyError(n)
        try:
            spinning.set()
            spin(n, control)
        finally:
            ended.set()

    with pytest.raises(KeyError):
        run_job(job_of(work, 2), workers=2)
    assert ended.wait(PATIENCE)
    assert wait_for(lambda: all(thread.name != "planarcount" for thread in threading.enumerate()))


def test_calls_from_several_threads_are_independent():
    def call(count):
        try:
            return run_job(
                job_of(power if count % 4 else spin, count), workers=2, time_limit=None if count % 4 else 0.05
            )
        except pc.LimitReached:
            return "limit"

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(call, range(1, 25))) == [powers(n) if n % 4 else "limit" for n in range(1, 25)]


def test_the_body_sees_the_callers_context():
    variable = contextvars.ContextVar("variable")
    variable.set(5)
    assert supervised(Settings(), lambda run: variable.get()) == 5


def test_a_plain_run_imports_nothing_heavy():
    script = (
        "import sys; from planarcount._runtime import *; supervised(Settings(), lambda run: 1);"
        "print(*{'rich', 'sqlite3', 'dask', 'concurrent.futures', 'logging'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""


@pytest.mark.parametrize("fails", [False, True])
def test_no_thread_is_left_when_a_call_returns(monkeypatch, fails):
    class Lingering(threading.Thread):
        def run(self):
            super().run()
            time.sleep(0.05)

    before = set(threading.enumerate())
    monkeypatch.setattr(threading, "Thread", Lingering)
    with pytest.raises(KeyError) if fails else contextlib.nullcontext():
        run_job(job_of(refuse if fails else power, 9), workers=3)
    assert set(threading.enumerate()) <= before


def test_a_control_in_a_reference_cycle_is_not_reported_at_exit():
    script = (
        "from planarcount._native import Control; from planarcount.__main__ import main;"
        "cycle = [Control()]; cycle.append(cycle); del cycle; main()"
    )
    command = [sys.executable, "-c", script, "count", "grid:3x3", "cycle:4", "-q"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == ("4\n", "")
