"""What earlier releases pickled still loads, and works."""

import pickle
from pathlib import Path

import pytest

import planarcount as pc

FOLDER = Path(__file__).with_name("pickles")


@pytest.fixture(params=sorted(FOLDER.glob("*.pickle")), ids=lambda path: path.stem)
def stored(request):
    return pickle.loads(request.param.read_bytes())


def test_graphs_keep_their_edges_and_attributes(stored):
    for name, graph in stored["graphs"].items():
        assert pc.count(graph, "path:3", pin={0: graph.vertices[0]}) == 2, name
        if not name.startswith("bare"):
            assert pc.count_by_weight(graph, "path:2", edge_weight="weight") == {1: 1, 2: 1, 3: 1}, name
    for name, label, vertices in (("padded", "x", 3), ("held.graphml", "x", 3), ("pajek.net", "b", 1)):
        graph = stored["graphs"][name]
        assert list(graph._stored.listing.vertex_data["label"]).count(label) == vertices, name


def test_the_other_values(stored):
    assert pc.count("cycle:3", "path:2", monitors=[stored["monitor"]]) == 2
    assert pc.count("cycle:3", "path:2", method="nederlof", thresholds=stored["thresholds"]) == 3
    assert str(stored["plan"]).startswith("method  tables") and stored["plan"].advice == []
    assert stored["copy"] == {0: 2, 1: 1, 2: 0}
    assert list(map(type, stored["errors"])) == [pc.Error, pc.InputError, pc.LimitReached, pc.InputWarning]


def test_a_copy_keeps_its_edges_and_weight():
    copy = pickle.loads((FOLDER / "second-release.pickle").read_bytes())["copy"]
    assert (copy.edges, copy.weight) == ([(2, 1), (1, 0)], 3)
