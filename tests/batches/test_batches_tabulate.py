"""`tabulate` against single calls, and its orbits against the oracle."""

import io
from collections import Counter
from contextlib import nullcontext
from decimal import Decimal
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest
from quick_route import switched

import planarcount as pc
from planarcount._api import table_cells

import oracle
from cases import random_case

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

BLOCKS = [pytest.param(block, marks=[pytest.mark.slow] * (block >= 1)) for block in range(40)]
HOSTS = ["triangular:3x3", [], nx.wheel_graph("abcde"), "path:513", [(3, 1), (1, 2), (2, 3)], pc.Graph("cycle:4")]
PATTERNS = ["cycle:3-4", "matching:2", nx.star_graph(2)]


@pytest.mark.parametrize("options", [{}, {"induced": True, "embeddings": True}, {"directed": True}, {"edge_factor": 2}])
def test_cells_equal_single_calls(options):
    table = pc.tabulate(iter(HOSTS), iter(PATTERNS), **options)
    assert table.dtype == np.int64
    assert table.tolist() == [[pc.count(host, pattern, **options) for pattern in PATTERNS] for host in HOSTS]
    hosts = [host for host in HOSTS if host != "path:513" or not options]
    for by, function in ("vertex", pc.count_by_vertex), ("edge", pc.count_by_edge):
        for host, array in zip(hosts, pc.tabulate(hosts, PATTERNS, by, **options), strict=True):
            assert array.dtype == np.int64
            assert array.T.tolist() == [list(function(host, pattern, **options).values()) for pattern in PATTERNS]


def test_a_file_of_hosts():
    text = "C~\nCr\nBw\n@\n" * 1100
    assert pc.tabulate(io.StringIO(text), ["cycle:3", "path:2"]).tolist() == [[4, 6], [0, 4], [1, 3], [0, 0]] * 1100
    assert [array.shape for array in pc.tabulate(io.StringIO(text), ["path:2"], "edge")[-2:]] == [(3, 1), (0, 1)]
    assert pc.tabulate([], ["path:2"]).shape == (0, 1)


def test_large_counts_are_python_ints_and_fractions_decimals():
    small, large = pc.tabulate(["path:3", "path:200"], ["matching"], "vertex")
    assert (small.dtype, large.dtype) == (np.int64, object)
    assert pc.tabulate(["path:3", "path:200"], ["matching"]).tolist() == [[3], [pc.count("path:200", "matching")]]
    assert pc.tabulate(["path:3"], ["matching"], edge_factor=0.25).tolist() == [[Decimal("1.5")]]
    (array,) = pc.tabulate(["path:3"], ["path:3"], "vertex", True, edge_factor=0.5)
    assert array.tolist() == [[Decimal("0.25"), 0], [0, Decimal("0.25")], [Decimal("0.25"), 0]]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("by", "directed"), [("vertex", False), ("edge", False), ("edge", True)])
def test_the_orbits_of_a_range_that_outgrows_the_host_draw_no_warning(by, directed):
    quick, planned = (
        pc.tabulate(["path:3"], ["path:2-5"], by, True, directed=directed, method=method)[0].tolist()
        for method in ("auto", "search")
    )
    assert quick == planned and quick[0][0] == 1


def by_orbit(case, member, by):
    """The oracle's columns for one member."""
    meaning, directed = case.meaning_for(member), case.options["directed"]
    plain = meaning | {"pin": {p: p for p in meaning["pin"]}, "monitors": [], "induced": False}
    identity = oracle.copy_of({p: p for p in member}, member, **plain)
    automorphisms = [
        f for f in oracle.embeddings(member, member, **plain) if oracle.copy_of(f, member, **plain) == identity
    ]
    key = tuple if directed or by == "vertex" else frozenset

    def items(graph):
        if by == "vertex":
            return [(v,) for v in graph]
        two_way = graph if graph.is_directed() or not directed else graph.to_directed()
        return list(map(key, pc.Graph(two_way, directed=directed).edges))

    orbits = dict.fromkeys(frozenset(key(f[p] for p in item) for f in automorphisms) for item in items(member))
    tallies = [Counter(key(f[p] for p in item) for f in case.maps(member) for item in orbit) for orbit in orbits]
    return [[tally[item] for item in items(case.host)] for tally in tallies]


@pytest.mark.parametrize("block", BLOCKS)
def test_orbits_equal_the_oracle(block):
    for seed in range(12 * block, 12 * (block + 1)):
        case, by = random_case(seed), ("vertex", "edge")[seed % 2]
        members = list(filter(case.has_pinned_vertices, case.members.values()))
        if not members or (isinstance(case.pattern, str) and ":" not in case.pattern):
            continue
        expected = [column for member in members for column in by_orbit(case, member, by)]
        by_pins = patch.object(table_cells, "_COPIES_A_COUNT", 0) if seed % 3 == 0 else nullcontext()
        for quick in True, False:
            with switched(quick), by_pins:
                (array,) = pc.tabulate([case.host], [case.pattern], by, True, **case.options)
            assert array.T.tolist() == expected, (seed, quick)


def test_orbits_of_only_the_largest():
    for quick in True, False:
        with switched(quick):
            (array,) = pc.tabulate(["star:2"], ["path:2-4"], "vertex", True, only="max")
        assert array.tolist() == [[0, 0, 1, 0, 0], [0, 1, 0, 0, 0], [0, 1, 0, 0, 0]]


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((["path:3"], ["path:2"], "face"), {}, "by is"),
        ((["path:3"], ["path:2"], "host", True), {}, "by='vertex'"),
        ((["path:3"], ["path"], "edge", True), {}, "no orbits"),
        ((["path:3"], "path:2"), {}, r"\[pattern\]"),
        ((["path:3"], []), {}, "empty"),
        ((nx.path_graph(3), ["path:2"]), {}, r"\[host\]"),
        ((["path:3", 7], ["path:2"]), {}, r"hosts\[1\]"),
        ((["path:9", "path:3"], ["path:2"]), {"pin": {0: 5}}, r"hosts\[1\], patterns\[0\]"),
        (([], ["path:2"]), {"method": "guess"}, "no method"),
        (({"path:3": "path:4"}, ["path:2"]), {}, "values"),
        (([nx.DiGraph([(0, 1), (1, 0)])], ["path:2", nx.DiGraph([(0, 1)])], "edge"), {}, "directed=True"),
    ],
)
def test_refusals(arguments, options, cause):
    with pytest.raises(pc.InputError, match=cause):
        pc.tabulate(*arguments, **options)


def test_the_time_limit_is_for_the_whole_table():
    host = pc.Graph("grid:3x3")
    with pytest.raises(pc.LimitReached):
        pc.tabulate(iter(lambda: host, None), ["cycle"], time_limit=0.1)


def test_a_checkpoint_has_a_part_for_each_cell(tmp_path):
    for _ in range(2):
        table = pc.tabulate(["grid:3x3", "grid:2x4"], ["cycle:4", "path:2"], checkpoint=tmp_path / "kept")
        assert table.tolist() == [[4, 12], [3, 10]]
