"""Runs of degree 2 as edges, with weights, factors, forced edges, direction, and lengths for sizes."""

import random
from collections import Counter
from contextlib import contextmanager
from unittest.mock import patch

import networkx as nx
import pytest

import planarcount as pc
from planarcount import _planner
from planarcount._shrink import entry, folding, rules

import oracle

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")


@contextmanager
def always_folding():
    """Gives the queries that were folded."""
    folded, build = [], folding.Folded.__init__

    def noting(self, *given):
        build(self, *given)
        folded.append(self.query)

    def shrunk(query, _):
        return entry._folded(query) if entry._worth_trying(query, 1e9) else None

    with patch.object(_planner, "shrunk_if_worth_it", shrunk), patch.object(folding.Folded, "__init__", noting):
        yield folded


def subdivided(rng, directed):
    """A small multigraph with loops, whose edges are paths. Most are one-way all along, or not at all."""
    host, n = nx.DiGraph() if directed else nx.Graph(), rng.randint(2, 4)
    host.add_nodes_from(range(n))
    for _ in range(rng.randint(3, 6)):
        u, v = rng.randrange(n), rng.randrange(n)
        run = [u, *range(len(host), len(host) + rng.randint(2 * (u == v), 3)), v]
        nx.add_path(host, run)
        nx.add_path(host, run[::-1][: rng.choice([0, 2, None, None])])
    for *_, data in [*host.nodes(data=True), *host.edges(data=True)]:
        data.update(w=rng.randint(-2, 5), f=rng.choice([1, 2, 3, -1, 10**20]))
    return host


def copies(host, name, sizes, options):
    """Each with its size, vertices and edges."""
    directed, found = options["directed"], []
    for k in sizes:
        pattern = getattr(nx, f"{name}_graph")(k, nx.DiGraph if directed else nx.Graph)
        pin = dict(zip((0, k - 1), options["between"], strict=True)) if name == "path" else options.get("pin")
        for f in oracle.copies(host, pattern, pin=pin, directed=directed, induced=options["induced"]):
            found.append((k, frozenset(f.values()), frozenset(oracle.edges_of(f, pattern, directed))))
    return found


@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 2000), marks=pytest.mark.slow)])
def test_folded_answers_equal_the_oracle(seeds):
    seen = Counter()
    for seed in seeds:
        rng = random.Random(seed)
        directed, name = rng.random() < 0.4, rng.choice(["path", "cycle"])
        host, edge = subdivided(rng, directed), tuple if directed else frozenset
        options = {"directed": directed, "induced": rng.random() < 0.2, "method": rng.choice(["search", "tables"])}
        if name == "path":
            options["between"] = rng.sample(list(host), 2)
        elif rng.random() < 0.3:
            options["pin"] = {0: rng.choice(list(host))}
        low, high = (2 + (name == "cycle"), len(host)) if rng.random() < 0.5 else (rng.randint(3, 5), rng.randint(5, 8))
        found, pattern = copies(host, name, range(low, high + 1), options), f"{name}:{low}-{max(low, high)}"
        options |= {
            key: key[-6]
            for key in ("vertex_factor", "edge_factor", "vertex_weight", "edge_weight")
            if rng.random() < 0.3
        }
        parts = oracle.host_edges(host, directed)
        if found and rng.random() < 0.3:
            forced = rng.sample(sorted(map(tuple, rng.choice(found)[2])), 1) + rng.sample(list(host.edges), 1)
            options["with_edges"] = forced
            found = [each for each in found if each[2] >= set(map(edge, forced))]
        weights = {each: oracle.weight(host, *each[1:], parts, **options) for each in found}
        if found and options.keys() & {"vertex_weight", "edge_weight"}:
            options["weight_range"] = None, rng.choice(list(weights.values()))
            found = [each for each in found if weights[each] <= options["weight_range"][1]]

        def summed(keys, found=found, host=host, parts=parts, options=options):
            sums = Counter()
            for each in found:
                sums.update(dict.fromkeys(keys(each), oracle.product(host, *each[1:], parts, **options)))
            return {key: number for key, number in sums.items() if number}

        def asked(function, key=lambda key: key, host=host, pattern=pattern, options=options):
            return {key(each): number for each, number in function(host, pattern, **options).items() if number}

        with always_folding() as folded:
            assert pc.count(host, pattern, **options) == summed(lambda _: [0]).get(0, 0), seed
            assert asked(pc.count_by_size) == summed(lambda each: each[:1]), seed
            assert asked(pc.count_by_vertex) == summed(lambda each: each[1]), seed
            assert asked(pc.count_by_edge, edge) == summed(lambda each: each[2]), seed
            if "weight_range" in options:
                assert asked(pc.count_by_weight) == summed(lambda each, weights=weights: [weights[each]]), seed
            if not options.keys() & {"vertex_factor", "edge_factor"}:
                drawn = pc.sample(host, pattern, 4, seed=seed, **options) if found else []
                assert {frozenset(map(edge, copy.edges)) for copy in drawn} <= {each[2] for each in found}, seed
        if folded and found:
            seen.update(key for key, value in options.items() if value)
    assert all(seen[key] for key in ("directed", "with_edges", "weight_range", "vertex_factor", "between")), seen


def long_streets(side):
    host, rng = nx.Graph(), random.Random(1)
    for u, v in nx.grid_2d_graph(side, side).edges:
        nx.add_path(host, [u, *((u, v, i) for i in range(rng.randint(0, 5))), v])
    return nx.convert_node_labels_to_integers(host)


def test_long_cycles_take_lengths_and_short_ones_do_not():
    host = long_streets(9)
    corners = sum(degree > 2 for _, degree in host.degree)
    assert pc.plan(host, "cycle:120", method="tables").methods["tables"]["vertices_left"] <= corners + 4
    assert "vertices_left" not in pc.plan(host, "cycle:12", method="search").methods["search"]
    assert (
        pc.count(long_streets(5), "cycle:60")
        == sum(len(cycle) == 60 for cycle in nx.simple_cycles(long_streets(5)))
        > 0
    )


def test_search_keeps_its_halves_and_knows_that_a_longer_cycle_is_no_easier():
    host = long_streets(14)
    plans = [pc.plan(host, f"cycle:{size}", method="search") for size in (90, 400)]
    assert plans[0].methods["search"]["kernel"] == "joined halves"
    assert plans[1].seconds >= plans[0].seconds


def test_a_checkpoint_keeps_its_lengths(tmp_path, monkeypatch):
    host, options = long_streets(4), {"method": "tables", "checkpoint": tmp_path / "run"}
    expected = Counter(map(len, nx.simple_cycles(host)))
    with always_folding() as folded:
        assert +Counter(pc.count_by_size(host, "cycle", **options)) == expected
    assert folded
    monkeypatch.setattr(rules, "kept_for", None)
    assert +Counter(pc.count_by_size(host, "cycle", **options)) == expected
