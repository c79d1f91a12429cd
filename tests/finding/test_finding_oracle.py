"""Each heuristic and each proof against the oracle. On hosts this small, `find` itself would only backtrack."""

import os
from collections import Counter
from fractions import Fraction
from itertools import islice
from unittest.mock import patch

import networkx as nx
import pytest
from weighted_cases import mixed_case, summed

import planarcount as pc
from planarcount._api import listing
from planarcount._finding import chains, packings, shortcuts
from planarcount._finding.check import Checker
from planarcount._finding.events import Bound, Means, Target
from planarcount._finding.hunt import Hunt
from planarcount._goals import LIST
from planarcount._job import InlineRun
from planarcount._native import Control
from planarcount._question import extremes
from planarcount._question.question import Question

from cases import random_case

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

FIRST = int(os.environ.get("PLANARCOUNT_FIRST_SEED", 0))
BLOCK = 20
BLOCKS = [pytest.param(block, marks=[pytest.mark.slow] * (block >= 1)) for block in range(120)]
EVENTS = 40  # of an endless attempt


def cases_in(block):
    for seed in range(FIRST + block * BLOCK, FIRST + (block + 1) * BLOCK):
        yield seed, random_case(10**6 + seed, plain=seed % 3 == 0)


def means():
    return Means(InlineRun(Control(), 1 << 30))


def queries_with_sizes(case):
    """Each query, with the sizes at which the oracle has a copy."""
    question, valid = Question(case.host, case.pattern, case.options, LIST), case.valid_maps()
    present = {len(f) for f in valid}
    for query in question.queries:
        yield question, query, valid, {size for size in query.family.sizes if query.family.vertices(size) in present}


@pytest.mark.parametrize("block", BLOCKS)
def test_no_proof_rules_out_a_size_that_has_a_copy(block):
    for seed, case in cases_in(block):
        for question, query, valid, sizes in queries_with_sizes(case):
            for largest in (False, True) if query.family.sizes and not query.trivial else ():
                hunt = Hunt(query, means(), largest, improving=True)
                for event in [*hunt._proofs(), *hunt._absent_components()]:
                    if isinstance(event, Bound):
                        assert all(size in event.sizes for size in sizes), (seed, event)
                        assert event.met not in query.family.sizes or event.met == max(sizes), (seed, event)
                    elif isinstance(event, tuple) and event[0] in query.family.sizes and not query.regions:
                        assert frozenset(question.named_copy(query, event).items()) in valid, (seed, event)


@pytest.mark.parametrize("block", BLOCKS)
def test_heuristics_give_only_true_copies_and_mostly_give_one(block):
    outcomes = Counter()
    for seed, case in cases_in(block):
        for question, query, valid, sizes in queries_with_sizes(case):
            family = query.family
            for aim in {family.sizes[0], *sizes} if not query.trivial else ():
                target, found = Target(family.sizes, aim), set()
                if family.chain:
                    starts = [chains.by_growing, *[chains.by_rotating] * chains.can_rotate(query, family.chain)]
                    starts += [chains.by_patching] * chains.can_patch(query, family.chain)
                else:
                    starts = packings.attempts(query, family.union, target) if family.vertices(aim) else []
                for start in starts:
                    copies = (event for event in islice(start(query, target, means()), EVENTS) if type(event) is tuple)
                    for copy in islice(copies, 3):
                        found.add(copy[0])
                        if not query.regions or Checker(query).monitored([copy[1]])[0]:
                            assert frozenset(question.named_copy(query, copy).items()) in valid, (seed, start, copy)
                if starts and aim in sizes:
                    outcomes[aim in found] += 1
    assert outcomes[True] > 2 * outcomes[False]


@pytest.mark.parametrize("block", BLOCKS)
def test_find_and_matches_without_the_cursors_head_start(block):
    with patch.object(listing, "_SMALL_PATTERN", -1), patch.object(extremes, "_BACKTRACKED_VERTICES", -1):
        for seed, case in cases_in(block):
            arguments, valid = (case.host, case.pattern), case.valid_maps()
            found = pc.find(*arguments, **case.options)
            assert found is None if not valid else frozenset(found.items()) in valid, seed
            listed = Counter(map(case.identity, pc.matches(*arguments, **case.options)))
            assert listed == Counter(map(case.identity, case.all_maps())), seed
            smallest = pc.find(*arguments, only="min", **case.options)
            assert smallest is None if not valid else len(smallest) == min(map(len, valid)), seed


@pytest.mark.parametrize("block", BLOCKS)
def test_shortcuts_and_hunts_under_weights_factors_and_forced_edges(block):
    with (
        patch.multiple(shortcuts, _SMALL_HOST=0, _SMALL_PATTERN=0, _EARLY_SECONDS=1),
        patch.object(listing, "_SMALL_PATTERN", -1),
        patch.object(extremes, "_BACKTRACKED_VERTICES", -1),
    ):
        for seed in range(FIRST + block * BLOCK, FIRST + (block + 1) * BLOCK, 2):
            mixed = mixed_case(10**6 + seed)
            expected = summed(mixed.found, lambda each: [0]).get(0, 0)
            count = Fraction(pc.count(*mixed.arguments, **mixed.options))
            assert abs(count - expected) <= abs(expected) / 10**12, seed
            assert (pc.find(*mixed.arguments, **mixed.options) is None) == (not mixed.found), seed


def test_a_vertex_that_cannot_anchor_a_shortest_cycle_may_still_lie_on_it():
    host, pattern = nx.cycle_graph(24), nx.cycle_graph(24)
    nx.set_node_attributes(host, {v: "a" if v == 5 else "b" for v in host}, "tag")
    nx.set_node_attributes(pattern, dict.fromkeys(range(1, 24), "b"), "tag")
    (query,) = Question(host, pattern, {"vertex_label": "tag"}, LIST).queries
    events = list(chains.shortest_cycle(query, Target(range(24, 25), 24), means()))
    assert 24 in events[-1].sizes
