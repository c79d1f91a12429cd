"""The `graphlets` command."""

import sys
import time
from collections.abc import Iterator
from typing import Any

import click

from planarcount import _native
from planarcount._census.graphlets import counted
from planarcount._census.strips import LOW_BITS, Counts
from planarcount._cli.options import file_flags, hosts_with_run_options, json_flag, run_flags
from planarcount._cli.spelling import Spelling, json_line
from planarcount._inputs.graph import Graph
from planarcount._runtime import Settings

_ROWS_AT_ONCE = 256  # their text stays in the cache


def _texts(counts: Counts) -> Iterator[list[str]]:
    """The rows in blocks, with a tab before each count."""
    table = counts.low
    long_rows: dict[int, list[int]] = {}
    for row, column, high in counts.excess.tolist():
        long_rows.setdefault(row, table[row].tolist())[column] += high << LOW_BITS
    for first in range(0, len(table), _ROWS_AT_ONCE):
        texts = _native.table_text(table[first : first + _ROWS_AT_ONCE], table.shape[1]).tobytes().decode().split("\n")
        texts.pop()
        for row in filter(long_rows.__contains__, range(first, first + len(texts))):
            texts[row - first] = "".join(f"\t{count}" for count in long_rows[row])
        yield texts


def _print_table(host: Graph, counts: Counts, by_edge: bool) -> None:
    spelling = Spelling(host)
    cell = str if spelling.numeric else spelling.cell
    names = (f"{cell(u)}\t{cell(v)}" for u, v in host.edges) if by_edge else map(cell, host.vertices)
    for texts in _texts(counts):
        sys.stdout.write("".join([f"{name}{text}\n" for text, name in zip(texts, names, strict=False)]))


def _print_json(host: Graph, counts: Counts, by_edge: bool) -> None:
    text = Spelling(host).text
    rows = (row.split() for texts in _texts(counts) for row in texts)
    if by_edge:
        print(json_line({"by_edge": [[text(u), text(v), row] for (u, v), row in zip(host.edges, rows, strict=True)]}))
    else:
        print(json_line({"by_vertex": dict(zip(map(text, host.vertices), rows, strict=True))}))


@click.command("graphlets")
@click.argument("host")
@click.argument("k", type=int)
@click.option("--by-edge", is_flag=True, help="A line for each edge, not for each vertex.")
@json_flag
@file_flags
@run_flags
def command(**flags: Any) -> None:
    """Count the orbits of the connected induced graphs on up to K vertices at each vertex or edge, for K = 4 or 5.

    A line has the vertex, or the edge's two ends, and then its counts in ORCA's order, apart by tabs.

    \b
    Example:
      planarcount graphlets roads.gr.xz 5 --undirected
    """
    started, by = time.monotonic(), "edge" if flags["by_edge"] else "vertex"
    for host, options in hosts_with_run_options(flags):
        counts = counted(host, flags["k"], by, flags["directed"], Settings(**options))
        (_print_json if flags["as_json"] else _print_table)(host, counts, flags["by_edge"])
        sys.stdout.flush()
        if not flags["quiet"]:
            orbits = f"the {counts.low.shape[1]} {by} orbits of the graphlets on up to {flags['k']} vertices"
            print(f"counted {orbits} in {time.monotonic() - started:.2f} s", file=sys.stderr)
        started = time.monotonic()
