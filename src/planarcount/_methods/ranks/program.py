"""A network and a sweep, compiled into the engine's steps."""

from dataclasses import dataclass

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, Wholes, ints
from planarcount._host import NO_NUMBERS
from planarcount._methods.ranks.network import Network
from planarcount._methods.ranks.sweeps import Sweep
from planarcount._methods.ranks.tables import Move, Tables
from planarcount._native import Control

MOST_MOVES = (1 << 31) - 1


@dataclass(frozen=True, eq=False)
class Program:
    steps: _native.Program
    events: Ints  # the network's vertex at each
    repeats: int  # how often each copy is counted
    most_sites: int
    crossings: int
    factors: Wholes  # as the steps number them


def compile_sweep(
    network: Network, sweep: Sweep, by_vertex: bool, control: Control, most_moves: int = MOST_MOVES
) -> Program:
    """Raises `TooCostly` if the sweep takes more moves."""
    order = sweep.order
    graph, slots = network.graph.induced_slots(order)
    moves, subjects, most_sites = _native.moves_for(
        control, graph, sweep.vertex_places[order], sweep.edge_places[slots], most_moves
    )
    crossings = int(np.count_nonzero(moves // 2 == Move.MEET // 2))
    tables = Tables(network.crossed_rule if crossings else network.rule, by_vertex, network.factors is not None)
    classes = np.zeros(len(moves), np.int32)
    classes[moves == Move.VERTEX] = 2 * network.vertex_class[order] + network.required[order]
    on_edge = np.isin(moves, Move.of_edges())
    classes[on_edge] = network.edge_class[slots[subjects[on_edge]]]
    is_event = np.array([bool(tables.marks(each)) for each in range(len(tables.rule.passages))])
    events = order[is_event[network.vertex_class[order]]]
    factors, places = NO_NUMBERS, ints([])
    if network.factors:
        factors = np.concatenate((network.factors.vertex[order], network.factors.edge[slots].ravel()))
        places = ints(np.where(on_edge, len(order) + 2 * subjects, subjects))
    return Program(tables.program(moves, classes, places), events, tables.rule.repeats, most_sites, crossings, factors)
