"""The `graphlets` command."""

import os
import sys
import time
from collections.abc import Iterator
from itertools import islice
from typing import Any

import click

from planarcount import _native
from planarcount._census.graphlets import check, counted
from planarcount._census.strips import LOW_BITS, Counts
from planarcount._cli.options import (
    Flags,
    each_within_limits,
    file_flags,
    hosts,
    hosts_with_run_options,
    json_flag,
    run_flags,
    run_options,
)
from planarcount._cli.spelling import Spelling, json_line
from planarcount._graph.graph import Stored
from planarcount._inputs.graph import Graph, as_public, stored_in
from planarcount._runtime import Settings

_ROWS_AT_ONCE = 256  # their text stays in the cache


def _groups(flags: Flags) -> Iterator[tuple[list[Stored], Flags]]:
    """Small graphs of a file go together, unless each has limits or a checkpoint of its own."""
    each_alone = any(flags[name] is not None for name in ("time_limit", "memory_limit", "checkpoint"))
    if each_alone or not os.path.isfile(flags["host"]):
        yield from (([stored_in(host)], options) for host, options in hosts_with_run_options(flags))
        return
    from planarcount._batches.batch import batches

    graphs = (stored_in(host) for host, _ in each_within_limits(flags, hosts(flags)))
    with run_options(flags) as options:
        for batch in batches(graphs, flags["directed"], ahead=True):
            yield list(map(batch.stored, range(len(batch)))), options(0)


def _texts(counts: Counts) -> Iterator[str]:
    """The rows, with a tab before each count."""
    table = counts.low
    long_rows: dict[int, list[int]] = {}
    for row, column, high in counts.excess.tolist():
        long_rows.setdefault(row, table[row].tolist())[column] += high << LOW_BITS
    for first in range(0, len(table), _ROWS_AT_ONCE):
        texts = _native.table_text(table[first : first + _ROWS_AT_ONCE], table.shape[1]).tobytes().decode().split("\n")
        texts.pop()
        for row in filter(long_rows.__contains__, range(first, first + len(texts))):
            texts[row - first] = "".join(f"\t{count}" for count in long_rows[row])
        yield from texts


def _print_table(host: Graph, texts: Iterator[str], by_edge: bool) -> None:
    """It takes only the host's own rows from `texts`, and so does `_print_json`."""
    spelling = Spelling(host)
    cell = str if spelling.numeric else spelling.cell
    names = (f"{cell(u)}\t{cell(v)}" for u, v in host.edges) if by_edge else map(cell, host.vertices)
    while lines := [f"{name}{next(texts)}\n" for name in islice(names, _ROWS_AT_ONCE)]:
        sys.stdout.write("".join(lines))


def _print_json(host: Graph, texts: Iterator[str], by_edge: bool) -> None:
    text = Spelling(host).text
    if by_edge:
        print(json_line({"by_edge": [[text(u), text(v), next(texts).split()] for u, v in host.edges]}))
    else:
        print(json_line({"by_vertex": {text(v): next(texts).split() for v in host.vertices}}))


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
    check(flags["k"], by, flags["directed"])
    for group, options in _groups(flags):
        counts = counted(group, flags["k"], by, Settings(**options))
        texts = _texts(counts)
        for host in group:
            (_print_json if flags["as_json"] else _print_table)(as_public(host), texts, flags["by_edge"])
        sys.stdout.flush()
        if not flags["quiet"]:
            orbits = f"the {counts.low.shape[1]} {by} orbits of the graphlets on up to {flags['k']} vertices"
            graphs = f" for {len(group):,} graphs" * (len(group) > 1)
            print(f"counted {orbits}{graphs} in {time.monotonic() - started:.2f} s", file=sys.stderr)
        started = time.monotonic()
