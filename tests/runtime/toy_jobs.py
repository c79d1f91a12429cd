"""Small jobs with known answers. Worker processes import this module too."""

import os
import time
from pathlib import Path

from planarcount._job import Job, Task
from planarcount._runtime import Settings, supervised

PATIENCE = 60  # seconds after which a wait counts as a hang


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "the awaited event never came"
        time.sleep(0.005)
    return found


def job_of(work, count, combine=sum):
    return Job(work, [Task(f"task {n}", n) for n in range(count)], combine)


def run_job(job, **options):
    return supervised(Settings(**options), lambda run: run.execute(job))


def resume_job(job, question="toy", **options):
    return supervised(Settings(**options), lambda run: run.resume(lambda: question, lambda: {}, lambda recipe: job))


def power(n, control):
    return 7 ** (40 * n)


def powers(count):
    return sum(power(n, None) for n in range(count))


def spin(n, control):
    while True:
        control.check()
        time.sleep(0.001)


def refuse(n, control):
    raise KeyError(n)


def exhaust(n, control):
    raise MemoryError


def die(n, control):
    os._exit(1)


class Noting:
    """Work that leaves a line in a folder's file for each thing that happens to it, in whichever process."""

    def __init__(self, folder, seconds=0.0, gate=None):
        self.folder, self.seconds, self.gate = Path(folder), seconds, gate
        self.ballast = bytes(100_000)

    def __setstate__(self, state):
        self.__dict__.update(state)
        self.note("arrived", os.getpid())

    def __call__(self, n, control):
        self.note("began", os.getpid())
        try:
            time.sleep(self.seconds)
            while self.gate is not None and n >= self.gate and not (self.folder / "open").exists():
                control.check()
                time.sleep(0.005)
        finally:
            self.note("ended", n)
        return power(n, control)

    def note(self, event, number):
        with open(self.folder / event, "a") as file:
            file.write(f"{number}\n")

    def notes(self, event):
        path = self.folder / event
        return [int(line) for line in path.read_text().split()] if path.exists() else []

    def open_gate(self):
        (self.folder / "open").touch()


class Greedy(Noting):
    """Each task runs out of memory the first time."""

    def __call__(self, n, control):
        if n not in self.notes("failed"):
            self.note("failed", n)
            raise MemoryError
        return power(n, control)
