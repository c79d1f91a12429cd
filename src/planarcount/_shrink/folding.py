"""Where length does not matter, a run of vertices of degree 2 is as good as one edge."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planarcount._arrays import Bools, Ints, Longs, ints, offsets
from planarcount._extras import Extra
from planarcount._goals import LIST, SAMPLE, TOTAL
from planarcount._graph.csr import Csr
from planarcount._host import Host
from planarcount._query import Query
from planarcount._samplers import Copy


class _Runs(NamedTuple):
    """Row i has the vertices of a run, in order from its neighbour `tails[i]` to its neighbour `heads[i]`."""

    rows: Csr
    tails: Ints
    heads: Ints


def _runs(host: Host, inside: Bools) -> _Runs:
    """The longest paths among these vertices of degree 2. A cycle of nothing else is left out."""
    members = ints(np.flatnonzero(inside))
    graph = host.induced_slots(members)[0]
    order, place = graph.breadth_first(ints(np.flatnonzero(graph.degrees() < 2)))
    rows = Csr(ints(np.append(np.flatnonzero(place[order] == 0), len(order))), members[order])
    first, last = host.start[rows.target[rows.start[:-1]]], host.start[rows.target[rows.start[1:] - 1]] + 1
    # A run of one vertex has both neighbours outside, so its two ends look at different slots first.
    return _Runs(rows, host.target[first + inside[host.target[first]]], host.target[last - inside[host.target[last]]])


def foldable(query: Query) -> Ints:
    """The vertices that can be folded into edges, so that the host stays simple and the copies stay one to one."""
    host, chain = query.host, query.family.chain
    if chain is None or chain.sizes[0] > 2 + chain.closed or chain.sizes[-1] < host.n:
        return ints([])
    vertices_matter = query.goal not in (TOTAL, SAMPLE, LIST) or query.embeddings or len(query.regions)
    if not query.within(Extra.NONE) or query.scale:  # a folded edge has no weight, factor or length
        return ints([])
    if vertices_matter or query.rules.induced or len(host.kind):
        return ints([])
    inside = np.zeros(host.n, bool)
    inside[query.domain(chain.inner)] = True
    inside &= host.degrees() == 2
    for colour in () if chain.turning else chain.ends[: 1 if chain.closed else 2]:
        inside[query.domain(colour)] = False
    rows, tails, heads = _runs(host, inside)
    # A run keeps one vertex if its ends are joined already, and two if they are the same.
    pairs = np.concatenate((_pairs(host.sources(), host.target), _pairs(tails, heads)))
    is_first = np.zeros(len(pairs), bool)
    is_first[np.unique(pairs, return_index=True)[1]] = True
    staying = np.where(tails == heads, 2, ~is_first[len(host.target) :])
    place = np.arange(len(rows.target)) - np.repeat(rows.start[:-1], rows.degrees())
    return ints(np.sort(rows.target[place >= np.repeat(staying, rows.degrees())]))


def _pairs(tails: Ints, heads: Ints) -> Longs:
    pairs: Longs = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
    return pairs


class Folded:
    """`query` is `unfolded` with each run of these vertices as one edge. Stored checkpoints fix how."""

    def __init__(self, unfolded: Query, vertices: Ints) -> None:
        host, chain = unfolded.host, unfolded.family.chain
        assert chain is not None
        inside = np.zeros(host.n, bool)
        inside[vertices] = True
        self._runs, self._closed = _runs(host, inside), chain.closed
        self._staying = ints(np.flatnonzero(~inside))
        rest, number = host.induced(self._staying), offsets(~inside)
        tails = np.concatenate((rest.sources(), number[self._runs.tails]))
        heads = np.concatenate((rest.target, number[self._runs.heads]))
        graph = Csr.from_edges(rest.n, tails, heads)
        family = replace(chain, sizes=range(chain.sizes.start, rest.n + 1))
        self.query = replace(unfolded, host=replace(rest, start=graph.start, target=graph.target), family=family)

    def unfold(self, copy: Copy) -> Copy:
        stops, images = self._staying[copy[1]].tolist(), []
        for v, following in zip(stops, [*stops[1:], stops[0] if self._closed else -1], strict=True):
            images += [v, *self._between.get((v, following), ())]
        return len(images), images

    @cached_property
    def _between(self) -> dict[tuple[int, int], list[int]]:
        rows, tails, heads = self._runs
        ends = zip(tails.tolist(), heads.tolist(), strict=True)
        between = {pair: rows.row(i).tolist() for i, pair in enumerate(ends)}
        return between | {(head, tail): run[::-1] for (tail, head), run in between.items()}
