"""An elimination order that keeps the fronts small."""

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr
from planarcount._methods.base import ENDLESS
from planarcount._native import Control

# Vertices of such a degree go first. That halves the time of dissection, and adds a tenth to that of elimination.
_LOW_DEGREE = 8
_TRIES, _EVENNESS, _SEED = 1, 1.0, 0


def elimination_order(graph: Csr, last: Ints, control: Control) -> Ints:
    """By least degree while that is low, and then by nested dissection. It ends with the vertices `last`."""
    if not len(last):
        return _order_before(graph, graph.n, control)
    vertices = np.append(_others(graph.n, last), last)
    movable = graph.n - len(last)
    return np.append(vertices[_order_before(graph.induced_slots(vertices)[0], movable, control)], last)


def _order_before(graph: Csr, movable: int, control: Control) -> Ints:
    """Of the vertices below `movable`."""
    first, filled = _native.eliminate_greedily(control, graph, movable, _LOW_DEGREE, False, _SEED)
    if len(first) == movable:
        return first
    left = _others(graph.n, first)
    rest = Csr(*filled).induced_slots(left)[0]
    dissected = _native.dissect(control, rest, movable - len(first), rest.n, _TRIES, _EVENNESS, ENDLESS, _SEED)[0]
    return np.append(first, left[dissected])


def _others(n: int, vertices: Ints) -> Ints:
    is_other = np.ones(n, bool)
    is_other[vertices] = False
    return ints(np.flatnonzero(is_other))
