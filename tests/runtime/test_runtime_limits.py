import signal
import threading
import time

import pytest
from children import child
from toy_jobs import PATIENCE, exhaust, job_of, power, powers, run_job, spin

import planarcount as pc
from planarcount._runtime import Settings, supervised


@pytest.mark.parametrize("workers", [1, 2])
def test_the_time_limit_says_how_far_the_run_came(workers):
    job = job_of(lambda n, control: n if n < 3 else spin(n, control), 10)
    with pytest.raises(pc.LimitReached, match=r"time limit of 0\.7 s .* 3 of 10 tasks .*30%.* unknown; allow more"):
        run_job(job, workers=workers, time_limit=0.7)


def test_a_lone_task_reports_its_kernels_progress():
    def work(n, control):
        control.progress = 0.4
        spin(n, control)

    with pytest.raises(pc.LimitReached, match="about 40% of the work"):
        run_job(job_of(work, 1), time_limit=0.5)


def test_the_time_limit_runs_from_the_settings_creation():
    settings = Settings(time_limit=0.01)
    time.sleep(0.02)
    with pytest.raises(pc.LimitReached, match="before any task"):
        supervised(settings, lambda run: 1)


def test_python_code_that_never_polls_is_ended_too():
    ended = threading.Event()

    def body(run):
        try:
            while True:
                sum(range(100))
        finally:
            ended.set()

    with pytest.raises(pc.LimitReached):
        supervised(Settings(time_limit=0.05), body)
    assert ended.wait(PATIENCE)


def test_a_blocked_body_does_not_hold_the_caller():
    release = threading.Event()
    with pytest.raises(pc.LimitReached):
        supervised(Settings(time_limit=0.05), lambda run: release.wait())
    release.set()


@pytest.mark.parametrize("workers", [1, 3])
def test_running_out_of_memory_is_a_limit(workers):
    with pytest.raises(pc.LimitReached, match=r"memory limit of 64 GB .* 0 of 4 tasks .* unknown; try") as caught:
        run_job(job_of(exhaust, 4), workers=workers, memory_limit="64G")
    assert caught.value.__context__ is None


def test_kernels_and_plans_are_told_the_limit():
    memory, limit = supervised(Settings(memory_limit="64G"), lambda run: (run.memory, run.control.memory_limit))
    assert 32 << 30 <= memory == limit < 64 << 30


def test_tasks_that_ran_out_of_memory_together_are_retried_alone():
    meeting, tried, running = threading.Barrier(3, timeout=PATIENCE), set(), []

    def work(n, control):
        if n < 3 and n not in tried:
            tried.add(n)
            meeting.wait()
            raise MemoryError
        running.append(n)
        time.sleep(0.002)
        assert running == [n]
        running.pop()
        return power(n, control)

    assert run_job(job_of(work, 9), workers=3) == powers(9)


HOARDER = """
import time, planarcount as pc
from planarcount._runtime import Settings, machine, supervised
hoard = []
def body(run):
    while len(hoard) < 2000:
        hoard.append(b"x" * (1 << 20))
        time.sleep(0.002)
        run.control.check()
try:
    supervised(Settings(memory_limit="200M"), body)
except pc.LimitReached as error:
    print(machine.resident() >> 20, error)
"""


def test_growth_in_python_is_stopped_near_the_limit():
    with child("-c", HOARDER) as process:
        megabytes, message = process.communicate(timeout=PATIENCE)[0].split(maxsplit=1)
    assert 200 <= int(megabytes) <= 240
    assert "memory limit of 200 MB" in message


INTERRUPTED = """
import os, signal, threading
from toy_jobs import *
signal.signal(signal.SIGINT, signal.default_int_handler)
def work(n, control):
    os.write(1, b"began\\n")
    spin(n, control)
try:
    run_job(job_of(work, 2), workers=2)
except KeyboardInterrupt:
    wait_for(lambda: threading.active_count() == 1)
    print("interrupted", run_job(job_of(power, 1)))
"""


def test_ctrl_c_ends_the_tasks_and_leaves_the_library_usable():
    with child("-c", INTERRUPTED) as process:
        assert [process.stdout.readline() for _ in range(2)] == ["began\n"] * 2
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=PATIENCE) == ("interrupted 1\n", "")
