"""The `info` command."""

import sys
from typing import Any

import click
import numpy as np

from planarcount._cli.options import file_flags, hosts, json_flag
from planarcount._cli.output import print_lines
from planarcount._cli.spelling import Spelling, json_line
from planarcount._graph.attributes import Data, Lazy
from planarcount._graph.names import is_plain
from planarcount._graph.planarity import is_planar
from planarcount._inputs.graph import Graph, stored_in

_NAMES_SHOWN = 5


def _is_placed_on_demand(data: Data) -> bool:
    """As a molecule is, when it is drawn."""
    return isinstance(data, Lazy) and "pos" in data


def _facts(host: Graph) -> dict[str, object]:
    graph = stored_in(host)
    csr, listing = graph.csr, graph.listing
    return {
        "vertices": csr.n,
        "edges": csr.m,
        "directed": listing.directed,
        "planar": is_planar(csr),
        "components": int(np.count_nonzero(csr.breadth_first()[1] == 0)),
        "max_degree": int(csr.degrees().max(initial=0)),
        "coordinates": listing.positions is not None or _is_placed_on_demand(listing.vertex_data),
        "first_vertices": list(map(Spelling(host).text, listing.names[:_NAMES_SHOWN])),
        "vertex_attributes": list(map(str, listing.vertex_data)),
        "edge_attributes": list(map(str, listing.edge_data)),
    }


def _in_words(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        words = (word if is_plain(word, sys.stdout.encoding) and "," not in word else json_line(word) for word in value)
        return ", ".join(words) or "none"
    return str(value)


@click.command("info")
@click.argument("host")
@json_flag
@file_flags
def command(**flags: Any) -> None:
    """Describe each graph in HOST, as it is read. The sizes are those of its simple undirected graph.

    \b
    Examples:
      planarcount info streets.graphml
      planarcount info trips.csv --columns origin,stop --json
    """
    for number, host in enumerate(hosts(flags)):
        facts = _facts(host)
        if flags["as_json"]:
            print_lines([json_line(facts)])
        else:
            print_lines([""] * bool(number) + [f"{key.replace('_', ' '):19}{_in_words(facts[key])}" for key in facts])
