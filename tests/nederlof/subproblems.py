"""Random planar hosts and subproblems, and whole answer tables straight from their definition."""

from collections import Counter
from itertools import combinations

import networkx as nx
import pytest

from planarcount._arrays import ints
from planarcount._graph.csr import Csr
from planarcount._host import Host, Rules
from planarcount._methods.nederlof.cycles import Alignment
from planarcount._methods.nederlof.gadgets import INDUCED
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.subproblem import Monitor, Subproblem
from planarcount._methods.nederlof.thresholds import Thresholds
from planarcount._native import Control
from planarcount._pattern.pattern import Pattern

SMALL = Thresholds.small()


def seeds(quick, slow):
    """Runs of seeds. A test loops over one, so that it can also assert that the run met the hard cases."""
    runs = [pytest.param(range(quick), id="quick"), pytest.param(range(quick, slow), id="long", marks=pytest.mark.slow)]
    return pytest.mark.parametrize("seeds", runs)


def triangulation(rng, n):
    """A random triangulation: insert each vertex into a face, then flip edges."""
    third = {}

    def face(a, b, c):
        third.update({(a, b): c, (b, c): a, (c, a): b})

    face(0, 1, 2), face(2, 1, 0)
    for v in range(3, n):
        a, b = rng.choice(sorted(third))
        c = third[a, b]
        face(a, b, v), face(b, c, v), face(c, a, v)
    for _ in range(4 * n):
        a, b = rng.choice(sorted(third))
        c, d = third[a, b], third[b, a]
        if c != d and (c, d) not in third:
            del third[a, b], third[b, a]
            face(a, d, c), face(d, b, c)
    graph = nx.empty_graph(n)
    graph.add_edges_from(sorted(third))
    return graph


def thinned(rng, graph, keep):
    graph = graph.copy()
    graph.remove_edges_from([edge for edge in list(graph.edges) if rng.random() > keep])
    return graph


def planar(rng, n):
    return thinned(rng, triangulation(rng, n), rng.choice([0.5, 0.8, 1]))


def oriented(rng, graph):
    result = nx.empty_graph(graph, nx.DiGraph)
    for u, v in graph.edges:
        result.add_edges_from(rng.choice([[(u, v)], [(u, v)], [(v, u)], [(u, v), (v, u)]]))
    return result


def globe(meridians, length=1):
    """Poles 0 and 1, joined by meridians of `length` inner vertices, and triangulated. Returns the meridians too."""
    lines = [tuple(range(2 + i * length, 2 + (i + 1) * length)) for i in range(meridians)]
    graph = nx.empty_graph(2 + meridians * length)
    for line, following in zip(lines, lines[1:] + lines[:1], strict=True):
        nx.add_path(graph, [0, *line, 1])
        graph.add_edges_from([*zip(line, following, strict=True), *zip(line[1:], following, strict=False)])
    return graph, lines


def tube(rng, rings):
    """Nested squares with some diagonals: a deep host, whose bands have holes."""
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(rings, 4, periodic=(False, True)), ordering="sorted")
    graph.add_edges_from((v, v + 5) for v in range(4 * rings - 4) if v % 4 < 3 and rng.random() < 0.5)
    return graph


def strip(rows, length):
    """A triangulated grid, numbered column by column."""
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(length, rows), ordering="sorted")
    graph.add_edges_from((v, v + rows + 1) for v in range(rows * (length - 1)) if v % rows < rows - 1)
    return graph


def around(bench, lines, poles_at_sides):
    """The triangulation of a globe, and the cycle of its first and last meridians with all the others inside."""
    triangulated = bench.setting.triangulate(bench.vertices)
    first, last = lines[0], lines[-1]
    if len(triangulated.interior((0, *first, 1, *last[::-1]))) < len(bench.vertices):
        first, last = last, first
    arcs = [(0,), first, (1,), last[::-1]]
    return triangulated, Alignment(*(arcs if poles_at_sides else arcs[3:] + arcs[:3]))


def meridians(alignment, lines):
    """The inner meridians as chords, from the left arc to the right."""
    return [(0, *line, 1) for line in lines[1:-1]][:: 1 if alignment.left[-1] in lines[0] else -1]


def pattern(rng, k):
    """Often with equal components or twins, which is where classes differ from labelled separations."""
    symmetric = [nx.empty_graph(k), nx.star_graph(k - 1), nx.path_graph(k), nx.empty_graph(k)]
    symmetric[-1].add_edges_from((p, p + 1) for p in range(0, k - 1, 2))
    return rng.choice([*symmetric, *(nx.gnp_random_graph(k, 0.5, seed=rng) for _ in range(3))])


def subset(rng, vertices, size):
    return frozenset(rng.sample(sorted(vertices), min(size, len(vertices))))


def host_of(graph):
    return Host.plain(Csr.from_edges(len(graph), ints([u for u, _ in graph.edges]), ints([v for _, v in graph.edges])))


def pattern_of(graph):
    return Pattern.plain(len(graph), graph.edges)


class Bench:
    """A host and a pattern, with a solver of subproblems that lists embeddings and remembers what it was asked."""

    def __init__(self, host, pattern, induced=False, thresholds=SMALL):
        self.host, self.pattern, self.k, self.vertices = host, pattern, len(pattern), frozenset(host)
        rules = Rules(INDUCED.vertex, INDUCED.edge, induced)
        self.setting = Setting(host_of(host), pattern_of(pattern), rules, thresholds, Control())
        self.children = []
        self._answers, self._classes = {}, {}
        maps = [{}]
        for p in pattern:
            maps += [
                g | {p: v}
                for g in maps
                for v in host
                if v not in g.values()
                and all(
                    host.has_edge(v, w) if pattern.has_edge(p, q) else not (induced and host.has_edge(v, w))
                    for q, w in g.items()
                )
            ]
        self._maps = {}
        for g in maps:
            self._maps.setdefault(frozenset(g.values()), []).append(g)

    @staticmethod
    def random(rng, n, k, thresholds=SMALL, host=None):
        return Bench(host or planar(rng, n), pattern(rng, k), rng.random() < 0.4, thresholds)

    def whole(self, boundary=(), monitors=()):
        return Subproblem.make(self.vertices, frozenset(boundary), self.k, monitors)

    def random_problem(self, rng, boundary=3):
        monitors = []
        for _ in range(rng.randrange(3)):
            watched, low = subset(rng, self.vertices, rng.randint(2, len(self.vertices))), rng.randrange(2)
            monitors.append(Monitor(watched, low, rng.randint(max(low, self.k - 2), self.k), rng.random() < 0.5))
        return self.whole(subset(rng, self.vertices, rng.randint(0, boundary)), monitors)

    def images(self, problem):
        """Each vertex set that an embedding of part of the pattern covers and the monitors allow, with its r."""
        for image in self._maps:
            if image <= problem.vertices:
                r = tuple(len(image & m.vertices) for m in problem.monitors)
                if all(m.low <= count <= m.upp for m, count in zip(problem.monitors, r, strict=True)):
                    yield image, r

    def labelled(self, problem):
        """a[r, X, f] for every set X, without any use of isomorphism."""
        table = Counter()
        for image, r in self.images(problem):
            for g in self._maps[image]:
                if all(v in problem.boundary or self.pattern._adj[p].keys() <= g.keys() for p, v in g.items()):
                    table[r, frozenset(g), frozenset((p, v) for p, v in g.items() if v in problem.boundary)] += 1
        return table

    def class_of(self, side, separator):
        if (side, separator) not in self._classes:
            separations = self.setting.separations
            counts = {kind: sum(c <= side for c in cs) for kind, cs in separations.components(separator).items()}
            self._classes[side, separator] = separations.taking(separator, counts)
        return self._classes[side, separator]

    def answer(self, problem):
        if problem not in self._answers:
            table = self._answers[problem] = {}
            for (r, side, f), value in self.labelled(problem).items():
                x = self.class_of(side, frozenset(p for p, _ in f))
                assert table.setdefault((r, x, f), value) == value, "isomorphic separations have equal entries"
        return self._answers[problem]

    def solve(self, problem):
        self.children.append(problem)
        return self.answer(problem)

    def held(self, problem, vertices):
        """The numbers of pattern vertices that the problem's embeddings have in this set."""
        return {len(image & vertices) for image, _ in self.images(problem)}

    def assert_strict(self, problem):
        """The paper's promise for every reduction: no child has more pattern vertices or non-boundary vertices."""
        assert all(child.total <= problem.total and child.free <= problem.free for child in self.children)


def total_of(bench, table):
    """The embeddings of the whole pattern, in an answer without a boundary."""
    return sum(value for (r, _, _), value in table.items() if r[0] == bench.k)


def long_cycle(rng, triangulated, length):
    """A simple cycle of the triangulation, grown from a face by taking in neighbouring faces."""
    u, v = rng.choice(sorted(triangulated.third))
    cycle = [u, v, triangulated.third[u, v]]
    for _ in range(20 * length):
        i = rng.randrange(len(cycle))
        beyond = triangulated.third[cycle[i], cycle[i - 1]]
        if beyond not in cycle and len(cycle) < length:
            cycle.insert(i, beyond)
        elif beyond == cycle[i - 2] and len(cycle) > 4:
            del cycle[i - 1]
    return tuple(cycle)


def subsets(items):
    return (frozenset(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size))
