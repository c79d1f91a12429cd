"""Finding, listing and sampling by self-reduction."""

from collections import Counter
from math import isqrt, log
from random import Random

import networkx as nx
import pytest
from subproblems import oriented, pattern, pattern_of, planar, seeds, subset

import planarcount as pc
from planarcount._methods.nederlof import method
from planarcount._methods.nederlof.algorithm import counting_job
from planarcount._methods.nederlof.pinning_order import _depth_first, most_active, pinning_order

import oracle

NEDERLOF = {"method": "nederlof", "workers": 1}


def identities(maps, shape, options):
    return Counter(oracle.copy_of(f, shape, **options) for f in maps)


@seeds(14, 250)
@pytest.mark.filterwarnings("ignore:the pattern is larger than the host")  # as some of the random ones are
def test_matches_lists_each_copy_once(seeds):
    """So numbers and copies are in bijection, which is also what makes a sample uniform."""
    found = 0
    for rng in map(Random, seeds):
        host, shape = planar(rng, rng.randint(4, 6)), pattern(rng, rng.randint(1, 4))
        options = {"induced": rng.random() < 0.4}
        if rng.random() < 0.3:
            host, shape, options["directed"] = oriented(rng, host), oriented(rng, shape), True
        for option, items in (("vertex_label", "nodes"), ("edge_label", "edges")):
            if rng.random() < 0.25 and getattr(host, items) and getattr(shape, items):
                options[option] = "label"
                for data in getattr(host, items).values():
                    data["label"] = rng.choice("aab")
                for i, data in enumerate(getattr(shape, items).values()):
                    data.update({"label": "a"} if i == 0 or rng.random() < 0.3 else {})
        if rng.random() < 0.25:
            options["pin"] = {0: rng.choice(sorted(host))}
        monitors = [(subset(rng, host, 3), rng.randrange(2), rng.randint(1, 2)) for _ in range(rng.randrange(3))]
        expected = identities(oracle.copies(host, shape, monitors=monitors, **options), shape, options)
        asked = {"monitors": [pc.Monitor(*m) for m in monitors], **options, **NEDERLOF}
        asked["thresholds"] = rng.choice(["paper", "paper", "small"])
        assert identities(pc.matches(host, shape, **asked), shape, options) == expected
        first = pc.find(host, shape, **asked)
        assert oracle.copy_of(first, shape, **options) in expected if expected else first is None
        found += bool(expected)
    assert found > len(seeds) / 3


@pytest.mark.parametrize("name", ["matching", "independent-set:0-2", "cycle", "path:2-3"])
def test_several_sizes(name):
    def listed(way):
        return sorted((len(copy), sorted(copy.values())) for copy in pc.matches("grid:2x3", name, method=way))

    assert listed("nederlof") == listed("search")


@pytest.mark.parametrize("embeddings", [False, True])
def test_samples_are_uniform(embeddings):
    """Sizes weigh by their copies, or by their embeddings: 1 + 3 * 2 + 1 * 8 in this path."""
    draws = 1500
    samples = pc.sample("path:4", "matching", draws, seed=1, embeddings=embeddings, **NEDERLOF)
    seen = Counter(tuple(copy.items()) if embeddings else frozenset(copy.values()) for copy in samples)
    assert len(seen) == (15 if embeddings else 5)
    each = draws / len(seen)
    assert sum((times - each) ** 2 / each for times in seen.values()) < 3 * len(seen)  # chi-squared; p < 0.005
    assert samples[:20] != pc.sample("path:4", "matching", 20, seed=2, embeddings=embeddings, **NEDERLOF)


def test_a_draw_takes_k_log_n_counts_and_keeps_the_symmetry(monkeypatch):
    asked = []
    monkeypatch.setattr(
        method, "counting_job", lambda query, **rest: asked.append(query) or counting_job(query, **rest)
    )
    monkeypatch.setattr("planarcount._planner.shrunk_if_worth_it", lambda *_: None)
    k, n = 4, 30
    (copy,) = pc.sample(nx.path_graph(n), f"independent-set:{k}", seed=3, **NEDERLOF)
    assert len(copy) == k and k < len(asked) <= 1 + k * (log(n, 2) + 1)
    assert all(len(query.family.union.parts) == 1 for query in asked)


def test_a_sampler_resumes_from_a_checkpoint(tmp_path):
    options = {"seed": 5, "checkpoint": tmp_path / "kept", **NEDERLOF}
    assert pc.sample("grid:3x3", "cycle:4", 3, **options) == pc.sample("grid:3x3", "cycle:4", 3, **options)


def test_few_pinned_vertices_are_active():
    comb = nx.path_graph(400)
    comb.add_edges_from((v, 400 + v) for v in range(400))
    teeth_first = nx.empty_graph(800)
    teeth_first.add_edges_from(sorted(comb.edges, key=max, reverse=True))
    for graph in (nx.cycle_graph(50), nx.empty_graph(9), nx.Graph()):
        shape = pattern_of(graph)
        assert most_active(shape, pinning_order(shape)) <= 2
    shape = pattern_of(teeth_first)
    order = pinning_order(shape)
    assert sorted(order) == list(range(800))
    assert most_active(shape, order) <= 3 * isqrt(800) < most_active(shape, _depth_first(shape))
