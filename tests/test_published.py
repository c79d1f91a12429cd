"""Counts from the literature. Names like A007764 are sequences in the On-Line Encyclopedia of Integer Sequences."""

import networkx as nx
import pytest

import planarcount as pc

from hosts import apollonian, buckyball, dgm, triangular
from routes import answers

PUBLISHED = [
    ("A007764", "grid:6x6", "path", {"between": (0, 35)}, 1262816),
    ("A007764", "grid:10x10", "path", {"between": (0, 99)}, 41044208702632496804),
    ("A140517", "grid:12x12", "cycle", {}, 109331355810135629946698361371),
    ("A003763", "grid:10x10", "cycle:100", {}, 467260456608),
    ("A120443", "grid:8x8", "path:64", {}, 3023313284),
    ("A096969", "grid:5x5", "path:25", {"embeddings": True}, 8648),
    ("A297664", "grid:9x9", "cycle", {"induced": True}, 78586742),
    ("A004003", "grid:12x12", "matching:72", {}, 53060477521960000),
    ("A201510", "grid:20x20", "independent-set:9", {}, 464793685059669728),
    ("A243215", "grid:26x26", "matching:4", {}, 115328085364),
    ("A360199", "grid:6x7", "path", {"induced": True}, 1723535),
    ("A288518", "grid:5x6", "path", {}, 19506257),
    ("A269869", triangular(11), "matching", {}, 284066030784415134855),
    ("A027740", triangular(14), "independent-set", {}, 18283036276489970),
    ("A239571", triangular(25), "independent-set:5", {}, 24596072424),
    ("A301650", apollonian(5), "cycle:56", {}, 1694577218886),
    ("A292002", apollonian(3), "path", {}, 1417992),
    ("A292429", apollonian(5), "matching", {}, 28685416388231593782505635840000),
    (
        "A289021",
        apollonian(6),
        "independent-set",
        {},
        264288160993294964501375691029638701718807009656135518176301450923295365341665,
    ),
    ("A367968", dgm(7), "cycle:6", {}, 15936),
]


@pytest.mark.parametrize(
    ("source", "host", "pattern", "options", "count"), PUBLISHED, ids=[row[0] for row in PUBLISHED]
)
def test_sequence_term(source, host, pattern, options, count):
    assert pc.count(host, pattern, **options) == count
    assert pc.count(host, pattern, method="tables", **options) == count


def test_wazirs_by_every_method():
    """A201507"""
    routes = ["clusters", "tables family layers-2", "tables family boxes", "tables separations boxes"]
    assert answers(pc.count, "grid:15x15", "independent-set:7", routes=routes) == dict.fromkeys(routes, 3675893768908)


@pytest.mark.parametrize("method", ["search", "tables"])
def test_polygons_of_the_square_lattice(method):
    """A002931 counts them up to translation: that is the second difference, in both sides, of a large grid's counts."""
    a, b, c = (pc.count_by_size(f"grid:{n}x{n}", "cycle:16", method=method) for n in (10, 11, 12))
    assert [(a[k] - 2 * b[k] + c[k]) // 2 for k in range(4, 17, 2)] == [1, 2, 7, 28, 124, 588, 2938]


@pytest.mark.parametrize("method", ["search", "tables"])
def test_self_avoiding_walks(method):
    """A001411"""
    walks = pc.count_by_size("grid:19x19", "path:9", pin={0: 180}, method=method)
    assert list(walks.values()) == [4, 12, 36, 100, 284, 780, 2172, 5916]


def test_matchings_of_the_buckyball():
    """Hosoya, Computers & Mathematics with Applications 12B (1986) 271."""
    counts = pc.count_by_size(buckyball(), "matching")
    assert (counts[5], counts[15], counts[30], max(counts)) == (27130596, 99463457244844, 12500, 30)
    assert sum(counts.values()) == 1417036634543488


def test_independent_sets_of_the_dodecahedron():
    """Ahmadi and Alimorad Dastkhezr, MATCH 71 (2014) 355."""
    counts = pc.count_by_size(nx.dodecahedral_graph(), "independent-set")
    assert list(counts.values()) == [1, 20, 160, 660, 1510, 1912, 1240, 320, 5]
