import io
import sys
import time

import pytest
from toy_jobs import job_of, run_job, wait_for

from planarcount._job import Task
from planarcount._native import Control
from planarcount._runtime import supervisor
from planarcount._runtime.stage import Stage


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize(("kind", "progress"), [(Terminal, None), (Notebook, None), (io.StringIO, True)])
def test_the_bar_shows_share_and_time_left_and_is_wiped(monkeypatch, kind, progress):
    monkeypatch.setattr(supervisor, "BAR_DELAY", 0)
    monkeypatch.setattr(sys, "stderr", screen := kind())
    job = job_of(lambda n, control: n < 3 or wait_for(lambda: "3/4 tasks" in screen.getvalue()), 4)
    run_job(job, workers=1, progress=progress)
    *_, bar, blank, end = screen.getvalue().replace("\r\r", "\r").split("\r")
    assert "75%  about" in screen.getvalue() and " left" in screen.getvalue()
    assert (blank.strip(), end) == ("", "") and len(blank) >= len(bar.rstrip())


@pytest.mark.parametrize(
    ("kind", "progress", "delay"), [(io.StringIO, None, 0), (Terminal, False, 0), (Terminal, None, 600)]
)
def test_no_bar_when_piped_or_quiet_or_quick(monkeypatch, kind, progress, delay):
    monkeypatch.setattr(supervisor, "BAR_DELAY", delay)
    monkeypatch.setattr(sys, "stderr", screen := kind())
    run_job(job_of(lambda n, control: time.sleep(0.1), 1, list), progress=progress)
    assert screen.getvalue() == ""


def test_the_share_weighs_tasks_by_cost_and_includes_stored_ones():
    stage = Stage([Task("a", 0, 5), Task("b", 0, 3), Task("c", 0, 2)], {"a": 1}, None)
    assert stage.advance(Control()) == (0.5, None)
    stage.finish(1, 1)
    assert stage.advance(Control())[0] == pytest.approx(0.8)
