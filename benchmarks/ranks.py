"""The method `ranks`: against the pattern's size beside the other methods, against the host, and its estimates."""

import json
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.measure import aside
from benchmarks.tables import count_text, figure, heading, row, seconds

MESH, QUICK_MESH = "delaunay-1000", "delaunay-60"
SIZES, QUICK_SIZES = range(8, 37, 2), range(4, 7, 2)
RIVALS = {"independent-set": ("ranks", "clusters", "search"), "cycle": ("ranks", "search")}
RIVAL_CAP = 60.0  # CPU seconds; `ranks` itself has the suite's own cap
POINTS, QUICK_POINTS = (10**4, 3 * 10**4, 10**5), (100, 200)
BY_HOST = ("independent-set:20", "cycle:16")
CASES = [
    "delaunay_n13.mtx independent-set:30",
    "delaunay_n13.mtx matching:20",
    "delaunay_n13.mtx triangles:20",
    "delaunay-1000 matching:20 --induced",
    "delaunay-1000 path:16",
    "airfoil1.graph independent-set:30",
    "spot.obj independent-set:20",
    "minnesota.edges independent-set:30",
    "NY.gr.xz independent-set:24",
    # A lattice, and then renumbered, less an edge, and another one.
    "grid-60 independent-set:30",
    "shuffled-60 independent-set:30",
    "holed-60 independent-set:30",
    "triangular-85 independent-set:30",
]

Curves = dict[tuple[str, str], list[tuple[int, float]]]  # for each family and method: sizes and CPU seconds


def run(bench: Bench) -> None:
    bench.images.mkdir(parents=True, exist_ok=True)
    mesh = QUICK_MESH if bench.quick else MESH
    aside(plot, _by_pattern(bench, mesh), mesh, bench.images / "ranks.png")
    _by_host(bench)
    _estimates(bench)


def _by_pattern(bench: Bench, mesh: str) -> Curves:
    curves: Curves = {}
    for family, methods in RIVALS.items():
        heading(f"CPU seconds for `{family}:k` in `{mesh}`, on one core.", "k", "copies", *methods, "counts")
        running = set(methods)
        for k in QUICK_SIZES if bench.quick else SIZES:
            runs = {}
            for method in sorted(running):
                words = [*bench.words(f"{mesh} {family}:{k}"), "--method", method]
                own = method == "ranks"
                runs[method] = bench.planarcount("count", words) if own else bench.attempt("count", words, RIVAL_CAP)
                if runs[method].ok:
                    curves.setdefault((family, method), []).append((k, runs[method].cpu))
                else:
                    running.remove(method)
            counts = [int(measured.output) for measured in runs.values() if measured.ok]
            cells = (seconds(runs[method]) if method in runs else "" for method in methods)
            row(k, count_text(counts[0]) if counts else "", *cells, bench.agree(f"{family}:{k}", counts))
    return curves


def _by_host(bench: Bench) -> None:
    heading("Against the host: Delaunay meshes, on one core.", "pattern", "vertices", "CPU s", "MB", "ms a vertex")
    for pattern in BY_HOST[:1] if bench.quick else BY_HOST:
        for points in QUICK_POINTS if bench.quick else POINTS:
            measured = bench.planarcount("count", bench.words(f"delaunay-{points} {pattern} --method ranks"))
            each = figure(1e3 * measured.cpu / points)
            row(pattern, f"{points:,}", seconds(measured), f"{measured.megabytes:,.0f}", each)


def _estimates(bench: Bench) -> None:
    caption = "The whole command on one core, and the estimate of the run alone."
    heading(caption, "case", "copies", "CPU s", "estimate", "MB", "estimate")
    for case in bench.available(["holed-6 cycle:8"] if bench.quick else CASES):
        words = [*bench.words(case), "--method", "ranks"]
        planned, measured = bench.planarcount("plan", [*words, "--json"]), bench.planarcount("count", words)
        if planned.ok and measured.ok:
            plan, copies = json.loads(planned.output), count_text(int(measured.output))
            memory = f"{measured.megabytes:,.0f}", f"{plan['memory'] / 2**20:,.0f}"
            row(f"`{case}`", copies, seconds(measured), figure(plan["seconds"]), *memory)


def plot(curves: Curves, mesh: str, path: Path) -> None:
    from matplotlib.figure import Figure

    picture = Figure(figsize=(10, 4), layout="constrained")
    styles = {"ranks": "C0o-", "clusters": "C1s-", "search": "C2^-"}
    for axes, (family, methods) in zip(picture.subplots(1, 2, sharey=True), RIVALS.items(), strict=True):
        for method in methods:
            if points := curves.get((family, method)):
                axes.plot(*zip(*points, strict=True), styles[method], label=method)
            else:
                axes.plot([], [], styles[method], label=f"{method}: over {RIVAL_CAP:g} s at every k")
        axes.set(title=f"{family}:k in {mesh}", xlabel="k", yscale="log")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
        axes.legend(frameon=False, loc="lower right")
    picture.axes[0].set_ylabel("CPU seconds")
    picture.savefig(path, dpi=110)
