"""A checkpoint serves only the question that it was made for."""

import networkx as nx
import pytest

import planarcount as pc
from planarcount._api import solving

HOST = nx.wheel_graph(6)
for place, data in enumerate((*HOST.nodes.values(), *HOST.edges.values())):
    data.update(a=place % 3 + 1, b=place % 4 + 1)
    data.update(halves=data["a"] / 2, quarters=data["a"] / 4)

OPTIONS = [
    {},
    {"induced": True},
    {"spanning": True},
    {"only": "max"},
    {"only": "min"},
    {"weight_range": (2, 2)},
    {"monitors": [pc.Monitor([0], 1)]},
    {"monitors": [pc.Monitor([1], 1)]},
    {"monitors": [pc.Monitor([1], 0, 0)]},
    *({name: [edge]} for name in ("with_edges", "without_edges") for edge in ((0, 1), (1, 2))),
    *({name: factor} for name in ("vertex_factor", "edge_factor") for factor in (2, -2, 0.5, 0.25, "a", "b")),
    *({name: factor} for name in ("vertex_factor", "edge_factor") for factor in ("halves", "quarters")),
    *({name: "a", "only": only} for name in ("vertex_weight", "edge_weight") for only in ("max", "min")),
    *({"edge_weight": name, "weight_range": (2, high)} for name in "ab" for high in (4, 5)),
]


@pytest.mark.parametrize("pattern", ["matching", "connected", "any*cycle+matching"])
def test_questions_with_one_digest_have_one_count(pattern, tmp_path, monkeypatch):
    digests, digest_of = [], solving._digest
    monkeypatch.setattr(solving, "_digest", lambda queries: digests.append(digest_of(queries)) or digests[-1])
    counts = {}
    for number, options in enumerate(OPTIONS):
        count = pc.count(HOST, pattern, checkpoint=tmp_path / str(number), **options)
        assert counts.setdefault(digests[-1], count) == count, options
    assert len(counts) > len(OPTIONS) - 5


def test_the_largest_copies_are_another_question_than_their_size(tmp_path):
    assert pc.count("grid:4x4", "independent-set:8", checkpoint=tmp_path / "c") == 2
    with pytest.raises(pc.InputError, match="another query"):
        pc.count("grid:4x4", "independent-set", only="max", checkpoint=tmp_path / "c")
