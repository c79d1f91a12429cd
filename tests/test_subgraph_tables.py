"""Tables for trees, connected graphs and open unions. A refusal passes in test_families; here they must answer."""

import pickle
import random
from collections import Counter
from contextlib import contextmanager
from fractions import Fraction
from unittest.mock import patch

import networkx as nx
import pytest
from family_cases import family_case
from test_properties import agrees
from weighted_cases import summed

import planarcount as pc
from planarcount import _native
from planarcount._arrays import ints
from planarcount._methods.tables import decompose
from planarcount._methods.tables.work import Work

from routes import answers

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

LISTED, GROWN, DENSE = "tables family whole", "tables separations whole", "tables dense whole"
CALL = Work.__call__
CHI_SQUARED_LIMIT = 45  # with 14 degrees of freedom, passed by chance once in 25,000 times


def blocks(size, quick, slow):
    return [
        pytest.param(range(first, first + size), marks=[pytest.mark.slow] * (first >= quick), id=str(first))
        for first in range(0, slow, size)
    ]


@contextmanager
def any_order(seed):
    """A good order has few joins, and few edges from a vertex to later ones. A random one has many."""

    def candidates(graph, *_):
        return [ints(random.Random(seed).sample(range(graph.n), graph.n))]

    with patch.object(decompose, "Candidates", candidates):
        yield


def listed(*arguments, **options):
    return list(pc.matches(*arguments, **options))


@pytest.mark.parametrize("seeds", blocks(30, 30, 3000))
def test_mixed_questions_in_any_order(seeds):
    served = 0
    for seed in seeds:
        case = family_case(10**6 + seed)
        found, asked = case.found, {"routes": [(LISTED, GROWN)[seed // 2 % 2]], **case.options}
        with any_order(seed):
            for answer in answers(pc.count, *case.arguments, **asked).values():
                assert agrees(answer, sum(each.product for each in found)), seed
                served += 1
            for answer in answers(pc.count_by_edge, *case.arguments, **asked).values():
                by_edge = {case.edge(edge): number for edge, number in answer.items()}
                assert agrees(by_edge, summed(found, lambda each: each.edges)), seed
            for copies in answers(listed, *case.arguments, **asked).values() if seed % 5 < 2 else ():
                assert Counter(map(case.known, copies)) == Counter(found), seed
    assert served >= 0.8 * len(seeds)


PATCHES = [
    nx.grid_2d_graph(3, 4),
    nx.grid_2d_graph(2, 3),
    nx.grid_2d_graph(3, 4, periodic=(False, True)),
    nx.triangular_lattice_graph(2, 4),
    nx.hexagonal_lattice_graph(2, 2),
    nx.wheel_graph(7),
    nx.octahedral_graph(),
]


def patchy_host(rng):
    """Parts of lattices, some edges short, that lie apart, share a vertex or hang by a bridge. Some have a crossing."""
    host = nx.Graph()
    for _ in range(rng.choice([1, 1, 2])):
        part = nx.convert_node_labels_to_integers(rng.choice(PATCHES))
        first = max(len(host) - rng.randint(0, 1), 0)
        bridge = [(rng.randrange(len(host)), len(host))] * rng.randint(0, 1) if host else []
        host.add_nodes_from(range(first, first + len(part)))
        host.add_edges_from([*bridge, *((first + u, first + v) for u, v in part.edges if rng.random() < 0.93)])
    host.add_edges_from([rng.sample(list(host), 2)] * (rng.random() < 0.3))
    names = rng.sample(list(host), len(host))
    return nx.compose(nx.empty_graph(len(host)), nx.relabel_nodes(host, dict(enumerate(names))))


def exactly(answer):
    if isinstance(answer, dict):
        return {key: Fraction(each) for key, each in answer.items() if each}
    return Fraction(answer)


WITH_DENSE_FORMS = [
    *("tree", "connected", "tree:5-7", "connected:6", "any*tree", "any*connected", "2*tree", "3*connected"),
    *("any*cycle", "matching+any*cycle", "star:3+any*cycle", "any*cycle:4+matching", "any*cycle:3-6", "any*path:1-3"),
]


@pytest.mark.parametrize("seeds", blocks(56, 56, 1400))
def test_dense_and_sparse_tables_agree(seeds):
    served = 0
    for seed in seeds:
        rng = random.Random(seed)
        host, pattern = patchy_host(rng), WITH_DENSE_FORMS[seed % len(WITH_DENSE_FORMS)]
        function = rng.choice([pc.count, pc.count, pc.count_by_size, pc.count_by_vertex, pc.count_by_edge])
        options = {"induced": rng.random() < 0.3, "spanning": rng.random() < 0.3}
        options["without_edges"] = rng.sample(list(host.edges), rng.choice([0, 0, 2]))
        for *_, data in [*host.nodes(data=True), *host.edges(data=True)]:
            data.update(whole=rng.choice([1, 2, 3, 1000, 10**12, 0]), fraction=rng.choice([0.5, 0.9, 1e-7, 1234.5]))
        for factor in ("vertex_factor", "edge_factor"):
            options[factor] = rng.choice([None, None, None, None, "whole", "fraction", 0.7])
        found = answers(function, host, pattern, routes=[GROWN if seed % 3 else LISTED, DENSE], **options)
        if len(found) == 2:
            sparse, dense = found.values()
            assert agrees(dense, exactly(sparse)), seed
            served += 1
    assert served >= 0.5 * len(seeds)


@pytest.mark.parametrize("pattern", ["any*cycle:4-8", "any*tree:2-5", "2*connected:3-4", "any*path:3-6+any*cycle:3-5"])
@pytest.mark.parametrize("options", [{}, {"induced": True}, {"spanning": True}])
def test_grown_components_agree_with_listed_ones(pattern, options):
    host = patchy_host(random.Random(pattern))
    found = answers(pc.count_by_size, host, pattern, routes=[LISTED, GROWN], **options)
    assert found[LISTED] == found[GROWN]


@pytest.mark.parametrize("seeds", blocks(24, 24, 1200))
def test_the_order_changes_no_count(seeds):
    """These hosts are too large for the oracle, and their joins meet several blocks at once."""
    patterns = [
        *("tree", "connected", "tree:6", "any*tree", "2*tree:3-5", "3*connected", "any*connected:2-6"),
        *("any*cycle", "any*path:3-7", "any*cycle+any*tree", "any*cycle+any*path", "star:3+any*path"),
    ]
    for seed in seeds:
        rng = random.Random(seed)
        host, pattern = (
            rng.choice([each for each in PATCHES if len(each) <= 12 and len(each.edges) < 20]),
            patterns[seed % len(patterns)],
        )
        asked = {"routes": [GROWN], "induced": rng.random() < 0.5, "spanning": rng.random() < 0.2}
        expected = answers(pc.count_by_size, host, pattern, **asked)
        with any_order(seed):
            assert answers(pc.count_by_size, host, pattern, **asked) == expected != {}, seed


@pytest.mark.parametrize(("pattern", "induced"), [("tree:4", False), ("connected:4", False), ("tree:5", True)])
def test_a_boundary_too_wide_for_short_keys(pattern, induced):
    host = nx.triangular_lattice_graph(5, 12)
    expected = pc.count(host, pattern, induced=induced, method="search")
    with any_order(1), patch.object(_native, "run_components", wraps=_native.run_components) as run:
        assert answers(pc.count, host, pattern, routes=[GROWN], induced=induced) == {GROWN: expected}
    assert run.call_args.args[1].schedule.positions > 15


@pytest.mark.parametrize("pattern", ["tree:5", "any*cycle+matching", "any*cycle:4-6"])
def test_checkpoints_and_other_processes(pattern, tmp_path):
    expected = pc.count("grid:4x5", pattern, method="tables")
    asked = {"method": "tables", "checkpoint": tmp_path / "run.sqlite"}
    with patch.object(Work, "__call__", lambda work, *given: CALL(pickle.loads(pickle.dumps(work)), *given)):
        assert pc.count("grid:4x5", pattern, **asked) == expected
    with patch.object(Work, "__call__", None):
        assert pc.count("grid:4x5", pattern, **asked) == expected


@pytest.mark.parametrize(
    ("host", "pattern", "options", "expected"),
    [
        ("grid:7x7", "connected", {"spanning": True}, 9852929684161379901975),  # OEIS A359992
        ("grid:7x7", "any*tree", {"spanning": True}, 1315927389374152034113856),  # A080691
        ("grid:7x7", "tree", {"induced": True}, 48136454388),  # A360202
        ("grid:12x12", "any*cycle", {"spanning": True}, 8217125138015950451626),  # A222202
    ],
)
def test_published_values(host, pattern, options, expected):
    assert answers(pc.count, host, pattern, routes=[GROWN, DENSE], **options) == {GROWN: expected, DENSE: expected}


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("pattern", ["tree:4", "connected:2-4"])
def test_windows(pattern, induced):
    routes = [GROWN, "tables family layers-1", "tables family boxes", "tables dense layers-1"]
    found = answers(pc.count, "grid:4x7", pattern, routes=routes, induced=induced)
    assert found == dict.fromkeys(routes, found[GROWN])


def test_a_window_holds_no_spanning_copy():
    routes = ["tables family layers-1", "tables family boxes"]
    assert answers(pc.count, "grid:3x3", "tree", routes=routes, spanning=True) == dict.fromkeys(routes, 192)


@pytest.mark.parametrize("factor", ["0.9", "-0.25"])
def test_fractions_on_edges_whose_number_is_open(factor):
    """A connected spanning subgraph of a cycle lacks one edge at the most."""
    f = Fraction(factor)
    answer = pc.count("cycle:40", "connected", spanning=True, edge_factor=float(factor), method="tables")
    assert agrees(answer, f**40 + 40 * f**39)


def test_trees_are_drawn_uniformly():
    draws, trees = 1500, 15
    copies = pc.sample("grid:2x3", "tree", draws, spanning=True, method="tables", seed=1)
    drawn = Counter(frozenset(map(frozenset, copy.edges)) for copy in copies)
    assert len(drawn) == trees
    assert sum((times - draws / trees) ** 2 / (draws / trees) for times in drawn.values()) < CHI_SQUARED_LIMIT
