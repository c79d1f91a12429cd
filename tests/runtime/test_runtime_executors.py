import multiprocessing
import tempfile
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from toy_jobs import Greedy, Noting, die, exhaust, job_of, power, powers, refuse, resume_job, run_job, wait_for

import planarcount as pc
from planarcount._runtime import executors
from planarcount._runtime.worker import Parcel


def processes(count=2):
    return ProcessPoolExecutor(count, multiprocessing.get_context("spawn"))


@pytest.fixture(scope="module")
def process_pool():
    with processes() as pool:
        yield pool


@pytest.fixture(params=["threads", "processes"])
def pool(request, process_pool):
    with ThreadPoolExecutor(2) as threads:
        yield threads if request.param == "threads" else process_pool


@pytest.mark.parametrize("count", [0, 1, 40])
def test_the_count_is_exact(pool, count):
    assert run_job(job_of(power, count), executor=pool) == powers(count)


def test_errors_come_back(pool):
    with pytest.raises(KeyError):
        run_job(job_of(refuse, 5), executor=pool)


def test_tasks_out_of_memory_are_retried_once(pool, tmp_path):
    assert run_job(job_of(Greedy(tmp_path), 5), executor=pool) == powers(5)
    with pytest.raises(pc.LimitReached, match="memory"):
        run_job(job_of(exhaust, 5), executor=pool)


def test_finished_tasks_reach_the_checkpoint(pool, tmp_path):
    for work in (power, refuse):
        assert resume_job(job_of(work, 9), executor=pool, checkpoint=tmp_path / "kept") == powers(9)


def test_running_tasks_stop_with_the_call(pool, tmp_path):
    work = Noting(tmp_path, gate=1)

    def interrupt(key, result):
        wait_for(lambda: len(work.notes("began")) > 1)
        raise KeyboardInterrupt

    with pytest.MonkeyPatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(executors.Stage, "finish", lambda stage, index, result: interrupt(index, result))
        run_job(job_of(work, 2), executor=pool)
    assert wait_for(lambda: sorted(work.notes("ended")) == [0, 1])


def test_the_time_limit_holds(pool, tmp_path):
    with pytest.raises(pc.LimitReached, match="time limit"):
        run_job(job_of(Noting(tmp_path, gate=0), 9), executor=pool, time_limit=0.3)
    assert run_job(job_of(power, 4), executor=pool) == powers(4)


class Counting(Executor):
    """An executor of an unknown kind, which counts the tasks that carry `work`."""

    def __init__(self, inner):
        self.inner, self.carriers = inner, 0

    def submit(self, function, *arguments):
        self.carriers += any(isinstance(argument, bytes) for argument in arguments)
        return self.inner.submit(function, *arguments)


def test_work_reaches_each_worker_once_and_leaves_no_file(process_pool, tmp_path, monkeypatch):
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    work, pool = Noting(tmp_path, seconds=0.002), Counting(process_pool)
    assert run_job(job_of(work, 60), executor=pool) == powers(60)
    assert sorted(work.notes("arrived")) == sorted(set(work.notes("began")))
    assert pool.carriers == 0 and not list((tmp_path / "temporary").iterdir())


def test_workers_that_share_no_disk_ask_for_the_work(process_pool, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    work, pool = Noting(tmp_path, seconds=0.002), Counting(process_pool)
    assert run_job(job_of(work, 100), executor=pool) == powers(100)
    assert sorted(work.notes("arrived")) == sorted(set(work.notes("began")))
    assert 1 <= pool.carriers <= 20


def test_a_broken_pool_is_a_clear_error():
    with processes(1) as pool, pytest.raises(pc.Error, match="lost its workers"):
        run_job(job_of(die, 3), executor=pool)


def test_a_closed_pool_is_bad_input():
    pool = ThreadPoolExecutor(1)
    pool.shutdown()
    with pytest.raises(pc.InputError, match="takes no tasks"):
        run_job(job_of(power, 3), executor=pool)


def test_a_worker_of_another_version_is_refused():
    with pytest.raises(pc.InputError, match="same version"):
        Parcel(b"", "0.0.0").work()
