"""The host edges that a copy must have, or must not."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from planarcount._arrays import Bools, ints
from planarcount._errors import InputError
from planarcount._graph.graph import BOTH, IN, OUT, Stored
from planarcount._query import Query


def named_slots(host: Stored, edges: object, option: str, directed: bool) -> Bools | None:
    """The slots of these arcs, or both slots of these edges. None if there are none."""
    form = f"{option} is a list of pairs of host vertices, such as [(0, 1)]"
    if edges is None:
        return None
    if isinstance(edges, str) or not isinstance(edges, Iterable):
        raise InputError(f"{form}, not {edges!r:.60}")
    csr, chosen = host.csr, np.zeros(len(host.csr.target), bool)
    for edge in edges:
        if isinstance(edge, str) or not isinstance(edge, Sequence | np.ndarray) or len(edge) != 2:
            raise InputError(f"{form}, but it holds {edge!r:.60}")
        u, v = (host.index(end, option) for end in edge)
        slot = csr.start[u] + np.flatnonzero(csr.row(u) == v)
        if not len(slot) or (directed and not host.arcs[slot[0]] & OUT):
            missing = f"{'arc' if directed else 'edge'} from {host.names[u]!r} to {host.names[v]!r}"
            raise InputError(f"{option}: {host.listing.source} has no {missing}; name one that it has")
        chosen[slot] = True
    if not chosen.any():
        return None
    return chosen if directed else chosen | chosen[csr.opposite]


def with_slots(query: Query, forced: Bools) -> Query:
    number = int(forced.sum()) // (1 if query.directed else 2)
    return replace(query, host=replace(query.host, forced=forced), forced=number)


def without_slots(query: Query, barred: Bools) -> Query:
    """Barred arcs make kinds of their own, on which no pattern edge that needs them may land.

    They stay in the host, where they keep their ends from being apart in an induced copy.
    """
    host, fits = query.host, query.rules.edge
    arcs = OUT * barred + IN * barred[host.opposite]
    occurring = np.flatnonzero(np.bincount(np.append(arcs, 0)))
    kind = (host.kind if len(host.kind) else BOTH) + fits.shape[1] * np.searchsorted(occurring, arcs)
    needed = np.arange(len(fits))[:, None] & BOTH
    edge = np.hstack([fits & (needed & lost == 0) for lost in occurring])
    return replace(query, host=replace(host, kind=ints(kind)), rules=replace(query.rules, edge=edge))
