"""Dense tables with factors, forced edges and direction, and their way back for counts by vertex and edge."""

import random
from collections import Counter
from fractions import Fraction
from unittest.mock import patch

import networkx as nx
import pytest
from weighted_cases import Mixed, mixed_case, summed

import planarcount as pc
from planarcount._methods.tables import solved, weighing, work
from planarcount._methods.tables.dense import keeping, passes
from planarcount._runtime.machine import resident

from hosts import streets
from routes import answers

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

FUNCTIONS = [pc.count, pc.count_by_size, pc.count_by_vertex, pc.count_by_edge, pc.count_by_edge]
FACTORS = [range(1, 5), range(3), [0.5, 1.25, 3], [1, 10**25, 7], [0.1234567890123456, 1.987654321098765]]


def densely(function, *arguments, cover="whole", **options):
    """The answer of a run that may not fall back on sparse tables."""
    with patch.object(solved, "Solved", None), patch.object(work, "Solved", None):
        (answer,) = answers(function, *arguments, routes=[f"tables dense {cover}"], **options).values()
    return answer


def sparsely(function, *arguments, **options):
    (answer,) = answers(function, *arguments, routes=["tables family whole"], **options).values()
    return answer


def agree(answer, expected, key=lambda given: given):
    """Whole numbers must be equal, and others so to 13 digits."""
    if isinstance(answer, dict):
        answer, expected = ({k: n for k, n in table.items() if n} for table in (answer, expected))
        return len(answer) == len(expected) and all(agree(n, expected[key(k)]) for k, n in answer.items())
    if isinstance(answer, int):
        return answer == expected
    return abs(Fraction(answer) - Fraction(expected)) * 10**13 <= abs(Fraction(expected))


def blocks(quick, all_told, each):
    return [pytest.param(range(n, n + each), marks=[pytest.mark.slow] * (n >= quick)) for n in range(0, all_told, each)]


def with_factors(host, rng, factors=None):
    for items in (host.nodes(data=True), host.edges(data=True)):
        pool = factors or rng.choice(FACTORS)
        for *_, data in items:
            data["f"] = rng.choice(pool)
    return host


def grid(rows, columns):
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, columns))


@pytest.mark.parametrize("seeds", blocks(40, 3000, 40))
def test_they_equal_the_oracle(seeds, monkeypatch):
    monkeypatch.setattr(weighing, "_MOST_EXACT_BITS", 0)
    served = Counter()
    for seed in seeds:
        mixed = mixed_case(seed)
        mixed = Mixed(mixed.case, {name: each for name, each in mixed.added.items() if "weight" not in name})
        asked = {"routes": [f"tables dense {'whole' if seed % 4 else 'layers-1'}"], **mixed.options}
        for answer in answers(pc.count, *mixed.arguments, **asked).values():
            assert agree(answer, sum(each.product for each in mixed.found)), seed
            served.update(["any", *mixed.added])
        for answer in answers(pc.count_by_edge, *mixed.arguments, **asked).values():
            assert agree(answer, summed(mixed.found, lambda each: each.edges), mixed.edge), seed
        for answer in answers(pc.count_by_vertex, *mixed.arguments, **asked).values():
            assert agree(answer, summed(mixed.found, lambda each: each.f.values())), seed
    assert served["any"] >= 6


def random_question(rng):
    host = nx.convert_node_labels_to_integers(streets(rng.randint(3, 5), 4, rng.randrange(1000), diagonals=0.2))
    if rng.random() < 0.3:
        host.add_edge(*rng.sample(list(host), 2))
    kind = rng.choice(["path", "path", "cycle", "cycle", "matching", "independent-set", "triangles"])
    chain, full = kind in ("path", "cycle"), len(host) // {"matching": 2, "triangles": 3}.get(kind, 1)
    options = {"induced": chain and rng.random() < 0.15, "directed": kind != "independent-set" and rng.random() < 0.4}
    if options["directed"]:
        host, missing = host.to_directed(), rng.choice([0, 0.2, 0.4])
        host.remove_edges_from([arc for arc in list(host.edges) if rng.random() < missing])
    if kind == "path" and rng.random() < 0.6:
        options["between"] = rng.sample(list(host), 2)
    elif kind == "cycle" and rng.random() < 0.3:
        options["pin"] = {0: rng.choice(list(host))}
    for name in ("vertex_factor", "edge_factor"):
        if rng.random() < 0.4:
            options[name] = rng.choice(["f", "f", 2, 0.5, 1.1])
    if kind != "independent-set" and rng.random() < 0.3:
        options["with_edges"] = rng.sample(list(host.edges), rng.randint(1, 2))
    sizes = rng.choice(["", "", "", f":{full}", f":{rng.randint(3, full)}", f":3-{full - 1}"])
    options["embeddings"] = rng.random() < 0.1
    return with_factors(host, rng), kind + sizes, options


@pytest.mark.parametrize("seeds", blocks(60, 3000, 30))
def test_they_equal_the_sparse_tables(seeds, monkeypatch):
    """With room for all the tables, for a level of checkpoints, and for none."""
    for seed in seeds:
        rng = random.Random(seed)
        host, pattern, options = random_question(rng)
        function, share = rng.choice(FUNCTIONS), rng.choice([1, 0.5, 0])
        monkeypatch.setattr(keeping, "room_for", lambda demand, _, share=share: share * demand.needed)
        # By size, the denominators of long decimals spread a table's values beyond the range of its doubles.
        factors = [factor for *_, factor in (*host.nodes(data="f"), *host.edges(data="f"))]
        if function is pc.count_by_size and any(factor in FACTORS[-1] for factor in factors):
            (found,) = answers(function, host, pattern, routes=["tables dense whole"], **options).values()
        else:
            found = densely(function, host, pattern, **options)
        assert agree(found, sparsely(function, host, pattern, **options)), seed


@pytest.mark.parametrize("pattern", ["independent-set", "matching", "cycle"])
@pytest.mark.parametrize("factors", [None, range(1, 10), FACTORS[-1]])
def test_joins_of_long_counts(pattern, factors):
    host = nx.disjoint_union_all([streets(4, 10, seed, 0.05, 0.1) for seed in range(4)])
    host.add_edges_from((40 * i + j, (40 * i + 79 - j) % 160) for i in range(4) for j in range(2))
    options = {"vertex_factor": "f"} if factors else {}
    host = with_factors(host, random.Random(1), factors)
    assert agree(
        densely(pc.count_by_vertex, host, pattern, **options), sparsely(pc.count_by_vertex, host, pattern, **options)
    )


@pytest.mark.parametrize(
    ("pattern", "side", "factor"),
    [("matching", 15, 1), ("matching", 15, 0.3), pytest.param("cycle", 12, 2, marks=pytest.mark.slow)],
)
def test_tables_of_many_pages_are_shared_by_threads(pattern, side, factor, monkeypatch):
    monkeypatch.setattr(keeping, "_AMPLE_BYTES", 0)
    host, edge = grid(side, side), (7 * side + 3, 7 * side + 4)
    counts = densely(pc.count_by_edge, host, pattern, edge_factor=factor, workers=3)
    assert agree(counts[edge], densely(pc.count, host, pattern, edge_factor=factor, with_edges=[edge], workers=1))
    turned = {v: v % side * side + v // side for v in host}
    assert all(agree(number, counts[turned[u], turned[v]]) for (u, v), number in counts.items())


def test_windows_of_a_disconnected_pattern():
    host = with_factors(grid(3, 12), random.Random(2), range(1, 4))
    expected = pc.count_by_edge(host, "matching:2", edge_factor="f", method="search")
    assert densely(pc.count_by_edge, host, "matching:2", cover="layers-1", edge_factor="f") == expected


def test_factors_beyond_the_range_of_doubles_go_to_the_sparse_tables():
    host = with_factors(grid(4, 3), random.Random(3), [1e-150, 1e150, 0.3])
    (answer,) = answers(pc.count, host, "matching", routes=["tables dense whole"], edge_factor="f").values()
    assert agree(answer, pc.count(host, "matching", edge_factor="f", method="search"))


@pytest.mark.parametrize("factor", [3, 0.25, 1.1])
def test_one_factor_for_all_needs_no_series(factor, monkeypatch):
    by_size = pc.count_by_size("grid:6x6", "matching")
    series, found = passes._Passes.series, []
    monkeypatch.setattr(passes._Passes, "series", lambda *given: found.append(series(*given)) or found[-1])
    expected = sum(copies * Fraction(str(factor)) ** size for size, copies in by_size.items())
    assert agree(densely(pc.count, "grid:6x6", "matching", edge_factor=factor), expected)
    assert [list(each) for each in found] == [[0]]


def test_states_that_are_too_long_to_share_a_page():
    host = with_factors(grid(5, 12), random.Random(4), [10**40, 10**41 + 1])
    for function, pattern in ((pc.count_by_size, "matching"), (pc.count_by_edge, "matching:10-30")):
        assert densely(function, host, pattern, edge_factor="f") == sparsely(function, host, pattern, edge_factor="f")


def test_a_total_without_its_sizes_passes_through_a_checkpoint(tmp_path):
    options = {"edge_factor": 1.3, "vertex_factor": 0.7, "checkpoint": tmp_path / "run"}
    expected = sparsely(pc.count, "grid:5x5", "cycle", edge_factor=1.3, vertex_factor=0.7)
    assert agree(densely(pc.count, "grid:5x5", "cycle", **options), expected)
    assert agree(sparsely(pc.count, "grid:5x5", "cycle", **options), expected)


@pytest.mark.slow
def test_the_way_back_keeps_to_the_memory_limit():
    """The tables add up to some gigabytes."""
    limit = resident() + (150 << 20)
    counts = densely(pc.count_by_edge, "grid:19x19", "matching", memory_limit=limit)
    assert counts[0, 1] == pc.count("grid:19x19", "matching", with_edges=[(0, 1)])
