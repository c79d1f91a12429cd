"""The whole method, from a user's question to its count."""

import json
import pickle
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise
from math import comb, inf, prod
from random import Random

import networkx as nx
import pytest
from subproblems import SMALL, oriented, pattern, planar, seeds, subset, thinned, triangulation

from planarcount import InputError, InputWarning
from planarcount._goals import BY_SIZE, BY_VERTEX, SAMPLE, TOTAL
from planarcount._job import Job
from planarcount._methods.base import Unsuited
from planarcount._methods.nederlof.algorithm import Algorithm
from planarcount._methods.nederlof.chain_sum import chain_sums, closed_chain_sum
from planarcount._methods.nederlof.face import NederlofMethod
from planarcount._methods.nederlof.setting import REDUCTIONS
from planarcount._methods.nederlof.thresholds import Thresholds, resolve
from planarcount._native import Control
from planarcount._planner import Planner
from planarcount._question.monitor import Monitor
from planarcount._question.question import Question
from planarcount._runtime.runner import Runner
from planarcount._runtime.settings import Settings

import oracle

PAPER, GADGETS = Thresholds.paper(), Thresholds(gadgets=True)


def query_of(host, shape, goal=TOTAL, regions=(), **options):
    (query,) = Question(host, shape, options, goal, regions).queries
    return query


def propose(query, thresholds=PAPER):
    return NederlofMethod({"thresholds": thresholds}).offer(query).propose(query, Runner(Settings()), inf)


def stages(query, thresholds):
    """Each job, and then the answer. Work is pickled and results pass through JSON, as under any executor."""
    recipe = json.loads(json.dumps(propose(query, thresholds).recipe))
    step = Planner({}).job(query.goal, query, recipe, Control())
    while isinstance(step, Job):
        yield step
        work = pickle.loads(pickle.dumps(step.work))
        step = step.combine([json.loads(json.dumps(work(task.args, Control()))) for task in step.tasks])
    yield step


def counted(query, thresholds=PAPER):
    return list(stages(query, thresholds))[-1]


def count(host, shape, thresholds=PAPER, **options):
    query = query_of(host, shape, **options)
    return sum(copies for (_, r), copies in counted(query, thresholds).tally.items() if query.regions.accepts(r))


def deep(rng, n):
    """A planar host with many layers, and at times several components."""
    graph = nx.convert_node_labels_to_integers(nx.triangular_lattice_graph(rng.randint(1, 2), n))
    return thinned(rng, graph.subgraph(rng.sample(sorted(graph), len(graph) - 1)), 0.9)


def test_chain_sums_equal_the_sum_over_all_chains():
    rng, places = Random(0), [0, 2, 3, 5, 6]
    weight = {(i, j): rng.randint(-9, 9) for i in places for j in places}
    chains = [chain for length in range(1, 6) for chain in combinations(places, length)]
    term = {chain: (-1) ** (len(chain) - 1) * prod(weight[step] for step in pairwise(chain)) for chain in chains}

    def step(i, j, value):
        return {key: weight[i, j] * x for key, x in value.items()}

    sums = chain_sums(places, step, lambda i: {"": i + 1})
    assert sums == {i: {"": sum(term[c] * (c[-1] + 1) for c in chains if c[0] == i)} for i in places}
    assert closed_chain_sum(places, step, {"": 1}) == {"": sum(term[c] * weight[c[-1], c[0]] for c in chains)}


@seeds(12, 300)
def test_layering(seeds):
    wrapped = 0
    for rng in map(Random, seeds):
        host, shape, induced = deep(rng, rng.randint(8, 12)), pattern(rng, rng.randint(1, 4)), rng.random() < 0.5
        regions = [subset(rng, host, 6) for _ in range(rng.randrange(3))]
        *jobs, answer = stages(query_of(host, shape, regions=regions, induced=induced), PAPER)
        expected = oracle.by_region(oracle.copies(host, shape, induced=induced), regions)
        assert {r: copies for (_, r), copies in answer.tally.items()} == expected
        assert {name for name, times in answer.reductions.items() if times} == {"layering", "base_case"}
        wrapped += len(jobs[1].tasks) > 1
    assert wrapped > len(seeds) / 3


def test_regions_that_fill_the_engines_counters():
    host, shape, regions = nx.wheel_graph(22), nx.Graph([(0, 1)]), [[v, v + 1] for v in range(21)]
    shape.add_node(2)
    tally = counted(query_of(host, shape, regions=regions)).tally
    assert {r: copies for (_, r), copies in tally.items()} == oracle.by_region(oracle.copies(host, shape), regions)


def test_equal_subproblems_are_solved_once():
    *jobs, answer = stages(query_of("path:101", "independent-set:4"), PAPER)
    keys = [task.key for job in jobs for task in job.tasks]
    assert len(jobs[1].tasks) < 5 * 4 and len(set(keys)) == len(keys)
    assert answer.tally == {(4, ()): comb(98, 4)}


@pytest.mark.parametrize(
    "seeds", [pytest.param([0, 1], id="quick"), pytest.param(range(40), id="long", marks=pytest.mark.slow)]
)
def test_small_thresholds_run_every_reduction(seeds):
    ran = Counter()
    for seed in seeds:
        rng = Random(seed)
        host, shape, induced = triangulation(rng, 8 + seed % 3), pattern(rng, 4), rng.random() < 0.4
        answer = counted(query_of(host, shape, induced=induced), SMALL)
        assert sum(answer.tally.values()) == oracle.count(host, shape, induced=induced)
        assert tuple(answer.reductions) == REDUCTIONS
        ran.update(answer.reductions)
    assert all(ran[name] for name in REDUCTIONS)


@seeds(40, 800)
def test_direction_labels_pins_and_monitors(seeds):
    found = 0
    for rng in map(Random, seeds):
        thresholds = rng.choice([PAPER, SMALL])
        host = deep(rng, 7) if rng.random() < 0.3 else planar(rng, rng.randint(4, 8))
        shape, options = pattern(rng, rng.randint(2, 4 if len(host) < 8 else 3)), {"induced": rng.random() < 0.3}
        if rng.random() < 0.5:
            host, shape, options["directed"] = oriented(rng, host), oriented(rng, shape), True
        for option, items in (("vertex_label", "nodes"), ("edge_label", "edges")):
            if rng.random() < 0.3 and getattr(host, items) and getattr(shape, items):
                options[option] = "label"
                for data in getattr(host, items).values():
                    data["label"] = rng.choice("aab")
                for i, data in enumerate(getattr(shape, items).values()):
                    data.update({"label": rng.choice("aab")} if i == 0 or rng.random() < 0.4 else {})
        if rng.random() < 0.3:
            options["pin"] = {0: rng.choice(sorted(host))}
        monitors = [(subset(rng, host, 4), rng.randrange(2), rng.randint(1, 3)) for _ in range(rng.randrange(2))]
        expected = oracle.count(host, shape, monitors=monitors, **options)
        assert count(host, shape, thresholds, monitors=[Monitor(*m) for m in monitors], **options) == expected
        found += expected > 0
    assert found > len(seeds) / 3


@seeds(20, 300)
@pytest.mark.filterwarnings("ignore:the pattern is larger than the host")  # as some of the random ones are
def test_gadgets(seeds):
    used = Counter()
    for rng in map(Random, seeds):
        host, shape, directed = planar(rng, rng.randint(3, 6)), pattern(rng, rng.randint(1, 4)), rng.random() < 0.5
        if directed:
            host, shape = oriented(rng, host), oriented(rng, shape)
        expected = oracle.count(host, shape, directed=directed)
        assert count(host, shape, GADGETS, directed=directed) == expected
        used[Algorithm.of(query_of(host, shape, directed=directed), GADGETS).gadget] += expected > 0
    assert len(+used) == 2 and None not in used


def test_gadgets_under_the_recursion():
    answer = counted(query_of("cycle:4", "path:2"), replace(SMALL, gadgets=True))
    assert sum(answer.tally.values()) == 4 and answer.reductions["main_reduce"]


@pytest.mark.parametrize("thresholds", [PAPER, GADGETS], ids=["direct", "gadgets"])
def test_directed_paths_and_cycles(thresholds):
    host = oriented(Random(3), triangulation(Random(3), 7))
    for name, build in (("path", nx.path_graph), ("cycle", nx.cycle_graph)):
        expected = oracle.count(host, build(4, nx.DiGraph), directed=True)
        assert count(host, f"{name}:4", thresholds, directed=True) == expected > 0


@pytest.mark.parametrize(
    ("thresholds", "n"),
    [(PAPER, 12), (GADGETS, 6), pytest.param(GADGETS, 12, marks=pytest.mark.slow)],
    ids=["direct", "gadgets", "gadgets-long"],
)
def test_every_size_of_a_family(thresholds, n):
    def by_size(host, name):
        tally = counted(query_of(host, name, BY_SIZE), thresholds).tally
        return {size: copies for (size, _), copies in tally.items() if copies}

    assert by_size(f"path:{n}", "matching:3") == {size: comb(n - size, size) for size in range(4)}
    assert by_size("path:9", "independent-set") == {size: comb(10 - size, size) for size in range(6)}
    assert by_size(f"path:{n}", "path:4") == {2: n - 1, 3: n - 2, 4: n - 3}


@pytest.mark.parametrize("thresholds", [PAPER, SMALL, GADGETS], ids=["paper", "small", "gadgets"])
def test_empty_and_oversized_inputs(thresholds):
    assert count("path:3", nx.Graph(), thresholds) == count(nx.Graph(), nx.Graph(), thresholds) == 1
    assert count(nx.Graph(), "path:2", thresholds) == 0
    with pytest.warns(InputWarning, match="larger than the host"):
        assert count("path:2", nx.empty_graph(3), thresholds) == 0


def test_a_grid_that_brute_force_cannot_do():
    assert count("grid:30x30", "cycle:6") == 2 * 29 * 28


def test_plan_shows_sigma():
    assert propose(query_of("grid:5x5", "independent-set:4")).details == {"sigma": 5 + 16 + 18, "sigma_order": 2}
    assert propose(query_of("cycle:100", "cycle:100")).details["sigma"] > comb(100, 10) * 2**8
    assert "too many" in propose(query_of("grid:2x60", "grid:2x20")).details["sigma"]


def test_a_host_that_is_not_planar_is_refused():
    with pytest.raises(InputError, match=r"not planar.*auto"):
        propose(query_of("clique:5", "path:3"))


def test_what_it_cannot_serve():
    one_way, labelled = nx.path_graph(4, nx.DiGraph), nx.Graph([(0, 1, {"w": 1}), (1, 2, {"w": 2})])
    for query, thresholds in [
        (query_of("grid:3x3", "path:3", BY_VERTEX), PAPER),
        (query_of("grid:3x3", "path:3", SAMPLE), GADGETS),
        (query_of("grid:9x9", "path:3", regions=[[v, v + 1] for v in range(40)]), PAPER),
        (query_of("grid:3x3", "path:3", pin={0: 0}), GADGETS),
        (query_of("grid:3x3", "path:3", regions=[[0]]), GADGETS),
        (query_of(labelled, labelled, edge_label="w"), GADGETS),
        (query_of(one_way, one_way, induced=True), GADGETS),
    ]:
        with pytest.raises(Unsuited):
            propose(query, thresholds)


def test_thresholds_are_checked():
    assert [resolve(value) for value in (None, "paper", "small", GADGETS)] == [PAPER, PAPER, SMALL, GADGETS]
    for value in ("tiny", 3, ["small"]):
        with pytest.raises(InputError, match="'paper', 'small'"):
            resolve(value)
    for field, value in (("theta", 2), ("p", 0), ("q", 1.5), ("delta", True), ("boundary", -1), ("gadgets", "yes")):
        with pytest.raises(InputError, match=field):
            Thresholds(**{field: value})


def test_thresholds_load_nothing_heavy():
    code = "import sys, planarcount._methods.nederlof.thresholds; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "planarcount" in loaded and not {"networkx", "rustworkx", "numpy"}.intersection(loaded)
