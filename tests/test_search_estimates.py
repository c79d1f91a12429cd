"""The probes of `search` count work and not time, so their estimates can be held to known numbers."""

import networkx as nx
import numpy as np
import pytest

import planarcount as pc
from planarcount._methods.search import planning, searches
from planarcount._methods.search.probing import draw_roots

from hosts import triangular

CENTURY = 3e9  # seconds


@pytest.mark.parametrize(
    ("host", "pattern", "options"),
    [
        ("grid:30x30", "path:400", {}),
        ("grid:30x30", "cycle:900", {}),
        ("grid:12x12", "path:140", {}),
        ("grid:3x100", "cycle:200", {}),
        ("grid:50x50", "cycle:2200", {}),
        ("honeycomb:40x40", "cycle:300", {}),
        ("grid:30x30", "path:100-250", {}),
        ("grid:30x30", "path:201", {"between": (0, 898)}),
        ("grid:30x30", "path:200", {"induced": True}),
        ("grid:30x30", "cycle:200", {"edge_factor": 2, "with_edges": [(0, 1)]}),
    ],
)
def test_a_search_that_never_ends_is_not_promised(host, pattern, options):
    assert pc.plan(host, pattern, method="search", **options).seconds > CENTURY


def test_a_union_that_fills_the_host_is_not_promised():
    assert pc.plan("honeycomb:16x16", "36*cycle:6+matching:12", method="search").seconds > 24 * 3600


def test_long_cycles_are_seen_to_lie_at_the_first_roots():
    """This takes over a minute, nearly all of it at a few roots."""
    assert 20 < pc.plan("grid:14x14", "cycle:30", method="search").seconds < 500


def test_a_long_chain_that_has_few_walks_stays_cheap():
    assert pc.plan("cycle:3000", "path:2500", method="search").seconds < 10
    assert pc.count("cycle:300", "cycle:300", method="search") == 1


def test_probes_that_split_keep_the_mean(monkeypatch):
    """Most plain descents die before they have half of this grid."""
    found = []
    estimate = searches.Backtracking.estimate

    def noted(search, control, _):
        found.append(estimate(search, control, 4000))
        return found[-1]

    monkeypatch.setattr(searches.Backtracking, "estimate", noted)
    monkeypatch.setattr(searches.JoinedHalves, "suits", lambda *_: False)
    pc.plan("grid:6x6", "path:22", method="search")
    assert found[-1][2] == pytest.approx(pc.count("grid:6x6", "path:22", method="tables"), rel=0.25)


@pytest.mark.parametrize("n", [500, 50_000])
def test_the_first_roots_are_probed_without_bias(n):
    ranks = np.random.default_rng(1).permutation(n)
    places, stands_for = draw_roots(np.full(n, 4), 2000, ranks)
    assert stands_for.sum() == pytest.approx(n, rel=0.05)
    assert stands_for[ranks[places] < 10].sum() == pytest.approx(10, rel=0.2)


@pytest.mark.parametrize("size", [4, 5, 6, 7])
def test_sizes_that_are_not_probed_are_still_counted(size, monkeypatch):
    host = nx.convert_node_labels_to_integers(triangular(5))
    expected = pc.count_by_size(host, f"cycle:3-{size}", method="tables")
    monkeypatch.setattr(planning, "_NEVER_ENDS", 0)
    assert pc.count_by_size(host, f"cycle:3-{size}", method="search") == expected
