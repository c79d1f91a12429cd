"""Runs the benchmarks, each measurement in a capped process of its own, and prints Markdown tables."""

import argparse
import compileall
import os
import platform
import sys
import tempfile
from pathlib import Path

import planarcount
from benchmarks import (
    batches,
    build,
    by_edge,
    dense,
    determinant,
    estimates,
    families,
    finding,
    graphlets,
    lattices,
    orders,
    peers,
    planner,
    queries,
    ranks,
    rates,
    readers,
    scaling,
    shrinking,
    tensors,
    threads,
    weights,
)
from benchmarks.bench import Bench

MODULES = (
    ranks,
    peers,
    families,
    finding,
    graphlets,
    batches,
    scaling,
    planner,
    lattices,
    shrinking,
    weights,
    by_edge,
    dense,
    determinant,
    estimates,
    orders,
    queries,
    tensors,
    threads,
    readers,
    build,
    rates,
)
SECTIONS = {module.__name__.rpartition(".")[2]: module.run for module in MODULES}


def processor() -> str:
    listing = Path("/proc/cpuinfo")
    lines = listing.read_text().splitlines() if listing.exists() else []
    return next((line.partition(":")[2].strip() for line in lines if "model name" in line), platform.machine())


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"of {', '.join(SECTIONS)}; by default all")
    parser.add_argument("--data", type=Path, metavar="DIR", help="real hosts, such as NY.gr.xz; else they are skipped")
    parser.add_argument("--cap", type=float, default=10, metavar="SECONDS", help="CPU time for a peer (default 10)")
    parser.add_argument("--cases", type=Path, metavar="FILE", help="other cases for the planner section")
    parser.add_argument("--images", type=Path, metavar="DIR", help="where plots go (default docs/images)")
    parser.add_argument("--quick", action="store_true", help="tiny cases, to check that the suite runs")
    parser.add_argument("--only", metavar="GROUP", help="for rates: one group of cases, such as search")
    parser.add_argument("--write", action="store_true", help="for rates: put the new values into _rates.py")
    options = parser.parse_args()
    if options.write and options.quick:
        parser.error("--quick takes too few cases for --write")
    if unknown := [name for name in options.sections if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]}; choose from {', '.join(SECTIONS)}")
    if missing := [path for path in (options.data, options.cases) if path and not path.exists()]:
        parser.error(f"{missing[0]} does not exist")
    sys.set_int_max_str_digits(0)
    # The peers are installed with their bytecode, which a checkout may lack.
    compileall.compile_dir(Path(planarcount.__file__).parent, quiet=2)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    print(f"planarcount {planarcount.__version__}, Python {platform.python_version()}, {platform.system()}, ", end="")
    print(f"{processor()}, {os.cpu_count()} cores, {memory:.0f} GB.")
    with tempfile.TemporaryDirectory() as scratch:
        images = options.images or (Path(scratch) if options.quick else Path(__file__).parents[1] / "docs" / "images")
        bench = Bench(
            Path(scratch), options.data, images, options.cases, options.cap, options.quick, options.only, options.write
        )
        for name in options.sections or SECTIONS:
            print(f"\n## {name.capitalize()}", flush=True)
            SECTIONS[name](bench)
    if bench.skipped:
        print(f"\nSkipped, as they are not in a --data folder: {', '.join(sorted(bench.skipped))}.")
    for fault in bench.faults:
        print(f"FAULT: {fault}", file=sys.stderr)
    return 1 if bench.faults else 0


if __name__ == "__main__":
    sys.exit(main())
