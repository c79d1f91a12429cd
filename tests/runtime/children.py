"""Child processes for the tests of long runs."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path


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
