"""Writes the half-finished checkpoints that this folder lacks: `python tests/runtime/checkpoints/make.py`.

They stand for files that users hold. Once a release has written their format, mend the code that fails to resume
them, and leave them as they are.
"""

import json
import os
import sqlite3
from contextlib import closing
from pathlib import Path
from unittest.mock import patch

import planarcount as pc
from planarcount import _planner
from planarcount._methods.clusters import planning as clusters
from planarcount._methods.determinant import method as determinant
from planarcount._methods.ranks import planning as ranks
from planarcount._methods.search import planning as search
from planarcount._methods.search.growing import booking, counting

FOLDER = Path(__file__).resolve().parent
HOSTS = {
    "roads.edges": [(u, v) for u in range(300) for v in (u + 1, u + 12, u + 13) if (u * u + v) % 7],
    "tube.edges": [(u, v) for u in range(900) for v in (u + 1, u + 29, u + 30)],
    "runs.edges": [(u, u + 1) for u in range(90)] + [(u, u + 20) for u in range(0, 70, 7)],
}
QUERIES = {
    "search-cycles": ("search", "grid:12x12", "cycle:14", {}),
    "search-paths": ("search", "roads.edges", "path:8", {"directed": True}),
    "search-backtracking": ("search", "roads.edges", "grid:2x4", {}),
    "clusters-host": ("clusters", "roads.edges", "matching:6", {}),
    "clusters-items": ("clusters", "roads.edges", "2*cycle:4+path:3", {"pin": {"8": 40}}),
    "clusters-conflicts": ("clusters", "roads.edges", "triangles:7", {"induced": True}),
    "tables-boxes": ("tables", "grid:40x40", "independent-set:14", {}),
    "tables-layers": ("tables", "tube.edges", "independent-set:5", {}),
    "ranks-primes": ("ranks", "roads.edges", "matching:18", {"pin": {"0": 40}}),
    "ranks-power_sums": ("ranks", "roads.edges", "independent-set:28", {}),
    "ranks-stride": ("ranks", "grid:4x150", "cycle:10", {}),
    "search-fewest": ("search", "roads.edges", "path:2-11", {"between": [20, 60]}),
    "search-cycles-fewest": ("search", "roads.edges", "cycle:3-9", {}),
    "search-folded": ("search", "runs.edges", "cycle", {}),
    "search-middles": ("search", "grid:16x16", "path:20", {}),
    "tiles": ("tiles", "triangular:40x40", "matching:5", {"pin": {"0": 820}}),
    "determinant-bits": ("determinant", "triangular:20x20", "matching", {"spanning": True, "with_edges": [[0, 21]]}),
    "determinant-runs": ("determinant", "roads.edges", "tree", {"spanning": True}),
    "search-grown": ("search", "roads.edges", "tree:8", {}),
    "search-booked": ("search", "roads.edges", "connected:5", {"edge_factor": 2}),
    "shapes": ("shapes", "roads.edges", "2*tree:4", {}),
    "tables-components": ("tables", "tube.edges", "tree:4", {}),
    "nederlof": ("nederlof", "grid:7x7", "independent-set:3", {}),
}


def make(name):
    method, host, pattern, options = QUERIES[name]
    path = FOLDER / f"version-1-{name}.sqlite"
    # Small queries, split as large ones would be.
    with (
        patch.object(_planner, "CHOICES", [method]),
        patch.object(search, "task_count", lambda *_: 6),
        patch.object(booking, "task_count", lambda *_: 6),
        patch.object(counting, "task_count", lambda *_: 6),
        patch.object(clusters, "task_count", lambda *_: 6),
        patch.object(determinant, "task_count", lambda *_: 6),
        patch.object(ranks, "_LONG_RUN_SECONDS", 0),
    ):
        count = pc.count(host, pattern, method=method, checkpoint=path, workers=1, **options)
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        (tasks,) = database.execute("SELECT count(*) FROM results").fetchone()
        (recipe,) = database.execute("SELECT recipe FROM queries").fetchone()
        assert tasks > 1, f"{name} needs a larger query, to have several tasks"
        assert method == "search" or name.split("-")[-1].encode() in recipe, f"{name} got another plan"
        database.execute("DELETE FROM results WHERE rowid % 2 = 0")
        database.execute("VACUUM")
    query = {"host": host, "pattern": pattern, "options": options}
    return {"file": path.name, **query, "tasks": tasks, "count": str(count)}


if __name__ == "__main__":
    os.chdir(FOLDER)
    for file, edges in HOSTS.items():
        Path(file).write_text("".join(f"{u} {v}\n" for u, v in edges))
    index = json.loads((FOLDER / "index.json").read_text())
    index += [make(name) for name in QUERIES if not (FOLDER / f"version-1-{name}.sqlite").exists()]
    (FOLDER / "index.json").write_text("[\n" + ",\n".join(map(json.dumps, index)) + "\n]\n")
