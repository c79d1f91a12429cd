"""Hosts too large for the oracle, where a hunt does the finding. Tables, which the oracle holds, say what is there."""

import random
from contextlib import suppress

import networkx as nx
import pytest

import planarcount as pc
from planarcount._finding.events import Bound, Means
from planarcount._finding.hunt import Hunt
from planarcount._goals import SAMPLE
from planarcount._job import InlineRun
from planarcount._native import Control
from planarcount._question.question import Question

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")


def random_question(seed):
    """A thinned strip of a lattice with a few leaves, a pattern with no size, and options."""
    rng = random.Random(seed)
    lattice = pc.Graph(f"{rng.choice(['grid', 'triangular', 'triangular', 'honeycomb'])}:4x{rng.randint(5, 8)}")
    n, kept = len(lattice.vertices), rng.choice([0.75, 0.9, 1])
    edges = [edge for edge in lattice.edges if rng.random() < kept]
    edges += [(rng.randrange(n), n + leaf) for leaf in range(rng.choice([0, 0, 3]))]
    directed = rng.random() < 0.25
    if directed:
        edges = [arc for u, v in edges for arc in rng.choice([[(u, v)], [(v, u)], [(u, v), (v, u)]])]
    host = (nx.DiGraph if directed else nx.Graph)(rng.sample(edges, len(edges)))
    kind = rng.choice(["path", "path", "cycle", "cycle", "matching", "triangles", "independent-set"])
    options, (first, second) = {"directed": directed, "induced": rng.random() < 0.25}, rng.sample(list(host), 2)
    if rng.random() < 0.4:
        options |= {"between": (first, second)} if kind == "path" and rng.random() < 0.6 else {"pin": {0: first}}
    if rng.random() < 0.2:
        options["monitors"] = [pc.Monitor(rng.sample(list(host), 6), *rng.choice([(0, 0), (0, 2), (2, 4)]))]
    return host, kind, options


SEEDS = [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 6)) for seed in range(600)]


@pytest.mark.parametrize("seed", SEEDS)
def test_find_and_only_agree_with_the_counts_by_size(seed):
    host, kind, options = random_question(seed)
    counts = {size: n for size, n in pc.count_by_size(host, kind, method="tables", **options).items() if n}
    for only, pick in (("max", max), ("min", min)):
        found = pc.find(host, kind, only=only, **options)
        assert (None if found is None else found.weight) == pick(counts, default=None)
    assert pc.count(host, kind, only="max", **options) == counts.get(max(counts, default=0), 0)
    for size in range(max(max(counts, default=0) - 2, 3), max(counts, default=0) + 2):
        assert (pc.find(host, f"{kind}:{size}", **options) is not None) == (size in counts)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_fact_rules_out_a_union_or_a_pinned_chain_that_is_there(seed):
    """The pattern is a random part of the host, so it has a copy."""
    host, _, options = random_question(seed)
    rng, directed = random.Random(seed), options["directed"]
    pattern = host.edge_subgraph(rng.sample(list(host.edges), host.number_of_edges() * rng.randint(3, 10) // 10))
    if seed % 2:
        with suppress(StopIteration):
            cycle = next(cycle for cycle in nx.simple_cycles(host) if len(cycle) > 13)
            pattern = host.edge_subgraph(list(nx.utils.pairwise(cycle, cyclic=seed % 4 == 1)))
    pin = {v: v for v in rng.sample(list(pattern), rng.randint(0, 3))}
    (query,) = Question(host, pattern, {"directed": directed, "pin": pin}, SAMPLE).queries
    proofs = Hunt(query, Means(InlineRun(Control(), 1 << 30)))._proofs()
    assert all(query.family.sizes[0] in event.sizes for event in proofs if isinstance(event, Bound))
    if seed % 2:
        found = pc.find(host, pattern, directed=directed, pin=pin)
        assert all(host.has_edge(found[p], found[q]) for p, q in pattern.edges)
