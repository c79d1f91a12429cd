"""Writes the half-finished checkpoints in this folder: `python tests/runtime/checkpoints/make.py`.

They stand for files that users hold. Once a release has written their format, mend the code that fails to resume
them, and leave them as they are.
"""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import planarcount as pc

FOLDER = Path(__file__).parent
QUERIES = {
    "search": ("grid:30x30", "cycle:18"),
    "clusters": ("grid:40x40", "matching:9"),
    "tables": ("grid:40x40", "independent-set:14"),
}


def make(method):
    path = FOLDER / f"version-1-{method}.sqlite"
    path.unlink(missing_ok=True)
    count = pc.count(*QUERIES[method], method=method, checkpoint=path, workers=1)
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        (tasks,) = database.execute("SELECT count(*) FROM results").fetchone()
        assert tasks > 1, f"{method} needs a larger query, to have several tasks"
        database.execute("DELETE FROM results WHERE rowid % 2 = 0")
        database.execute("VACUUM")
    host, pattern = QUERIES[method]
    return {"file": path.name, "host": host, "pattern": pattern, "tasks": tasks, "count": str(count)}


if __name__ == "__main__":
    (FOLDER / "index.json").write_text(json.dumps([make(method) for method in QUERIES], indent=2) + "\n")
