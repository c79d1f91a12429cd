"""Time and memory against the size of the host and of the pattern."""

from collections.abc import Sequence
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.measure import aside
from benchmarks.tables import cost, count_text, figure, heading, row

Point = tuple[int, float, float]  # size, CPU seconds, megabytes
Hosts = list[tuple[str, int]]  # with their numbers of vertices


def _grids(*sides: int) -> Hosts:
    return [(f"grid:{side}x{side}", side * side) for side in sides]


def _apollonians(*levels: int) -> Hosts:
    return [(f"apollonian-{level}", (3**level + 5) // 2) for level in levels]


BY_HOST = {
    "cycle:12 --method search": _grids(100, 300, 500, 700, 1000),
    "independent-set:9 --method clusters": _grids(100, 300, 500, 700, 1000),
    "cycle:8": [(f"delaunay-{n}", n) for n in (10**4, 10**5, 10**6)],
    "tree7": _apollonians(9, 10, 11, 12),
}
BY_PATTERN = {
    "grid:100x100 independent-set": range(6, 31, 4),
    "grid:100x100 cycle": range(8, 23, 2),
    "NY.gr.xz cycle": range(8, 21, 2),
    "apollonian-9 path": range(6, 17, 2),
}
QUICK_BY_HOST = {"cycle:6 --method search": _grids(10, 20), "tree7": _apollonians(2, 3)}
QUICK_BY_PATTERN = {"grid:8x8 cycle": range(4, 7, 2)}


def run(bench: Bench) -> None:
    bench.images.mkdir(parents=True, exist_ok=True)
    aside(plot, _by_host(bench), "host vertices", "log", bench.images / "scaling-host.png")
    aside(plot, _by_pattern(bench), "pattern size k", "linear", bench.images / "scaling-pattern.png")
    for case in bench.available([] if bench.quick else ["FLA.gr.xz cycle:12"]):
        print(f"\n`{case}`: {cost(bench.planarcount('count', bench.words(case)))}.")


def _by_host(bench: Bench) -> dict[str, list[Point]]:
    columns = ("pattern", "host", "vertices", "CPU s", "MB", "µs a vertex", "bytes a vertex")
    heading("Against the host, on one core. The last two columns are the growth since the row above.", *columns)
    curves: dict[str, list[Point]] = {}
    for pattern, hosts in (QUICK_BY_HOST if bench.quick else BY_HOST).items():
        points = curves[f"{pattern.split()[0]} in {hosts[0][0].replace(':', '-').partition('-')[0]}"] = []
        for host, n in hosts:
            measured = bench.planarcount("count", bench.words(f"{host} {pattern}"))
            if measured.ok:
                points.append((n, measured.cpu, measured.megabytes))
                row(pattern, host, f"{n:,}", figure(measured.cpu), f"{measured.megabytes:,.0f}", *_growth(points))
    return curves


def _growth(points: Sequence[Point]) -> tuple[str, str]:
    if len(points) < 2:
        return "", ""
    vertices, cpu, megabytes = (new - old for old, new in zip(*points[-2:], strict=True))
    return figure(1e6 * cpu / vertices), f"{2**20 * megabytes / vertices:,.0f}"


def _by_pattern(bench: Bench) -> dict[str, list[Point]]:
    heading("Against the pattern, on one core.", "host", "pattern", "copies", "CPU s", "MB")
    curves: dict[str, list[Point]] = {}
    families = QUICK_BY_PATTERN if bench.quick else BY_PATTERN
    for case in bench.available(families):
        host, family = case.split()
        points = curves[f"{family}:k in {host}"] = []
        for k in families[case]:
            measured = bench.planarcount("count", bench.words(f"{case}:{k}"))
            if measured.ok:
                points.append((k, measured.cpu, measured.megabytes))
                copies = count_text(int(measured.output))
                row(host, f"{family}:{k}", copies, figure(measured.cpu), f"{measured.megabytes:,.0f}")
    return curves


def plot(curves: dict[str, list[Point]], label: str, scale: str, path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

    picture = Figure(figsize=(10, 4), layout="constrained")
    for column, (axes, unit) in enumerate(zip(picture.subplots(1, 2), ("CPU seconds", "peak MB"), strict=True), 1):
        for (name, points), marker in zip(curves.items(), "osD^v", strict=False):
            axes.plot([point[0] for point in points], [point[column] for point in points], marker=marker, label=name)
        axes.set(xlabel=label, ylabel=unit, xscale=scale, yscale="log")
        if scale == "linear":
            axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.grid(alpha=0.3)
    picture.legend(*picture.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    picture.savefig(path, dpi=110)
