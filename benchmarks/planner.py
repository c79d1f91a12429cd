"""The planner's choice against each forced method.

A file given with --cases has a JSON object on each line. Those with a "budget", and with a "run" that is a `count`
command, are taken. In a command, {data}/hosts is the --data folder, {patterns} is the folder of that name beside the
file, and {built}/NAME is a host that the suite builds.
"""

import json
import shlex
from collections.abc import Iterator
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.measure import Measured
from benchmarks.tables import heading, row, seconds

METHODS = ("search", "clusters", "tables", "ranks")
CASES = (
    "NY.gr.xz cycle:12",
    "NY.gr.xz path:12 --induced",
    "NY.gr.xz tree11",
    "minnesota.edges cycle:40",
    "delaunay-8000 cycle:12",
    "delaunay-8000 theta10",
    "NY.gr.xz matching:12",
    "NY.gr.xz 6*cycle:4",
    "delaunay-8000 independent-set:10",
    "grid:1000x1000 independent-set:9",
    "grid:100x100 matching:20",
    "minnesota.edges independent-set:20",
    "apollonian-9 tree7",
    "apollonian-9 cycle:16",
    "dgm-12 cycle:6",
    "triangular-30 triangles:12",
    "grid:100x100 cycle:18",
    "grid:12x12 cycle",
    "grid:16x16 matching:128",
    "fullerene-60 3*cycle:6+matching:21",
)
QUICK = ("grid:6x6 cycle:8", "dgm-3 matching:3")


def run(bench: Bench) -> None:
    heading(
        "CPU seconds on one core. A forced method is stopped after twice the time of `auto` plus a second. "
        "The target for `auto` is 1.5 times the best forced method plus 0.1 s.",
        *("case", "choice", "auto", *METHODS, "target", "counts"),
    )
    listed = ((case, bench.words(case)) for case in bench.available(QUICK if bench.quick else CASES))
    verdicts = [_compare(bench, *case) for case in (_read(bench, bench.cases) if bench.cases else listed)]
    print(f"\n`auto` meets the target in {sum(verdicts)} of {len(verdicts)} cases.")


def _compare(bench: Bench, case: str, words: list[str]) -> bool:
    auto = bench.planarcount("count", [*words, "--json"])
    forced = [bench.attempt("count", [*words, "--json", "--method", method], 2 * auto.cpu + 1) for method in METHODS]
    finished = [measured for measured in (auto, *forced) if measured.ok]
    met = auto.ok and all(auto.cpu <= 1.5 * measured.cpu + 0.1 for measured in finished)
    row(
        f"`{case}`",
        json.loads(auto.output.splitlines()[0]).get("method", "-") if auto.ok else "-",
        seconds(auto),
        *("refuses" if measured.status == 2 else seconds(measured) for measured in forced),
        "met" if met else "MISSED",
        bench.agree(case, map(_answer, finished)),
    )
    return met


def _answer(measured: Measured) -> list[dict[str, object]]:
    results = map(json.loads, measured.output.splitlines())
    return [{key: value for key, value in result.items() if "count" in key or "size" in key} for result in results]


def _read(bench: Bench, path: Path) -> Iterator[tuple[str, list[str]]]:
    for case in map(json.loads, path.read_text().splitlines()):
        command, *words = shlex.split(case["run"])
        if command != "count" or "budget" not in case or "--method" in words:
            continue
        if bench.data is None and "{data}" in case["run"]:
            bench.skipped.add(Path(words[0]).name)
            continue
        places = {"data": bench.data and bench.data.resolve().parent, "patterns": path.parent / "patterns"}
        yield (
            " ".join(Path(word).name for word in words),
            [bench.place(Path(word).name) if "{built}" in word else word.format(**places) for word in words],
        )
