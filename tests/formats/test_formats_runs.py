"""Runs of plain items are a shortcut: without them, every file gives the same graph or the same error."""

import pickle
import random
import warnings

import pytest
from format_samples import as_file, read
from test_formats_mutation import mutated

import planarcount as pc
from planarcount._formats.declared import Declared
from planarcount._formats.runs import Item

TEXTS = {
    "g.graphml": """<graphml><key id="w" for="edge" attr.name="km" attr.type="double"><default>1</default></key>
<graph edgedefault="directed"><node id="a"/> <node id="b" ><data key="x">1</data>
<data key="y"> </data></node><node id="c"></node>
<!-- <edge source="a" target="c"/> --><node id="d"><data key="x"><![CDATA[<node id="e"/>]]></data></node>
<edge source="a" target="b"/><edge id="1" source="b" target="c"><data key="w">2.5</data></edge>
<edge source="c" target="d" id="2"><data key="k">a &amp; b</data></edge><edge source="d" target="a" directed="false"/>
<edge source="a" target="c" /></graph></graphml>""",
    "g.gml": """graph [ node [ id 1 label "a ] b" graphics [ x 1 y 2.5 fill "#]" ] ]
node [ id 2 graphics [ x 3 y 4 ] ] node [ label "c&amp;" id 3 graphics [ x 0 y 0 ] ] # node [ id 4 ]
edge [ source 1 target 2 weight 1.5 kind road ]
edge [ source 2 target 3 line [ width 2 ] km -4 ] edge [ target 1 source 3 ] directed 1 ]""",
    "g.dot": """digraph { a; b [pos="1,2", c=x]; "c d" node [c=1] e -> f [w=2.5; k="x y"]
a -> b; b -> "c d" -> e; { g -> 1 1 -> 2.5 } -> a edge [w=1] f -> g; g -> b [w=3] [z=1]; b [c=2] rank = same
/* a -> f */ a:n -> e, g
}""",
    "strict.dot": 'strict graph { a -- b [w=1]; b -- c; edge [k=2]; b -- a [v=2]; "c" -- a\n c -- b }',
}


def seen(data, name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pc.InputWarning)
        try:
            graphs = list(pc.read_all(as_file(data, name)))
        except pc.InputError as error:
            return str(error)
    listings = [graph._stored.listing for graph in graphs]
    data = [(dict(one.vertex_data), dict(one.edge_data), one.positions is None) for one in listings]
    return [(graph.vertices, graph.edges, graph.directed) for graph in graphs], repr(data)


@pytest.mark.parametrize("rounds", [300, pytest.param(5000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", TEXTS)
def test_runs_change_nothing(name, rounds, monkeypatch):
    rng, text = random.Random(rounds), TEXTS[name].encode()
    files = [text, *(mutated(text, rng) for _ in range(rounds))]
    runs, run = [], Item.run
    monkeypatch.setattr(Item, "run", lambda *call: runs.append(run(*call)) or runs[-1])
    with_runs = [seen(data, name) for data in files]
    assert sum(map(bool, runs)) > rounds / 2 and not isinstance(with_runs[0], str)
    monkeypatch.setattr(Item, "run", lambda *_: None)
    monkeypatch.setattr(Item, "starts", lambda *_: False)
    monkeypatch.setattr(Declared, "_numbered", lambda *_: None)
    for data, found in zip(files, with_runs, strict=True):
        assert found == seen(data, name), data.decode(errors="replace")


@pytest.mark.parametrize("name", ["g.graphml", "g.gml", "g.dot"])
def test_attributes_that_are_still_text_survive_pickling(name):
    graph = read(TEXTS[name], name)
    assert dict(pickle.loads(pickle.dumps(graph))._stored.listing.edge_data) == dict(graph._stored.listing.edge_data)


def test_an_error_far_into_a_run_has_its_line():
    edges = "".join(f'<edge source="a"\n target="{"ab"[line == 1234]}"/>\n' for line in range(1500))
    with pytest.raises(pc.InputError, match=f"line {2 * 1234 + 2}: .*'b'"):
        read(f'<graphml><graph><node id="a"/>\n{edges}</graph></graphml>')
