"""A kernel that polls no flag may outlast its call, and return while the interpreter is ending."""

import subprocess
import sys

SCRIPT = """
import sys, time
import planarcount as pc
from planarcount import _native
from planarcount._runtime import Settings, supervised, watch

class SlowToGo:
    def __del__(self, sleep=time.sleep):
        sleep(1)

watch._GRACE = 0
graph = pc.Graph("grid:400x400")._stored.csr
try:
    supervised(Settings(time_limit=0.01), lambda run: _native.embed(graph))
except pc.LimitReached:
    print("cut short")
sys.modules["slow"] = SlowToGo()
"""


def test_the_program_still_ends_cleanly():
    ended = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert (ended.returncode, ended.stdout, ended.stderr) == (0, "cut short\n", "")
