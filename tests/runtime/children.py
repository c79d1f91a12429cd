"""Child processes for the tests of long runs, and a look into the checkpoints that they write."""

import os
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

from toy_jobs import PATIENCE


@contextmanager
def child(*arguments, **options):
    """Python with these arguments, able to import the toy jobs. It is killed on leaving."""
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parent)}
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    with subprocess.Popen([sys.executable, *map(str, arguments)], env=environment, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def sql(path, statement):
    with closing(sqlite3.connect(path, timeout=PATIENCE)) as database, database:
        return database.execute(statement).fetchall()


def stored(path):
    has_table = path.exists() and sql(path, "SELECT 1 FROM sqlite_master WHERE name = 'results'")
    return sql(path, "SELECT count(*) FROM results")[0][0] if has_table else 0
