"""Whole runs in which a reduction has several terms that matter: spoil one, and the final count is wrong.

Random hosts never give these, as their private sets are empty and their chords too short. A globe does. Its balanced
cycle runs through both poles, and the meridians are disjoint paths or separators, by where that cycle starts.
"""

from functools import partial

import networkx as nx
import pytest
from subproblems import globe

import planarcount as pc
from planarcount._methods.nederlof import disjoint_paths, separator_set, solve
from planarcount._methods.nederlof.base_case import base_case
from planarcount._methods.nederlof.chain_sum import chain_sums
from planarcount._methods.nederlof.subproblem import branch

import oracle

# Four vertices crowd the cycle, and the fifth lies on a meridian. Labels keep the tables small.
FLAG = nx.Graph([(0, 1), (1, 2), (2, 3), (3, 0), (0, 4)])
nx.set_node_attributes(FLAG, dict(enumerate(["north", "east", "south", "west", "sea"])), "label")
nx.set_node_attributes(FLAG, {p: p in (0, 2) for p in FLAG}, "pole")
LABELLED, PARTLY = {"vertex_label": "label"}, {"vertex_label": "pole"}


def labelled_globe(meridians, first):
    """With this vertex numbered 0, so that the balanced cycle starts there."""
    graph = globe(meridians)[0]
    labels = dict.fromkeys(graph, "sea") | {0: "north", 1: "south", 2: "east", 2 + meridians // 2: "west"}
    nx.set_node_attributes(graph, labels, "label")
    nx.set_node_attributes(graph, {v: v in (0, 1) for v in graph}, "pole")
    number = {v: i for i, v in enumerate(sorted(graph, key=lambda v: v != first))}
    renumbered = nx.empty_graph(len(graph))
    renumbered.update(nx.relabel_nodes(graph, number))
    return renumbered


@pytest.fixture
def count(monkeypatch):
    """Counts FLAG with p separators. No mutation touches the base cases, so all runs of a test share their answers."""
    answers = {}

    def remembered(setting, problem):
        if problem not in answers:
            answers[problem] = base_case(setting, problem)
        return answers[problem]

    def run(host, p, options):
        thresholds = pc.Thresholds(base_case=-1, theta=3, p=p, q=1, delta=1)
        return pc.count(host, FLAG, method="nederlof", thresholds=thresholds, embeddings=True, workers=1, **options)

    monkeypatch.setattr(solve, "base_case", remembered)
    monkeypatch.setattr("planarcount._planner.shrunk_if_worth_it", lambda *_: None)
    return run


def without_signs(places, step, end):
    return chain_sums(places, lambda i, j, value: {key: -x for key, x in step(i, j, value).items()}, end)


def without_term(from_inside, places, step, end):
    sums = chain_sums(places, step, end)
    if len(sums) > 1:
        del sums[places[-1 - from_inside]]
    return sums


@pytest.mark.parametrize(
    ("options", "dropped"),
    [pytest.param(LABELLED, [1], id="labelled"), pytest.param(PARTLY, [0, 1], id="partly", marks=pytest.mark.slow)],
)
def test_the_signs_and_terms_of_nearly_disjoint_paths_matter(options, dropped, count, monkeypatch):
    host = labelled_globe(28, first=2)
    expected = oracle.count(host, FLAG, embeddings=True, **options)
    assert count(host, 1, options) == expected > 0
    monkeypatch.setattr(disjoint_paths, "chain_sums", without_signs)
    assert count(host, 1, options) > expected
    for from_inside in dropped:
        monkeypatch.setattr(disjoint_paths, "chain_sums", partial(without_term, from_inside))
        assert count(host, 1, options) < expected


def without_branch(dropped, problem, cases):
    cases = list(cases)
    return branch(problem, [case for i, case in enumerate(cases) if i != dropped or len(cases) == 1])


def without_crowding(problem, cases):
    """Each branch forgets that the earlier chords hold more than their share."""
    return branch(problem, [(monitors[-1:], go_on) for monitors, go_on in cases])


@pytest.mark.parametrize("options", [LABELLED, pytest.param({}, marks=pytest.mark.slow)], ids=["labelled", "plain"])
def test_the_branches_of_a_set_of_separators_matter(options, count, monkeypatch):
    host = labelled_globe(16, first=0)
    expected = oracle.count(host, FLAG, embeddings=True, **options)
    assert count(host, 6, options) == expected > 0
    for dropped in (0, 1):
        monkeypatch.setattr(separator_set, "branch", partial(without_branch, dropped))
        assert count(host, 6, options) < expected
    monkeypatch.setattr(separator_set, "branch", without_crowding)
    assert count(host, 6, options) > expected
