"""A network and a sweep, compiled into the engine's steps."""

from dataclasses import dataclass

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, Wholes, ints
from planarcount._host import NO_NUMBERS
from planarcount._methods.ranks.network import Network
from planarcount._methods.ranks.rules import FUTURE, PAST, At, Marks
from planarcount._methods.ranks.sweeps import Sweep
from planarcount._methods.ranks.tables import Move, Tables
from planarcount._native import Control

MOST_MOVES = (1 << 31) - 1
CLOSING = -1  # among the events


@dataclass(frozen=True, eq=False)
class Program:
    steps: _native.Program
    future_steps: _native.Program
    events: Ints  # the network's vertex or slot at each, or CLOSING
    repeats: int  # how often each copy is counted
    most_sites: int
    crossings: int
    factors: Wholes  # as the steps number them


def compile_sweep(
    network: Network, sweep: Sweep, marks: Marks, control: Control, most_moves: int = MOST_MOVES
) -> Program:
    """Raises `TooCostly` if the sweep takes more moves."""
    order = sweep.order
    graph, slots = network.graph.induced_slots(order)
    moves, subjects, most_sites = _native.moves_for(
        control, graph, sweep.vertex_places[order], sweep.edge_places[slots], most_moves
    )
    crossings = int(np.count_nonzero(moves // 2 == Move.MEET // 2))
    rule = network.crossed_rule if crossings else network.rule
    if marks.at.edges:
        moves, subjects = _with_choices(moves, subjects, looks=marks.at == At.ARCS)
    if marks.closing:
        # It lies where the train of the higher order has passed everything.
        end = 0 if marks.paid_beyond[PAST] > marks.paid_beyond[FUTURE] else len(moves)
        moves, subjects = np.insert(moves, end, Move.CLOSE), np.insert(subjects, end, 0)
    classes = np.zeros(len(moves), np.int32)
    classes[moves == Move.VERTEX] = 2 * network.vertex_class[order] + network.required[order]
    on_edge = np.isin(moves, Move.of_edges()) | (moves >= Move.CHOOSE)
    classes[on_edge] = network.edge_class[slots[subjects[on_edge]]]
    factors, places = NO_NUMBERS, ints([])
    if network.factors:
        factors = np.concatenate((network.factors.vertex[order], network.factors.edge[slots].ravel()))
        places = ints(np.where(on_edge, len(order) + 2 * subjects, subjects))
    steps, is_event = Tables(rule, marks, network.factors is not None, PAST).program(moves, classes, places)
    future_steps = steps
    if rule.induced or marks.tolled:
        future_steps, _ = Tables(rule, marks, network.factors is not None, FUTURE).program(moves, classes, places)
    is_marked = is_event & (moves != Move.CLOSE)
    marked = (slots if marks.at.edges else order)[subjects[is_marked]]
    if marks.at == At.ARCS:
        marked = np.where(moves[is_marked] >= Move.LOOK, _native.twin_slots(network.graph)[marked], marked)
    events = np.full(np.count_nonzero(is_event), CLOSING, np.int32)
    events[is_marked[is_event]] = marked
    return Program(steps, future_steps, events, rule.repeats, most_sites, crossings, factors)


def _with_choices(moves: Ints, subjects: Ints, looks: bool) -> tuple[Ints, Ints]:
    """With a CHOOSE, and perhaps a LOOK, before each move that puts a letter on a new edge."""
    spreads = moves // 2 == Move.SPREAD // 2
    before = np.flatnonzero(spreads | (moves == Move.LAST))
    sides = moves[before] % 2 * spreads[before]
    added = np.add.outer(sides, [Move.CHOOSE, Move.LOOK][: 1 + looks]).ravel()
    places = np.repeat(before, 1 + looks)
    return np.insert(moves, places, added), np.insert(subjects, places, subjects[places])
