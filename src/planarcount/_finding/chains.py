"""Attempts at a path or a cycle: where to start a strand or a rotor, and when to start again."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np

from planarcount._arrays import Bools, ints
from planarcount._finding.covers import cover_of
from planarcount._finding.events import Attempt, Means, Target, Working, at_least, pass_over
from planarcount._finding.rotations import Rotor
from planarcount._finding.site import Rows, Site, arcs_for, within, without_monitors
from planarcount._finding.strand import Ground, Strand
from planarcount._graph.csr import Csr
from planarcount._graph.structure import distances
from planarcount._pattern.family import Chain
from planarcount._query import Query

_REPORTED_MOVES = 32
_SEARCH_A_VERTEX = 10  # what the search for a first path or cycle may see, for each vertex wanted
_LEAST_PATIENCE, _PATIENCE_A_VERTEX = 100, 10  # moves without a record, after which a strand is given up
_COLD, _HOT = 0.3, 1.5  # the heat rises between these while there is no record
_ODD_CYCLE_ROUNDS = 3  # each search starts on the cycle that the last one found, and so finds a shorter one
_NEAR_ENOUGH = 0.1  # of the length: moves mostly mend so much sooner than a search finds a nearer cycle
_NEWS = 0.9  # a record is told at once if it misses the aim by less than this share of the last one told
_LOST_WALKS = 30  # in a row, after which a rotor is given up


def growing_patience() -> Iterator[int]:
    """1, 2, 1, 4, 1, 2, 1, 8, ...: equal time goes to short tries and to long ones."""
    return (turn & -turn for turn in count(1))


def _ground(site: Site, chain: Chain) -> Ground:
    around = site.around if site.induced else None
    free = bytearray(site.places(chain.inner).data)
    return Ground(site.rows(chain.forward), site.rows(chain.backward), around, free, site.rng)


def shortest_path(site: Site, chain: Chain, first: int) -> list[int] | None:
    """From this vertex to the nearest that can be the other end."""
    last = site.places(chain.ends[1])
    last[first] = False
    passable = site.places(chain.inner)
    passable[first] = True
    backward = arcs_for(site.query, chain.backward)
    most = backward.n
    distance = distances(backward.keeping(passable[backward.target]), ints(np.flatnonzero(last)), most).data
    if distance[first] > most:
        return None
    path, rows = [first], site.rows(chain.forward)
    while left := distance[path[-1]]:
        path.append(site.rng.choice([v for v in rows[path[-1]] if distance[v] < left]))
    return path


def _odd_cycle(graph: Csr, root: int) -> list[int] | None:
    """One that is near this vertex: an edge within a breadth-first layer, and the ways up from its two ends."""
    distance = graph.breadth_first(ints([root]))[1]
    depth = np.repeat(distance, graph.degrees())
    level = np.flatnonzero((depth == distance[graph.target]) & (depth >= 0))
    if not len(level):
        return None
    slot = level[np.argmin(depth[level])]
    left, right = [int(graph.sources()[slot])], [int(graph.target[slot])]
    while left[-1] != right[-1]:
        for way in (left, right):
            row = graph.row(way[-1])
            way.append(int(row[np.argmin(distance[row])]))
    return left + right[-2::-1]


def _first_odd_cycle(site: Site, chain: Chain, root: int) -> list[int] | None:
    graph = within(arcs_for(site.query, chain.forward), site.places(chain.inner))
    cycle: list[int] | None = [root]
    for _ in range(_ODD_CYCLE_ROUNDS):
        cycle = cycle and _odd_cycle(graph, site.rng.choice(cycle))
    return cycle


def _first_strand(site: Site, chain: Chain, ground: Ground, aim: int, patience: int, odd: bool) -> list[int] | None:
    """Any path or cycle that has the right ends."""
    reach = patience * (_LEAST_PATIENCE + _SEARCH_A_VERTEX * aim)
    from_last = not chain.closed and chain.ends[0] == chain.inner != chain.ends[1]
    first = site.pick(site.places(chain.ends[from_last]))
    if first is None:
        return None
    if odd:
        return _first_odd_cycle(site, chain, first)
    if chain.turning:
        return ground.loop(first, aim, reach, _NEAR_ENOUGH * aim if patience == 1 else 0)
    if chain.closed:
        seconds = [v for v in ground.onward[first] if ground.free[v]]
        if not seconds:
            return None
        second = site.rng.choice(seconds)
        rest = ground.route(second, first, reach, (first, second))
        return rest and [first, second, *rest]
    if chain.inner not in chain.ends:
        return shortest_path(site, chain, first)
    path = [first, *ground.dive(ground.backward if from_last else ground.onward, first, aim - 1, reach)]
    return path[:: -1 if from_last else 1] if len(path) > 1 else None


def grow(site: Site, chain: Chain, target: Target, patience: int, keep_parity: bool) -> Iterator[int | list[int]]:
    """One strand's life: its work, and its vertices whenever it has the size aimed at, or peaks at a welcome one.

    Where odd cycles are rare, a strand must start with the right parity and `keep_parity`.
    """
    ground, aim = _ground(site, chain), target.aim
    odd = keep_parity and chain.turning and chain.reversible and aim % 2 == 1
    whole_passes = 4 * _ODD_CYCLE_ROUNDS if odd else 3 if chain.inner not in chain.ends else 0
    foreseen = _SEARCH_A_VERTEX * aim
    yield whole_passes * pass_over(site.query.host) + pass_over(site.query.host) // 10 + foreseen
    first = _first_strand(site, chain, ground, aim, patience, odd)
    yield max(ground.spent() - foreseen, 0)
    if first and ground.chordless(first, chain.closed):
        yield from _moved(ground, chain, first, target, patience, keep_parity)


def _moved(
    ground: Ground, chain: Chain, first: list[int], target: Target, patience: int, keep_parity: bool
) -> Iterator[int | list[int]]:
    aim = target.aim
    fixed = [v for v, colour in zip((first[0], first[-1]), chain.ends, strict=True) if colour != chain.inner]
    strand = Strand(ground, first, chain.closed, fixed)
    step = 2 if keep_parity and (aim - len(first)) % 2 == 0 else 1
    nearest, told, idle, changed = abs(aim - len(first)), None, 0, True
    moves = 0
    while idle < (most := patience * (_LEAST_PATIENCE + _PATIENCE_A_VERTEX * strand.length)):
        miss = abs(aim - strand.length)
        if miss < nearest:
            nearest, idle = miss, 0
        is_news = told is None or miss < _NEWS * told or 2 * idle > strand.length
        peaked = miss == nearest != told and is_news
        if strand.length in target.sizes and (peaked or (changed and not miss)):
            told = miss
            yield strand.vertices()
        changed = strand.move(aim, _COLD + (_HOT - _COLD) * idle / most, step)
        idle += 1
        moves += 1
        if moves % _REPORTED_MOVES == 0:
            yield strand.spent()
    yield strand.spent()


def first_grown(site: Site, chain: Chain, patience: int, keep_parity: bool) -> Working[list[int] | None]:
    """For a chain of one size."""
    for event in grow(site, chain, Target(chain.sizes, chain.sizes[0]), patience, keep_parity):
        if isinstance(event, list):
            return event
        yield event
    return None


def by_growing(query: Query, target: Target, means: Means) -> Attempt:
    chain = query.family.chain
    assert chain is not None
    for turn, patience in enumerate(growing_patience()):
        for event in grow(Site(query, means), chain, target, patience, keep_parity=turn % 3 == 1):
            yield (len(event), event) if isinstance(event, list) else event


def shortest_cycle(query: Query, target: Target, means: Means) -> Attempt:
    """Shorter and shorter cycles, by a search from each vertex in turn, and then the proof that none is shorter.

    Without an anchor, a vertex that has been searched from is in no shorter cycle, and is closed. With one, it may
    still lie on the cycle of another anchor. The cycles need not be induced, so only the last is offered, if it is.
    """
    chain = query.family.chain
    assert chain is not None
    site = Site(without_monitors(query), means)
    ground = replace(_ground(site, chain), around=None)
    roots = site.places(chain.ends[0])
    if chain.turning:
        yield 2 * pass_over(query.host)
        roots &= _branching_or_first(query.host)
    best: list[int] = []
    for first in np.flatnonzero(roots).tolist():
        was_free, ground.free[first] = ground.free[first], False
        for second in (v for v in ground.onward[first] if ground.free[v]):
            most = (len(best) - 1 if best else target.sizes[-1]) - 2
            rest = ground.route(second, first, query.host.n, most=most)
            best = [first, second, *rest] if rest else best
            yield 3 + ground.spent()
        ground.free[first] = was_free and not chain.turning
        if len(best) == 3:
            break
    if best and _ground(site, chain).chordless(best, closed=True):
        yield len(best), best
    fewest = len(best) or target.sizes[-1] + 1
    yield at_least(fewest, f"the host has no such cycle of fewer than {fewest:,} vertices")


def _branching_or_first(graph: Csr) -> Bools:
    """Every cycle has a vertex with three neighbours, or else is a whole component."""
    found: Bools = (graph.degrees() > 2) | (graph.breadth_first()[1] == 0)
    return found


def can_rotate(query: Query, chain: Chain) -> bool:
    return chain.forward == chain.backward and not query.rules.induced


def _scarce(graph: Csr, among: Bools) -> Bools:
    """Those of least degree, which are the hardest to pass through, and so the best to start at."""
    degrees = graph.degrees()
    among = among & (degrees > 0)
    found: Bools = among & (degrees == degrees[among].min(initial=graph.n))
    return found


def by_rotating(query: Query, target: Target, means: Means) -> Attempt:
    chain = query.family.chain
    assert chain is not None
    # The rotor's first vertex stays where it is, so an end that is set apart goes there.
    flipped = not chain.closed and chain.ends[0] == chain.inner
    first_colour, last_colour = chain.ends[:: -1 if flipped else 1]
    for turn, patience in enumerate(growing_patience()):
        yield 5 * pass_over(query.host)
        site = Site(query, means)
        arcs, free, starts = arcs_for(query, chain.forward), site.places(chain.inner), site.places(first_colour)
        first = site.pick(starts if turn % 2 else _scarce(arcs, starts))
        if first is None:
            continue
        ends, usable = site.places(last_colour), free.copy()
        ends[first], usable[first] = False, True
        tail: list[int] = []
        if last_colour != chain.inner:
            if (last := site.pick(ends)) is None:
                continue
            tail, free[last], usable[last] = [last], False, True
        rows = Rows(within(arcs, usable))
        ground = Ground(rows, rows, None, bytearray(free.data), site.rng)
        rotor = Rotor(ground, first, first if chain.closed else next(iter(tail), None), first_colour == chain.inner)
        if (yield from rotor.reach(target.aim - len(tail), patience * _LOST_WALKS)):
            yield target.aim, (rotor.vertices() + tail)[:: -1 if flipped else 1]


def by_patching(query: Query, target: Target, means: Means) -> Attempt:
    """A cycle through all the vertices that can lie on one, which is then cut or shortened."""
    chain = query.family.chain
    assert chain is not None
    for patience in growing_patience():
        site = Site(query, means)
        anchors = site.places(chain.ends[0])
        vertices = ints(np.flatnonzero(site.places(chain.inner) | anchors))
        arcs = arcs_for(query, chain.forward).induced_slots(vertices)[0]
        if len(vertices) < max(target.aim, 3) or not anchors.any():
            return
        if (cover := (yield from cover_of(arcs, chain.forward != chain.backward, means))) is None:
            return
        if (walk := (yield from cover.join(patience * (_LEAST_PATIENCE + len(vertices))))) is None:
            continue
        cycle = np.roll(vertices[walk], -int(np.argmax(anchors[vertices[walk]]))).tolist()
        first = cycle if chain.closed else cycle[: target.aim]
        for event in _moved(_ground(site, chain), chain, first, target, patience, keep_parity=False):
            yield (len(event), event) if isinstance(event, list) else event


def can_patch(query: Query, chain: Chain) -> bool:
    """Only the first vertex may be set apart, by a pin."""
    has_plain_ends = chain.ends[1] == chain.inner and (
        chain.ends[0] == chain.inner or len(query.domain(chain.ends[0])) == 1
    )
    return has_plain_ends and not query.rules.induced
