"""The largest independent set of a graph, and so the largest packing of one small component, with its proof."""

from collections.abc import Generator, Iterator
from itertools import pairwise
from math import inf

import numpy as np

from planarcount._arrays import Ints, ints, offsets
from planarcount._finding.events import Attempt, Bound, Means, Target, Working, at_most, none, pass_over
from planarcount._finding.items import Packing, claims_of, items_of
from planarcount._finding.kernel import Kernel
from planarcount._finding.matchings import independent_in_bipartite, matching_number, work_to_match
from planarcount._finding.site import Rows, Site, shuffled, without_monitors
from planarcount._goals import TOTAL
from planarcount._graph.csr import Csr
from planarcount._graph.structure import two_colouring
from planarcount._host import Host, Rules
from planarcount._pattern.components import Part
from planarcount._pattern.family import Union
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query

_MOST_CONFLICTS = 8_000_000  # slots; Python's sets for more would take gigabytes
_SMALL_PIECE = 60  # vertices; such components are narrow, and are solved all together
_SETUP_VISITS = 3  # for each vertex, to make the kernel's sets
_CONFLICT_TABLES_VISITS = 10**6  # conflict graphs are wider than their hosts, whose tables are then the better way
_SWEEPS, _TURNS = 100, 3  # of trades in a kernel

# Work, an independent set, or a bound on their size.
_Event = int | list[int] | Bound


def _clique_cover(graph: Csr) -> int:
    """The number of cliques in a greedy cover. No independent set has two vertices of one."""
    rows, covered, cliques = Rows(graph), bytearray(graph.n), 0
    order = graph.from_afar()[0]
    time = np.argsort(order).tolist()
    for v in order.tolist():
        if covered[v]:
            continue
        cliques += 1
        candidates = {w for w in (v, *rows[v]) if not covered[w]}
        while candidates:
            w = min(candidates, key=time.__getitem__)
            covered[w] = True
            candidates.intersection_update(rows[w])
    return cliques


class _Piece:
    """Some components of a kernel, with the best set found in them and the bound proven."""

    def __init__(self, kernel: Csr, vertices: Ints, means: Means) -> None:
        self.vertices, self._means = vertices, means
        self._graph = kernel.induced_slots(vertices)[0]
        self.best, self.bound = ints([]), len(vertices)

    def estimate(self) -> Working[None]:
        graph, means = self._graph, self._means
        yield work_to_match(graph)
        if (side := two_colouring(graph)) is not None:
            self._settle(independent_in_bipartite(graph, side, means.run.control))
            return
        yield _SETUP_VISITS * graph.n
        self.bound = min(graph.n - matching_number(graph, means.run.control), _clique_cover(graph))
        claims = claims_of(graph, np.arange(graph.n, dtype=np.int32).reshape(-1, 1), induced=True)
        packing = Packing(claims, np.zeros(graph.n, np.int32), ints([self.bound]), ints([1]))
        for turn in range(_TURNS):
            first = graph.from_afar()[0] if turn % 2 else shuffled(graph.n, means.rng)
            self.best = max(self.best, (yield from packing.traded(first, _SWEEPS, turn, means)), key=len)

    def _settle(self, best: Ints) -> None:
        self.best, self.bound = best, len(best)

    def solve(self, most_work: float) -> Working[None]:
        """By dense tables or by the engine's sparse ones, if either fits and takes no more than this."""
        from planarcount._finding.best_tables import ORDERING_VISITS, BestTables
        from planarcount._finding.buckets import Buckets

        graph = self._graph
        yield ORDERING_VISITS * graph.n
        family = Union((Part(Pattern.plain(1, []), graph.n),), range(graph.n + 1))
        rules = Rules(np.ones((1, 1), bool), np.ones((4, 4), bool), induced=True)
        tables = BestTables(Query(Host.plain(graph), family, rules, TOTAL), self._means)
        if tables.found is None:
            return
        dense, sparse_work = Buckets(graph, tables.found.order), tables.work(False)
        dense_fits = dense.fits and dense.memory <= self._means.run.memory and dense.work <= most_work
        if dense_fits and (sparse_work is None or dense.work <= sparse_work):
            yield dense.work
            self._settle(dense.solve(self._means))
        elif sparse_work is not None and sparse_work <= most_work:
            yield sparse_work
            self.bound = tables.size() or 0
            if len(self.best) < self.bound and (work := tables.work(True)) is not None:
                yield work
                self._settle(ints(tables.copy()[1]))


def _pieces(graph: Csr, means: Means) -> list[_Piece]:
    """The smallest first."""
    component = graph.components()
    sizes = np.bincount(component)
    group = np.where(sizes <= _SMALL_PIECE, -1, np.arange(len(sizes)))[component]
    order = ints(np.argsort(group, kind="stable"))
    cuts = offsets(np.unique(group, return_counts=True)[1]).tolist()
    return [_Piece(graph, vertices, means) for vertices in sorted((order[a:b] for a, b in pairwise(cuts)), key=len)]


def largest_set(graph: Csr, means: Means, most_work: float = inf) -> Iterator[_Event]:
    """Better and better sets and bounds. They meet, unless the kernel is too wide for tables."""
    yield work_to_match(graph)
    if (side := two_colouring(graph)) is not None:
        best = independent_in_bipartite(graph, side, means.run.control)
        yield best.tolist()
        yield at_most(len(best), "by Kőnig's theorem")
        return
    yield _SETUP_VISITS * graph.n
    kernel = Kernel(graph)
    yield from kernel.reduce(means)
    rest, numbers = kernel.graph()
    pieces = _pieces(rest, means)

    def standing(how: str) -> Iterator[_Event]:
        yield kernel.lifted(v for piece in pieces for v in numbers[piece.vertices[piece.best]].tolist())
        yield at_most(kernel.gained + sum(piece.bound for piece in pieces), how)

    for piece in pieces:
        yield from piece.estimate()
    yield from standing("by reductions and a cover with cliques" if pieces else "by reductions")
    open_pieces = [piece for piece in pieces if len(piece.best) < piece.bound]
    for piece in open_pieces:
        yield from piece.solve(most_work)
        yield at_most(kernel.gained + sum(piece.bound for piece in pieces), "by reductions and tables")
    if open_pieces:
        yield from standing("by reductions and tables")


def _forced(query: Query, union: Union, means: Means) -> Generator[int, None, list[int] | None]:
    """The images of all the components but those of the first type, if each has just one place."""
    images: list[int] = []
    for part in union.parts[1:]:
        rows = yield from items_of(query, part, means)
        if rows is None or len(rows) != 1 or part.count != 1:
            return None
        images += rows[0].tolist()
    return images


def largest_packing(query: Query, target: Target, means: Means) -> Attempt:
    """For components of one type that are few enough to list, beside any that are pinned in place."""
    union, host = query.family.union, query.host
    assert union is not None
    forced = yield from _forced(query, union, means)
    rows = None if forced is None else (yield from items_of(query, union.parts[0], means))
    if forced is None or rows is None:
        return
    site, first = Site(without_monitors(query), means), 0
    for part in union.parts[1:]:
        images = forced[first : first + part.shape.n]
        if not site.open[images].all():
            yield none("two components that have one place each are in each other's way")
            return
        site.take(images)
        first += part.shape.n
    rows = rows[site.open[rows].all(axis=1)]
    if not len(rows):
        yield at_most(0, "one of the components has no copy, even alone" if not forced else "the pins leave no room")
        return
    yield 4 * pass_over(host)
    if rows.shape[1] == 1 and query.rules.induced:
        graph, noun = host.induced_slots(rows.ravel())[0], "independent vertices"
        most_work = inf
    else:
        packing = Packing(claims_of(host, rows, query.rules.induced), ints([]), ints([]), ints([]))
        if (slots := int(packing.contention.sum(dtype=np.int64))) > _MOST_CONFLICTS:
            return
        yield slots // 10
        graph, noun = packing.conflicts(), "such components"
        most_work = _CONFLICT_TABLES_VISITS
    beside = " beside the pinned ones" if forced else ""
    for event in largest_set(graph, means, most_work):
        if isinstance(event, Bound):
            most = event.sizes[-1]
            yield at_most(most, f"{event.reason}, the host has at most {most:,} {noun}{beside}")
        elif isinstance(event, list):
            chosen = event[: target.aim]
            yield len(chosen), rows[ints(chosen)].ravel().tolist() + forced
        else:
            yield event
