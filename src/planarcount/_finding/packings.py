"""Attempts at a union of components: large ones are placed one by one, small ones traded, and edges matched."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._finding.chains import by_rotating, can_rotate, first_grown, growing_patience
from planarcount._finding.embedding import Embedder
from planarcount._finding.events import Attempt, Means, Target, Working, pass_over
from planarcount._finding.items import Packing, claims_of, items_of, joined
from planarcount._finding.matchings import matched_edges
from planarcount._finding.pieces import cut_paths, joined_segments, segments_of
from planarcount._finding.site import Site, shuffled, vertices_for
from planarcount._pattern.family import Chain, Union, chain_of
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query

_LONGEST_BACKTRACKED = 12  # vertices; longer paths and cycles are grown
_CHAIN_TRIES = 8  # in a row that may fail, before a round is given up
_LEAST_STEPS, _STEPS_A_VERTEX = 30, 20  # that backtracking gets at one root
_ROOMY = 0.5  # of the open vertices: paths that need fewer can afford some waste
_TIGHT = 0.9  # of the host's vertices: more are not reached by cutting up trees
_SWEEPS_GROWTH = 2  # from one round of trades to the next
_FEW = 1 / 100  # of the host's vertices: so many components are placed sooner than the whole host is looked at


def _grown(site: Site, chain: Chain, count: int, patience: int) -> Working[list[list[int]]]:
    placed: list[list[int]] = []
    failures = 0
    while len(placed) < count and failures < _CHAIN_TRIES * patience:
        found = yield from first_grown(site, chain, patience, keep_parity=failures % 3 == 1)
        failures = 0 if found else failures + 1
        if found:
            placed.append(found)
            site.take(found)
    return placed


def _embedded(site: Site, shape: Pattern, count: int, patience: int) -> Working[list[list[int]]]:
    """Many components go in a sweep, each close to the last. A single one goes anywhere; a large tree spreads out."""
    embedder, host = Embedder(site, shape), site.query.host
    roots = embedder.roots()
    first = site.pick(roots)
    yield 2 * pass_over(host) + 10 * shape.n
    if first is None:
        return []
    order = site.sweep(first) if count > 1 else shuffled(host.n, site.rng)
    order = order[roots[order]]
    order = np.concatenate((order[site.wanted[order]], order[~site.wanted[order]]))
    placed: list[list[int]] = []
    is_open, steps = site.open.data, patience * (_LEAST_STEPS + _STEPS_A_VERTEX * shape.n)
    spread = count == 1 and _LONGEST_BACKTRACKED < shape.n == len(shape.edges()) + 1
    for root in order.data:
        if is_open[root] and (images := (yield from embedder.place(root, steps, spread))):
            placed.append(images)
            site.take(images)
            if len(placed) == count:
                break
    return placed


def _placed(site: Site, shape: Pattern, count: int, patience: int) -> Working[Ints]:
    """Up to so many components, one by one."""
    chain, order = chain_of(shape) or (None, [])
    is_long = shape.n > _LONGEST_BACKTRACKED
    if chain and count > 1 and _is_plain_path(site.query, chain):
        hasty = patience == 1 and count * shape.n < _ROOMY * site.open.sum()
        rows = ints((yield from cut_paths(site, chain, count, hasty)))
        site.take_many(rows.ravel())
    elif chain and is_long:
        rows = ints((yield from _grown(site, chain, count, patience)))
    elif is_long and count == 1 and (segments := segments_of(site, shape)):
        return ints((yield from joined_segments(site, segments, patience)) or []).reshape(-1, shape.n)
    else:
        return ints((yield from _embedded(site, shape, count, patience))).reshape(-1, shape.n)
    return rows.reshape(-1, shape.n)[:, np.argsort(order)]


def _is_plain_path(query: Query, chain: Chain) -> bool:
    return not (chain.closed or query.rules.induced) and chain.ends == (chain.inner, chain.inner)


class _Round:
    """One try at all the components. `rows[i]` has those of type i that are placed."""

    def __init__(self, query: Query, union: Union, target: Target, means: Means, turn: int) -> None:
        self._site, self._turn = Site(query, means), turn
        self._shapes = [part.shape for part in union.parts]
        self._most, self._least = union.counts(target.aim), union.counts(target.sizes[0])
        self.rows = [ints([]).reshape(0, shape.n) for shape in self._shapes]

    def run(self, items: Mapping[int, Ints], sweeps: int, patience: int) -> Working[bool]:
        """The types with `items` are traded. Says whether a member is complete."""
        site, shapes, matched = self._site, self._shapes, matched_type(self._site.query, self._most)
        others = [i for i, most in enumerate(self._most) if most and i != matched and i not in items]
        for i in sorted(others, key=self._urgency):
            self.rows[i] = yield from _placed(site, shapes[i], self._most[i], patience)
            if len(self.rows[i]) < self._least[i]:
                return False
        if items:
            yield from self._trade(items, sweeps)
        if matched is not None:
            edges = yield from matched_edges(site, shapes[matched], vary=self._turn > 0)
            self.rows[matched] = edges[: self._most[matched]]
        return all(len(rows) >= least for rows, least in zip(self.rows, self._least, strict=True))

    def _urgency(self, i: int) -> tuple[int, bool, int, int]:
        """Pinned types go first, and one whose number may vary last. Otherwise cycles and size decide."""
        shape = self._shapes[i]
        choices = min(int(vertices_for(self._site.query, colour).sum()) for colour in set(shape.colour))
        return choices, self._least[i] < self._most[i], shape.n - len(shape.edges()), -shape.n

    def _trade(self, items: Mapping[int, Ints], sweeps: int) -> Working[None]:
        site, host = self._site, self._site.query.host
        usable = {i: rows[site.open[rows].all(axis=1)] for i, rows in items.items()}
        types = ints(np.repeat(list(usable), [len(rows) for rows in usable.values()]))
        quotas = ints([most * (i in items) for i, most in enumerate(self._most)])
        claims = joined([claims_of(host, rows, site.induced) for rows in usable.values()])
        packing = Packing(claims, types, quotas, ints([shape.n for shape in self._shapes]))
        yield 4 * pass_over(claims)
        # Types with few items to spare choose first, and wanted items before the others.
        spare = np.bincount(types, minlength=len(quotas)) // np.maximum(quotas, 1)
        unwanted = np.concatenate([~site.wanted[rows].any(axis=1) for rows in usable.values()])
        first = ints(np.lexsort((self._preference(packing, usable), unwanted, spare[types])))
        chosen = yield from packing.traded(first, sweeps, self._turn // 2, site.means)
        for i, rows in usable.items():
            self.rows[i] = rows[chosen[types[chosen] == i] - np.searchsorted(types, i)]
            site.take_many(self.rows[i].ravel())

    def _preference(self, packing: Packing, usable: Mapping[int, Ints]) -> Ints:
        """By turns: the items with the fewest rivals, which suits irregular hosts, or a sweep, which suits lattices."""
        site = self._site
        if self._turn % 2 == 0:
            return packing.contention
        time = np.empty(site.query.host.n, np.int32)
        time[site.sweep(site.rng.randrange(len(time)))] = np.arange(len(time))
        return ints(np.concatenate([time[rows].max(axis=1) for rows in usable.values()]))


def matched_type(query: Query, counts: list[int]) -> int | None:
    """The type that blossoms place, last of all: the most frequent edge, unless it is induced or rare."""
    assert query.family.union is not None
    edges = [i for i, part in enumerate(query.family.union.parts) if part.shape.n == 2]
    many = [i for i in edges if counts[i] > max(_FEW * query.host.n, 1)]
    return None if query.rules.induced else max(many, key=counts.__getitem__, default=None)


def _rounds(query: Query, target: Target, means: Means, items: Mapping[int, Ints]) -> Attempt:
    union = query.family.union
    assert union is not None
    sweeps = 0
    for turn, patience in enumerate(growing_patience()):
        one = _Round(query, union, target, means, turn)
        complete = yield from one.run(items, sweeps, patience)
        if complete and (size := len(one.rows[0])) in target.sizes:
            yield size, np.concatenate([rows.ravel() for rows in one.rows]).tolist()
        if not complete or len(one.rows[0]) < target.aim:
            sweeps = _SWEEPS_GROWTH * sweeps + 4
        yield pass_over(query.host)


def _by_trading(query: Query, target: Target, means: Means, small: list[int], insist: bool) -> Attempt:
    assert query.family.union is not None
    items = {}
    for i in small:
        if (rows := (yield from items_of(query, query.family.union.parts[i], means))) is not None:
            items[i] = rows
    if items or insist:
        yield from _rounds(query, target, means, items)


def _by_one_path(query: Query, target: Target, means: Means, chain: Chain, order: list[int]) -> Attempt:
    """Paths that leave next to no vertex over are cut from one long path."""
    vertices = target.aim * len(order)
    sizes = range(vertices, vertices + 1)
    for event in by_rotating(replace(query, family=replace(chain, sizes=sizes)), Target(sizes, vertices), means):
        if isinstance(event, int):
            yield event
        elif isinstance(event, tuple):
            yield target.aim, np.reshape(event[1], (target.aim, -1))[:, np.argsort(order)].ravel().tolist()


def attempts(query: Query, union: Union, target: Target) -> list[Callable[[Query, Target, Means], Attempt]]:
    """Placing one by one costs nothing to set up, and trading packs far more tightly."""
    counts = union.counts(target.aim)
    matched = matched_type(query, counts)
    others = [i for i, count in enumerate(counts) if count and i != matched]
    one_by_one = partial(_rounds, items={})
    if not others or sum(counts) == 1:
        return [one_by_one]
    chains = [chain_of(union.parts[i].shape) for i in others]
    paths = [found for found in chains if found and _is_plain_path(query, found[0])]
    if not paths and sum(counts[i] for i in others) > _FEW * query.host.n:
        return [partial(_by_trading, small=others, insist=True)]
    found = [one_by_one, partial(_by_trading, small=others, insist=False)]
    is_tight = union.vertices(target.aim) > _TIGHT * query.host.n
    if paths and len(counts) == 1 and is_tight and can_rotate(query, paths[0][0]):
        found.append(partial(_by_one_path, chain=paths[0][0], order=paths[0][1]))
    return [*found]
