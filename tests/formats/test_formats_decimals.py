"""A decimal weight is what its file says, in every format with attributes."""

import pickle
import re
import warnings
from decimal import Decimal
from fractions import Fraction

import pytest
from format_samples import as_file, read

import planarcount as pc

# A path of two edges, with the weights A and B. Comments keep a reader off its fast way for regular runs.
GRAPHML = (
    '<graphml><key id="w" for="edge" attr.name="weight" attr.type="double"/><graph edgedefault="undirected">'
    '<node id="0"/><node id="1"/><node id="2"/><edge source="0" target="1"><data key="w">A</data></edge>'
    '<edge source="1" target="2"><!-- --><data key="w">B</data></edge></graph></graphml>'
)
FILES = {
    "csv": "from,to,weight\n0,1,A\n1,2,B\n",
    "links.json": '{"nodes": [{"id": 0}, {"id": 1}, {"id": 2}], "links": '
    '[{"source": 0, "target": 1, "weight": A}, {"source": 1, "target": 2, "weight": B}]}',
    "rows.json": "[[0, 1, A], [1, 2, B]]",
    "dicts.json": '{"0": {"1": {"weight": A}}, "1": {"0": {"weight": A}, "2": {"weight": B}}, '
    '"2": {"1": {"weight": B}}}',
    "graphml": GRAPHML,
    "string.graphml": GRAPHML.replace("double", "string"),
    "gml": "graph [\nnode [ id 0 ]\nnode [ id 1 ]\nnode [ id 2 ]\n"
    "edge [ source 0 target 1 weight A ]\nedge [\n# slow\nsource 1 target 2 weight B ]\n]",
    "gexf": '<gexf><graph><attributes class="edge"><attribute id="w" title="weight" type="float"/></attributes>'
    '<nodes><node id="0"/><node id="1"/><node id="2"/></nodes><edges><edge source="0" target="1" weight="A"/>'
    '<edge source="1" target="2"><attvalues><attvalue for="w" value="B"/></attvalues></edge></edges></graph></gexf>',
    "dot": 'graph { 0 -- 1 [weight="A"]; 1 -- 2 [/* slow */ weight="B"]; }',
}
WEIGHTS = [
    ("0.1", "0.2"),
    ("0.10000000000000000001", "0.20000000000000000003"),
    ("9007199254740993.0", "-12345678901234567890.5"),
    ("1.5e-400", "2.5E-400"),
]


@pytest.mark.parametrize(("a", "b"), WEIGHTS)
@pytest.mark.parametrize("kind", FILES)
def test_a_decimal_is_what_it_says(kind, a, b, tmp_path):
    path = tmp_path / f"host.{kind}"
    path.write_text(FILES[kind].replace("A", a).replace("B", b))
    host, total = pickle.loads(pickle.dumps(pc.read(path))), Fraction(a) + Fraction(b)
    assert pc.count_by_weight(host, "path", edge_weight="weight") == {Decimal(a): 1, Decimal(b): 1, total: 1}
    assert pc.count(host, "path:3", edge_weight="weight", weight_range=(total, total)) == 1


@pytest.mark.parametrize(
    "text",
    [
        "%%MatrixMarket matrix coordinate integer symmetric\n3 3 2\n2 1 A\n3 2 1\n",
        "%%MatrixMarket matrix coordinate integer general\n3 3 4\n2 1 A\n1 2 A\n3 2 1\n2 3 1\n",
        ",p,q,r\np,0,A,0\nq,A,0,1\nr,0,1,0\n",
    ],
)
def test_a_matrix_keeps_long_integers(text):
    host = read(text.replace("A", str(2**53 + 1)))
    assert pc.count_by_weight(host, "path:3", edge_weight="weight") == {2**53 + 2: 1}


@pytest.mark.parametrize("first", ["a,b,weight", "b\ta\tcost", "0 1 length"])
def test_the_title_of_a_weight_shows_a_header_whose_other_titles_are_vertices(first):
    (u, v, title), mark = re.split(r"\W", first), first[1]
    host = read(f"{first}\n" + f"{u} 7 0.5\n7 {v} 2\n".replace(" ", mark))
    assert pc.count_by_weight(host, "path:3", edge_weight=title) == {Decimal("2.5"): 1}


def test_labels_that_are_vertices_too_under_made_up_titles():
    with pytest.warns(pc.InputWarning, match="could hold vertices"):
        assert pc.read(as_file("V1,V2,V3\na,b,b\nb,c,a\n")).edges == [("a", "b"), ("b", "c")]


def test_points_that_may_part_thousands_draw_a_warning_when_the_column_is_used():
    host = read("from;to;metres;km\na;b;1.250;1.250\nb;c;980;0.980\n")
    with warnings.catch_warnings(action="error"):
        assert pc.count_by_weight(host, "path:3", edge_weight="km") == {Decimal("2.23"): 1}
    with pytest.warns(pc.InputWarning, match="column 3, the point of '1.250'"):
        pc.count_by_weight(host, "path:3", edge_weight="metres")
