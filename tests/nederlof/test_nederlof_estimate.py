"""The estimate: it looks at the base cases that will run, and what cannot fit is refused before any does."""

from random import Random

import networkx as nx
import pytest
from subproblems import SMALL, host_of, pattern_of, strip, triangulation

import planarcount as pc
from planarcount._methods.nederlof import estimate, solve
from planarcount._methods.nederlof.gadgets import INDUCED
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.subproblem import Subproblem
from planarcount._native import Control

NEDERLOF = {"method": "nederlof", "memory_limit": "4G"}


def test_a_wide_mesh_is_refused_before_a_base_case_runs(monkeypatch):
    monkeypatch.setattr(solve, "base_case", None)
    with pytest.raises(pc.LimitReached, match=r"nederlof needs about .* of memory"):
        pc.count(strip(55, 55), "independent-set:40", **NEDERLOF)


def test_a_recursion_whose_answers_cannot_fit_is_refused(monkeypatch):
    monkeypatch.setattr(solve, "base_case", None)
    with pytest.raises(pc.LimitReached, match=r"nederlof needs about .* of memory"):
        pc.count(strip(12, 12), "independent-set:30", thresholds=pc.Thresholds(base_case=5), **NEDERLOF)


def test_the_estimate_goes_by_width_and_not_by_size():
    def planned(host, k):
        return pc.plan(host, f"independent-set:{k}", **NEDERLOF)

    tree, narrow, wide = planned(nx.balanced_tree(2, 10), 80), planned(strip(3, 300), 12), planned(strip(30, 30), 12)
    assert tree.memory < 2**24 and tree.seconds < 60
    assert wide.seconds > 2 * narrow.seconds and wide.memory > 2 * narrow.memory


def test_without_sampling_the_probe_meets_just_the_base_cases_of_the_run(monkeypatch):
    host, ran = triangulation(Random(1), 9), set()
    arguments = (host_of(host), pattern_of(nx.path_graph(4)), INDUCED, SMALL, Control())
    root = Subproblem.make(frozenset(host), frozenset(), 4)
    monkeypatch.setattr(solve, "base_case", lambda setting, problem: ran.add(problem) or {})
    solve.solve_subproblem(Setting(*arguments), root)
    sampled = estimate._leaves(estimate._Probe(*arguments), root, 2**32)
    assert sampled.keys() < ran and len(ran) / 4 < sum(sampled.values()) < 4 * len(ran)
    monkeypatch.setattr(estimate._Probe, "affords", lambda *_: len(ran))
    assert estimate._leaves(estimate._Probe(*arguments), root, 2**32) == dict.fromkeys(ran, 1)
