"""Long runs: what a second thread gains, what checkpoints and Dask cost, and how far the tasks would spread."""

from importlib.util import find_spec
from statistics import median

from benchmarks import tasks
from benchmarks.bench import Bench
from benchmarks.cluster import loopback_cluster
from benchmarks.measure import Measured, aside
from benchmarks.tables import figure, heading, row

THREADED = (
    "delaunay-8000 cycle:14 --method search",
    "delaunay-8000 independent-set:12 --method clusters",
    "triangular-60 independent-set:17 --method tables",
    "grid:100x100 independent-set:38 --method tables",
    "grid:16x16 cycle",
)
CHECKPOINTED = "delaunay-8000 independent-set:12 --method clusters"
ONE_MINUTE = "delaunay-8000 cycle:16 --method search"
PROFILED = ("NY.gr.xz cycle:20", "delaunay-8000 independent-set:12")
QUICK = "delaunay-300 cycle:8"
WORKERS = (8, 64, 512)


def run(bench: Bench) -> None:
    _speed_ups(bench)
    _checkpoint(bench, QUICK if bench.quick else CHECKPOINTED)
    if find_spec("distributed"):
        _dask(bench, QUICK if bench.quick else ONE_MINUTE)
    else:
        print("\nDask is not installed. The `dask` extra has it.")
    _spread(bench)


def _speed_ups(bench: Bench) -> None:
    heading("Wall-clock seconds.", "case", "1 worker", "2 workers", "speed-up", "counts")
    for case in bench.available([QUICK] if bench.quick else THREADED):
        one, two = (bench.planarcount("count", bench.words(case), workers) for workers in (1, 2))
        agreement = bench.agree(case, [one.output, two.output])
        row(f"`{case}`", figure(one.wall), figure(two.wall), figure(one.wall / two.wall), agreement)


def _overhead(bench: Bench, case: str, plain: list[Measured], other: list[Measured]) -> None:
    without, within = (min(measured.wall for measured in runs) for runs in (plain, other))
    agreement = bench.agree(case, (measured.output for measured in plain + other))
    row(f"`{case}`", figure(without), figure(within), f"{within / without - 1:+.1%}", agreement)


def _checkpoint(bench: Bench, case: str) -> None:
    columns = ("case", "no checkpoint", "checkpoint", "overhead", "counts")
    heading("Wall-clock seconds with two workers; the best of three runs, taken in turns.", *columns)
    plain, kept, words = [], [], bench.words(case)
    for turn in range(3):
        path = bench.scratch / f"{turn}.checkpoint"
        path.unlink(missing_ok=True)
        plain.append(bench.planarcount("count", words, 2))
        kept.append(bench.planarcount("count", [*words, "--checkpoint", path], 2))
    _overhead(bench, case, plain, kept)


def _dask(bench: Bench, case: str) -> None:
    columns = ("case", "2 threads", "2 Dask workers", "overhead", "counts")
    heading("Wall-clock seconds. The scheduler and the workers are already running, on this machine.", *columns)
    words = bench.words(case)
    threaded = bench.planarcount("count", words, 2)
    with loopback_cluster(bench.scratch, 2) as address:
        _overhead(bench, case, [threaded], [bench.planarcount("count", [*words, "--scheduler", address])])


def _spread(bench: Bench) -> None:
    heading(
        "Tasks, measured one at a time. The speed-ups are estimates from these times and sizes, for single-core "
        f"workers, {1e3 * tasks.TASK_OVERHEAD:g} ms of scheduling a task and a link of {tasks.NETWORK / 1e6:g} MB/s.",
        *("case", "serial s", "tasks", "all tasks s", "median s", "longest s", "host kB", "kB a task"),
        *(f"{workers} workers" for workers in WORKERS),
    )
    for case in bench.available([QUICK] if bench.quick else PROFILED):
        profile = aside(tasks.profile, *bench.words(case))
        times = profile.times or [0.0]
        row(
            f"`{case}`",
            figure(profile.serial),
            len(profile.times),
            figure(sum(times)),
            f"{median(times):.3f}",
            f"{max(times):.3f}",
            figure(profile.host_bytes / 1e3),
            figure(profile.task_bytes / len(times) / 1e3),
            *(figure(profile.speed_up(workers)) for workers in WORKERS),
        )
