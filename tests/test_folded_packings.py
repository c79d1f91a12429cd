"""Independent sets and matchings on what folding leaves of a host, against the oracle and the sparse tables."""

import random
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from unittest.mock import patch

import networkx as nx
import pytest

import planarcount as pc
from planarcount import _native
from planarcount._methods.tables import decompose, scoring, solved
from planarcount._methods.tables.dense import folded
from planarcount._methods.tables.spec import Core

import oracle
from routes import answers, taking

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

_FACTORS = [[1, 2, 3], [0, 1, 1, 5], [1, 10**20], [0.5, 2.25, 1e-7, 3e9]]


@contextmanager
def always_folding(route="tables dense whole"):
    """Gives the cores that ran."""
    ran, steps = [], folded.FoldedPackings.steps

    def noting(self, *given):
        ran.append(self)
        return steps(self, *given)

    def dense_cost(setting, order, schedule, sparse, control):
        usable = setting.dense and len(order) and setting.dense.cost(order, schedule, control)
        return replace(sparse, seconds=1e-9 if isinstance(setting, Core) else 1e-8) if usable else None

    with (
        taking(route),
        patch.object(scoring, "_dense_cost", dense_cost),
        patch.object(decompose, "_gains_by_folding", lambda found, *_: found.dense),
        patch.object(folded, "_LEAST_SHARE", 0),
        patch.object(folded.FoldedPackings, "steps", noting),
    ):
        yield ran


def grown(rng, core, n, directed):
    """A host with so many vertices, of which the first few are well connected, and the rest in leaves and runs."""
    host = nx.gnp_random_graph(core, min(4 / core, 0.9), rng.randrange(1000))
    for new in range(core, n):
        u, v = rng.choice([*host.edges, (0, 0)])
        how = rng.choice(["leaf", "run", "run", "beside"])
        host.add_edges_from([(u, new)] if how == "leaf" else [(u, new), (new, v)])
        host.remove_edges_from([(u, v)] * (how == "run"))
    host = nx.relabel_nodes(host, dict(enumerate(rng.sample(range(n), n))))
    if directed:
        host = host.to_directed()
        host.remove_edges_from(rng.sample(list(host.edges), host.size() // 3))
    factors = rng.choice(_FACTORS)
    for *_, data in [*host.nodes(data=True), *host.edges(data=True)]:
        data["f"] = rng.choice(factors)
    return host


def asked(rng, core, n):
    name = rng.choice(["matching", "independent-set"])
    options = {"directed": name == "matching" and rng.random() < 0.3}
    host = grown(rng, core, n, options["directed"])
    for key in ("vertex_factor", "edge_factor"):
        if rng.random() < 0.35:
            options[key] = rng.choice(["f", "f", 2, 0.3])
    if name == "matching" and rng.random() < 0.4:
        options[rng.choice(["with_edges", "without_edges"])] = rng.sample(list(host.edges), rng.randint(1, 2))
    low = rng.choice([0, 1, n // 4, n // 2 - 1])
    sizes = rng.choice([None, None, range(low, low + 1), range(low, low + 3)])
    if options["directed"] and rng.random() < 0.5:
        return host, "arcs", range(3, 4), options
    return host, name, sizes, options


def brute_force(host, name, sizes, options):
    """Each copy's size, vertices, edges and product."""
    parts = oracle.host_edges(host, options["directed"])
    edge = tuple if options["directed"] else frozenset
    needed, barred = (set(map(edge, options.get(key, ()))) for key in ("with_edges", "without_edges"))
    if name == "independent-set":
        items = [({v}, set()) for v in host]
    elif name == "matching" and options["directed"]:
        items = [({u, v}, {(u, v), (v, u)}) for u, v in parts if u < v and (v, u) in parts]
    else:
        items = [(set(each), {each}) for each in parts]
    for size in sizes or range(len(host) // (1 if name == "independent-set" else 2) + 1):
        for chosen in combinations(items, size):
            vertices, edges = (set().union(*(item[side] for item in chosen)) for side in range(2))
            if name == "independent-set":
                fits = not any(host.has_edge(*pair) for pair in combinations(vertices, 2))
            else:
                fits = len(vertices) == 2 * size and needed <= edges and not barred & edges
            if fits:
                yield size, vertices, edges, oracle.product(host, vertices, edges, parts, **options)


def named(name, sizes):
    if name == "arcs":
        return f"{sizes[0]}*path:2"
    return f"{name}:{sizes[0]}-{sizes[-1]}" if sizes else name


def assert_close(found, expected, note):
    found, expected = (each if isinstance(each, dict) else {0: each} for each in (found, expected))
    for key in found.keys() | expected.keys():
        one, other = found.get(key, 0), Fraction(expected.get(key, 0))
        assert abs(Fraction(one) - other) <= (0 if isinstance(one, int) else other / 10**11), (note, key)


@pytest.mark.parametrize("seeds", [range(8), pytest.param(range(8, 1000), marks=pytest.mark.slow)])
def test_it_equals_the_oracle(seeds):
    folds = 0
    for seed in seeds:
        rng = random.Random(seed)
        host, name, sizes, options = asked(rng, rng.randint(2, 5), 9)
        expected = {function: Counter() for function in (pc.count, pc.count_by_size, pc.count_by_vertex)}
        by_edge = Counter()
        for size, vertices, edges, product in brute_force(host, name, sizes, options):
            for counts, keys in zip((*expected.values(), by_edge), ([0], [size], vertices, edges), strict=True):
                counts.update(dict.fromkeys(keys, product))
        edge, arguments = tuple if options["directed"] else frozenset, (host, named(name, sizes))
        with always_folding() as ran:
            for function, counts in expected.items():
                found = function(*arguments, method="tables", **options)
                if function is pc.count_by_size and sizes:  # one size brings all the smaller ones
                    found = {size: count for size, count in found.items() if size in sizes}
                assert_close(found, counts, (seed, function))
            found = pc.count_by_edge(*arguments, method="tables", **options)
        assert_close({edge(key): count for key, count in found.items()}, by_edge, seed)
        folds += any(len(each.gone) for each in ran)
    assert folds > len(seeds) / 2


@pytest.mark.parametrize("seeds", [range(3), pytest.param(range(3, 600), marks=pytest.mark.slow)])
def test_it_equals_the_sparse_tables(seeds):
    folds = 0
    for seed in seeds:
        rng = random.Random(seed)
        host, name, sizes, options = asked(rng, rng.randint(6, 16), rng.choice([30, 60, 120]))
        for function in (pc.count, pc.count_by_size, rng.choice([pc.count_by_vertex, pc.count_by_edge])):
            (expected,) = answers(
                function, host, named(name, sizes), routes=["tables family whole"], **options
            ).values()
            with always_folding() as ran:
                assert_close(function(host, named(name, sizes), method="tables", **options), expected, seed)
            folds += bool(ran)
    assert folds > len(seeds)


def test_windows_are_folded_too():
    host = grown(random.Random(1), 4, 45, False)
    with always_folding("tables dense layers-1") as ran:
        found = [pc.count(host, f"{name}:3", method="tables") for name in ("matching", "independent-set")]
    assert ran
    assert found == [pc.count(host, f"{name}:3", method="search") for name in ("matching", "independent-set")]


@pytest.mark.parametrize("function", [pc.count, pc.count_by_edge])
def test_the_sparse_tables_take_over_from_a_core(function):
    host = grown(random.Random(2), 8, 40, False)
    (expected,) = answers(function, host, "matching", routes=["tables family whole"]).values()
    with (
        always_folding(),
        patch.object(folded.FoldedPackings, "wire", side_effect=_native.Tangled),
        patch.object(solved, "scored", wraps=solved.scored) as unfolding,
    ):
        assert function(host, "matching", method="tables") == expected
    assert unfolding.called
