import random
import time

import numpy as np
import pytest
from children import child, sql, stored
from toy_jobs import PATIENCE, Noting, job_of, power, powers, refuse, resume_job, run_job, spin, wait_for

import planarcount as pc
from planarcount._job import Job, Task
from planarcount._runtime import CheckpointPart, Settings, supervised
from planarcount._runtime.codec import decode, encode


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.checkpoint"


def test_plain_data_comes_back_exactly():
    value = [None, True, 0, -(2**53), 7**20000, -(7**20000), 0.1, float("inf"), "é\0", {"int": {"dict": []}}, {}]
    back = decode(encode(value))
    assert back == value and list(map(type, back)) == list(map(type, value))
    assert decode(encode((np.int32(4), np.bool_(True), np.uint64(2**64 - 1)))) == [4, True, 2**64 - 1]


def test_arrays_come_back_as_kernels_take_them():
    grid = np.arange(12, dtype=np.int32).reshape(3, 4)
    arrays = [grid > 4, grid.T, grid[:0], grid.astype(">u8"), np.array(0.5), np.arange(10**6, dtype=np.int32), grid[:0]]
    for array, back in zip(arrays, decode(encode(arrays)), strict=True):
        assert np.array_equal(array, back) and back.dtype == array.dtype.newbyteorder("=")
        assert back.flags.c_contiguous and back.flags.aligned and back.flags.writeable


@pytest.mark.parametrize("value", [{1: 2}, {3}, np.array([2**70], object), b"bytes"])
def test_other_data_is_refused(value):
    with pytest.raises(TypeError, match="not plain"):
        encode(value)


def test_a_stopped_run_resumes_without_repeating_tasks(path, tmp_path):
    with pytest.raises(KeyError):
        resume_job(job_of(lambda n, c: (power if n < 6 else refuse)(n, c), 10), checkpoint=path, workers=1)
    work = Noting(tmp_path)
    assert resume_job(job_of(work, 10), checkpoint=path, workers=3) == powers(10)
    assert sorted(work.notes("ended")) == [6, 7, 8, 9]
    assert resume_job(job_of(refuse, 10), checkpoint=str(path)) == powers(10)


def test_a_limit_points_to_the_checkpoint(path):
    with pytest.raises(pc.LimitReached, match=r"run\.checkpoint keeps the finished tasks"):
        resume_job(job_of(spin, 2), checkpoint=path, time_limit=0.5)


def test_the_stored_recipe_replaces_the_planner_and_covers_later_jobs(path):
    def count(plan, work):
        def job(recipe):
            return Job(work, [Task("first", 0)], lambda _: job_of(work, int(recipe["order"].sum())))

        return supervised(Settings(checkpoint=path), lambda run: run.resume(lambda: "toy", plan, job))

    assert count(lambda: {"order": np.arange(4)}, power) == powers(6)
    assert count(lambda: {"order": np.arange(9)}, refuse) == powers(6)


def test_execute_keeps_nothing(path):
    assert run_job(job_of(power, 3), checkpoint=path) == powers(3)
    assert not path.exists()


def test_parts_share_a_file(path):
    for work in (power, refuse):
        for part in range(3):
            job = job_of(lambda n, control, work=work, part=part: work(n, control) + part, 4)
            assert resume_job(job, f"graph {part}", checkpoint=CheckpointPart(path, part)) == powers(4) + 4 * part


def refused(path, message, question="toy"):
    before = path.read_bytes()
    with pytest.raises(pc.InputError, match=message):
        resume_job(job_of(power, 30), question, checkpoint=path)
    return path.read_bytes() == before


def test_another_query_is_refused(path):
    resume_job(job_of(power, 30), checkpoint=path)
    assert refused(path, "another query", question="other")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("PRAGMA user_version = 2", "format version 2"),
        ("PRAGMA application_id = 5", "not a planarcount checkpoint"),
        ("DROP TABLE results", "damaged"),
        ("UPDATE results SET result = x'3700' WHERE key = 'task 3'", "damaged"),
        ("UPDATE results SET key = 'task 99' WHERE key = 'task 3'", "damaged"),
        ("UPDATE queries SET recipe = 5", "damaged"),
    ],
)
def test_a_changed_file_is_refused(path, change, message):
    resume_job(job_of(power, 30), checkpoint=path)
    sql(path, change)
    assert refused(path, message)


@pytest.mark.parametrize("text", ["\n", "0 1\n", "0 1\n" * 5000])
def test_other_files_are_left_alone(path, text):
    path.write_text(text)
    assert refused(path, "not a planarcount checkpoint")


def test_a_truncated_file_is_refused(path):
    resume_job(job_of(power, 30), checkpoint=path)
    path.write_bytes(path.read_bytes()[:-5000])
    assert refused(path, "damaged")


def test_random_damage_never_changes_the_count(path):
    resume_job(job_of(power, 30), checkpoint=path)
    sound, draw, outcomes = path.read_bytes(), random.Random(1), set()
    used = [place for place, byte in enumerate(sound) if byte]
    for _ in range(150):
        data = bytearray(sound)
        data[draw.choice(used)] ^= 1 << draw.randrange(8)
        path.write_bytes(data)
        try:
            outcomes.add(resume_job(job_of(power, 30), checkpoint=path))
        except pc.InputError:
            outcomes.add("refused")
    assert outcomes | {powers(30)} == {"refused", powers(30)}


@pytest.mark.parametrize("name", ["missing/run.checkpoint", "."])
def test_an_unwritable_place_is_named(tmp_path, name):
    with pytest.raises(pc.InputError, match="cannot write the checkpoint"):
        resume_job(job_of(power, 3), checkpoint=tmp_path / name)


FULL_DISK = """
import os, resource, sys, planarcount as pc
from toy_jobs import *
resource.setrlimit(resource.RLIMIT_FSIZE, (os.path.getsize(sys.argv[1]) + 4096,) * 2)
try:
    resume_job(job_of(lambda n, control: (power if n < 200 else spin)(n, control), 201), checkpoint=sys.argv[1])
except pc.InputError as error:
    print(error)
"""


def test_a_full_disk_ends_the_run_and_loses_nothing(path):
    resume_job(job_of(power, 30), checkpoint=path)
    with child("-c", FULL_DISK, path) as process:
        assert "free some disk space" in process.communicate(timeout=PATIENCE)[0]
    assert resume_job(job_of(refuse, 30), checkpoint=path) == powers(30)


KILLED = """
import sys
from planarcount._runtime import checkpoint
from toy_jobs import *
checkpoint._PAUSE = 0  # always committing, so that kills land inside transactions
work = Noting(sys.argv[2], seconds=0.002, gate=599)
resume_job(job_of(work, 600), checkpoint=sys.argv[1], workers=int(sys.argv[3]))
"""


def test_a_run_killed_at_random_moments_gives_the_same_count(path, tmp_path):
    draw, kept = random.Random(7), 0
    for _ in range(5):
        with child("-c", KILLED, path, tmp_path, draw.randint(1, 3)):
            wait_for(lambda kept=kept: stored(path) > min(kept, 598))
            time.sleep(draw.uniform(0, 0.05))
        assert stored(path) >= kept
        kept = stored(path)
    (tmp_path / "last").mkdir()
    work = Noting(tmp_path / "last")
    assert resume_job(job_of(work, 600), checkpoint=path, workers=2) == powers(600)
    assert len(work.notes("ended")) == 600 - kept < 600
