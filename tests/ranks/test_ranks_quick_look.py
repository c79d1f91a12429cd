"""What makes a quick look quick: the solver by blocks, the bound from a few steps, and the guide from a small ball."""

from math import inf

import numpy as np
import pytest

import planarcount as pc
from planarcount._goals import TOTAL
from planarcount._job import Hurried, InlineRun
from planarcount._methods.ranks import chains, laplacians, planning
from planarcount._methods.ranks.laplacians import Laplacian
from planarcount._methods.ranks.meeting import meet
from planarcount._methods.ranks.primes import LANES
from planarcount._methods.ranks.program import compile_sweep
from planarcount._methods.ranks.rungs import seconds_of
from planarcount._native import Control
from planarcount._question.question import Question


def query_of(host, pattern, **options):
    (query,) = Question(host, pattern, options, TOTAL).queries
    return query


@pytest.mark.parametrize("most_work", [0, 1e12])
@pytest.mark.parametrize("host", ["path:2", "path:300", "triangular:9x14", "grid:12x7+cycle:80+star:60"])
def test_both_solvers_meet_the_equations_to_the_last_digits(monkeypatch, host, most_work):
    monkeypatch.setattr(laplacians, "_MOST_BLOCK_WORK", most_work)
    graph = query_of(host, "path:2").host
    rng = np.random.default_rng(graph.n)
    each_vertex = rng.uniform(0.1, 2, graph.n)
    conductances = each_vertex[graph.sources()] * each_vertex[graph.target]
    totals = np.bincount(graph.sources(), conductances) + rng.uniform(0, 1, graph.n)
    currents = np.zeros((graph.n, 2))
    currents[0, 0] = currents[-1, 1] = 1
    potentials = Laplacian(graph, conductances, totals).solve(currents)
    inflow = currents.copy()
    np.add.at(inflow, graph.sources(), conductances[:, None] * potentials[graph.target])
    assert np.allclose(totals[:, None] * potentials, inflow, rtol=1e-9, atol=0)


@pytest.mark.parametrize("steps", [0, 1, 4])
@pytest.mark.parametrize("options", [{}, {"pin": {0: 3}}])
@pytest.mark.parametrize("host", ["triangular:4x5", "honeycomb:4x6", "cycle:9", "star:6+path:12"])
@pytest.mark.parametrize("pattern", ["path:9", "cycle:9"])
def test_a_bound_from_few_steps_is_still_a_bound(monkeypatch, pattern, host, options, steps):
    query = query_of(host, pattern, **options)
    model = chains.Chains(query, query.family.chain)
    monkeypatch.setattr(chains, "_QUICK_SLOT_STEPS", steps * len(model.network.edge_class))
    assert pc.count(host, pattern, method="search", **options) <= min(model.bound(), model.quick_bound())


@pytest.mark.parametrize(
    ("host", "pattern"),
    [("triangular:17x17", "cycle:19"), ("grid:22x22", "independent-set:24"), ("cylinder:12x30", "matching:18")],
)
def test_a_quick_look_foretells_the_counted_work_of_the_run(host, pattern):
    query, control = query_of(host, pattern), Control()
    proposal = planning.propose(query, Hurried(InlineRun(control, 1 << 30)), inf)
    network = planning.model_for(query, control).network
    targets = planning.totals_for(query, network, proposal.recipe["power_sums"])
    sweep = planning.sweeps_for(query, control).named(proposal.recipe["sweep"], control)
    met = meet(
        compile_sweep(network, sweep, targets.marks, control), targets, proposal.recipe["primes"][:LANES], control
    )
    assert 1 / 2 < seconds_of(met.effort) * proposal.tasks / proposal.seconds < 2
