"""Ranges of sizes: what the random cases of test_properties.py seldom or never draw."""

from unittest.mock import patch

import networkx as nx
import pytest

import planarcount as pc
from planarcount._goals import BY_SIZE, BY_VERTEX
from planarcount._planner import Planner
from planarcount._question.question import Question

import oracle
from routes import answers

HOST = nx.gnp_random_graph(7, 0.6, seed=2)


def test_a_range_may_pass_the_size_of_the_host():
    assert pc.count_by_size("grid:3x3", "cycle:6-11") == {6: 4, 7: 0, 8: 5, 9: 0, 10: 0, 11: 0}
    assert pc.count("grid:3x3", f"path:2-{10**20}", between=(0, 8)) == 12
    assert pc.count("cycle:6", f"matching:2-{10**20}") == 11


@pytest.mark.parametrize("pattern", ["path:5-7", "matching:3-4", "star:4-5"])
def test_a_range_beyond_the_host_has_no_copy(pattern):
    with pytest.warns(pc.InputWarning, match="larger than the host"):
        assert pc.count("clique:4", pattern) == 0
        assert pc.sample("clique:4", pattern) == []
        assert pc.find("clique:4", pattern) is None
        assert pc.plan("clique:4", pattern).tasks == 0


def test_cliques():
    expected = {size: oracle.count(HOST, nx.complete_graph(size)) for size in range(5)}
    for route, found in answers(pc.count_by_size, HOST, "clique:0-4").items():
        assert found == expected, route


def test_two_opposite_arcs_are_the_shortest_cycle():
    assert pc.count_by_size("clique:4", "cycle:2-4", directed=True) == {2: 6, 3: 8, 4: 6}


@pytest.mark.parametrize("pattern", ["cycle:4-5", "path:1-3", "matching:1-2"])
def test_the_method_of_the_paper(pattern):
    assert pc.count("grid:3x3", pattern, method="nederlof") == pc.count("grid:3x3", pattern, method="search")


@pytest.mark.parametrize("pattern", ["path:1-3", "independent-set:2-3", "star:0-2"])
def test_samples_reach_every_copy_of_every_size(pattern):
    for route, copies in answers(pc.sample, "path:5", pattern, 300, seed=1).items():
        assert len({frozenset(copy.values()) for copy in copies}) == pc.count("path:5", pattern), route


@pytest.mark.parametrize(
    ("pattern", "options", "message"),
    [
        ("cycle:6-4", {}, "backward.*cycle:4-6"),
        ("path:2-", {}, "a whole number at each end"),
        ("path:2-3-4", {}, "a whole number at each end"),
        ("cycle:1-4", {"directed": True}, "at least 3 vertices"),
        ("cycle:2-4", {}, "unless direction counts"),
        ("cycle:4+matching:1-2", {}, "only the first term"),
        ("aztec:1-2", {}, "takes no range"),
        ("cycle:3-5", {"between": (0, 1)}, "between needs paths"),
        ("path:0-1", {"between": (0, 1)}, "between needs paths"),
        ("path:2-4", {"pin": {4: 0}}, "pin"),
        ("matching:1-2", {"pin": {"a": 0}}, "pin"),
    ],
)
def test_refusals(pattern, options, message):
    with pytest.raises(pc.InputError, match=message):
        pc.count("grid:3x3", pattern, **options)


def test_a_range_is_no_host():
    with pytest.raises(pc.InputError, match="serves only as a pattern"):
        pc.count("cycle:4-6", "path:2")


@pytest.mark.parametrize(("only", "pick"), [("max", max), ("min", min)])
def test_only_counts_once_where_a_count_by_size_must_tell_the_size(only, pick, tmp_path):
    arguments, options = ("grid:4x4", "any*cycle:4+matching"), {"spanning": True, "with_edges": [(0, 1)]}
    by_size = pc.count_by_size(*arguments, **options)
    best = pick(size for size, copies in by_size.items() if copies)
    assert len(by_size) > 2
    assert pc.count_by_weight(*arguments, only=only, **options) == {best: by_size[best]}
    assert pc.count(*arguments, only=only, checkpoint=tmp_path / "kept", **options) == by_size[best]
    with patch.object(Planner, "choose", side_effect=pc.LimitReached):
        assert pc.count(*arguments, only=only, checkpoint=tmp_path / "kept", **options) == by_size[best]


def test_a_question_for_a_plan_runs_no_long_count():
    options = {"only": "max", "with_edges": [(0, 1)], "time_limit": 60}
    question = Question("grid:40x40", "cycle", options, BY_VERTEX, planning=True)
    assert question.preliminary and question.queries[0].goal == BY_SIZE
    assert not Question("grid:4x4", "cycle", options, BY_VERTEX, planning=True).preliminary
