"""A checkpoint serves only the question that it was made for."""

from collections import defaultdict

import networkx as nx
import pytest

import planarcount as pc
from planarcount._api.solving import _digest
from planarcount._goals import BY_EDGE, BY_SIZE, BY_WEIGHT, SAMPLE, TOTAL
from planarcount._question.question import Question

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
def test_questions_with_one_digest_have_one_count(pattern):
    alike = defaultdict(list)
    for options in OPTIONS:
        alike[_digest(Question(HOST, pattern, options, TOTAL).queries)].append(options)
    assert len(alike) > len(OPTIONS) - 5
    for group in alike.values():
        assert len(group) == 1 or len({pc.count(HOST, pattern, **options) for options in group}) == 1, group


def test_the_largest_copies_are_another_question_than_their_size(tmp_path):
    assert pc.count("grid:4x4", "independent-set:8", checkpoint=tmp_path / "c") == 2
    with pytest.raises(pc.InputError, match="another query"):
        pc.count("grid:4x4", "independent-set", only="max", checkpoint=tmp_path / "c")


@pytest.mark.parametrize(
    ("pattern", "options", "goal", "start"),
    [
        ("cycle", {"edge_weight": "a", "weight_range": (5, 9)}, TOTAL, "c90f75fd2aef"),
        ("cycle", {"vertex_weight": "halves"}, BY_WEIGHT, "82a7d6b5a0f0"),
        ("matching", {"edge_weight": "b", "only": "max"}, TOTAL, "80d7e418c9d7"),
        ("matching", {"edge_weight": "b", "only": "max"}, SAMPLE, "b1e355dd1d0f"),
        ("independent-set", {"only": "max"}, TOTAL, "d51136235ff6"),
        ("matching:0-2", {"pin": {2: 1}, "vertex_factor": "quarters"}, BY_SIZE, "7789affb49df"),
        ("connected", {"edge_factor": 0.5}, TOTAL, "64c6df836e28"),
        ("path", {"between": (1, 3), "directed": True, "without_edges": [(1, 2)]}, BY_EDGE, "99cfb0b244df"),
        ("any*cycle+matching", {"spanning": True}, BY_SIZE, "3a7163f4503a"),
        ("cycle:3+matching", {"pin": {0: 1}}, TOTAL, "dd02de2d34e6"),
    ],
)
def test_digests_stay_as_stored_checkpoints_hold_them(pattern, options, goal, start):
    assert _digest(Question(HOST, pattern, options, goal).queries).startswith(start)
