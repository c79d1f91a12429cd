"""The public surface, which later releases may add to and must not otherwise change. The manual names all of it."""

import inspect
import json
import re
from pathlib import Path

import click
import pytest

import planarcount as pc
from planarcount._cli.main import _planarcount, run
from planarcount._question.options import Options

DOCS = Path(__file__).parents[1] / "docs"

ASKING = "(host, pattern, **options)"
RUNNING = "workers=None, executor=None, time_limit=None, memory_limit=None, checkpoint=None, progress=None"
READING = "(path, *, format=None, columns=None, header=None, encoding=None, directed=None, hydrogens=False)"
SIGNATURES = {
    **dict.fromkeys(("count", "count_by_size", "count_by_vertex", "count_by_edge", "count_by_weight"), ASKING),
    **dict.fromkeys(("find", "plan"), ASKING),
    **dict.fromkeys(("read", "read_all"), READING),
    "count_by_region": "(host, pattern, regions, **options)",
    "matches": "(host, pattern, *, order=None, **options)",
    "sample": "(host, pattern, n=1, *, seed=None, **options)",
    "tabulate": "(hosts, patterns, by='host', orbits=False, **options)",
    "census": f"(host, k, *, directed=None, {RUNNING})",
    "graphlets": f"(host, k, by='vertex', *, directed=None, {RUNNING})",
    "draw": "(host, pattern=None, ax=None, *, n=1, seed=None, by_vertex=False, by_edge=False, panels=None, "
    "positions=None, names=None, **options)",
    "Graph": "(source=(), *, vertices=(), directed=None)",
    "Monitor": "(vertices, low=0, high=None)",
    "Plan": "(method, tasks, seconds, memory, fits, methods=<factory>, sigma=<factory>, advice=<factory>)",
    "Thresholds": "(*, base_case=None, theta=None, p=None, q=None, delta=None, boundary=None, load=None, "
    "gadgets=False)",
}
ATTRIBUTES = {
    "Copy": "edges weight",
    "Graph": "vertices edges directed",
    "Monitor": "vertices low high",
    "Plan": "method tasks seconds memory fits methods sigma advice",
    "Thresholds": "base_case theta p q delta boundary load gadgets at paper small",
}
BASES = {
    "Error": (Exception,),
    "InputError": (pc.Error, ValueError),
    "LimitReached": (pc.Error,),
    "InputWarning": (UserWarning,),
    "Copy": (dict,),
}
KEYWORDS = """induced embeddings directed vertex_label edge_label pin between monitors spanning with_edges without_edges
    vertex_weight edge_weight weight_range weight_unit vertex_factor edge_factor only method thresholds
    workers executor time_limit memory_limit checkpoint progress"""

FILE_FLAGS = "--directed --undirected --format --columns --header --no-header --encoding --hydrogens"
RUN_FLAGS = f"{FILE_FLAGS} --workers --scheduler --time-limit --memory-limit --checkpoint --quiet -q"
QUERY_FLAGS = f"""{RUN_FLAGS} --induced --embeddings --vertex-label --edge-label --pin --between --monitor --spanning
    --with-edge --without-edge --vertex-weight --edge-weight --weight-range --weight-unit --max --min
    --vertex-factor --edge-factor --method --thresholds"""
COUNT_FLAGS = f"{QUERY_FLAGS} --json --by-size --by-vertex --by-edge --by-weight"
FLAGS = {
    "count": COUNT_FLAGS,
    "plan": f"{COUNT_FLAGS} --verbose -v",
    "find": f"{QUERY_FLAGS} --json --edges",
    "list": f"{QUERY_FLAGS} --json --edges --limit --order",
    "sample": f"{QUERY_FLAGS} --json --edges -n --seed",
    "draw": f"{QUERY_FLAGS} --output -o -n --seed --by-vertex --by-edge --panels --no-panels --names --no-names",
    "census": f"{RUN_FLAGS} --json",
    "graphlets": f"{RUN_FLAGS} --json --by-edge",
    "info": f"{FILE_FLAGS} --json",
}
JSON_KEYS = {
    "count path:3 path": "count method",
    "count path:3 path --by-size": "count method by_size",
    "count path:3 path --by-weight": "count method by_weight",
    "count path:3 path --by-vertex": "method by_vertex",
    "count path:3 path --by-edge": "method by_edge",
    "find path:3 path --edges": "vertices edges weight",
    "plan path:3 path": ATTRIBUTES["Plan"],
    "census path:3 3": "census names",
    "graphlets path:3 4": "by_vertex",
    "graphlets path:3 4 --by-edge": "by_edge",
    "info path:3": "vertices edges directed planar components max_degree coordinates first_vertices "
    "vertex_attributes edge_attributes",
}


def words_of(*pages):
    return set(re.findall(r"[-\w]+", " ".join((DOCS / page).read_text() for page in pages)))


def test_the_names():
    assert set(pc.__all__) == {*SIGNATURES, *ATTRIBUTES, *BASES} <= words_of("api.md")
    assert all(issubclass(getattr(pc, name), base) for name, bases in BASES.items() for base in bases)


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_signature(name):
    parameters = inspect.signature(getattr(pc, name)).parameters.values()
    assert str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters])) == SIGNATURES[name]


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_the_attributes_of_a_class(name):
    kind = getattr(pc, name)
    own = {*dir(kind), *getattr(kind, "__dataclass_fields__", ())} - set(dir(dict))
    assert {each for each in own if not each.startswith("_")} == set(ATTRIBUTES[name].split())


def test_the_keywords():
    assert set(Options.__optional_keys__) == set(KEYWORDS.split()) <= words_of("api.md")


def test_the_commands_and_their_flags():
    context = click.Context(_planarcount)
    assert set(_planarcount.list_commands(context)) == set(FLAGS)
    for name, flags in FLAGS.items():
        options = [each for each in _planarcount.get_command(context, name).params if isinstance(each, click.Option)]
        assert {flag for each in options for flag in each.opts + each.secondary_opts} == set(flags.split()), name
        assert set(flags.split()) - words_of("cli.md") == set()


@pytest.mark.parametrize("line", JSON_KEYS)
def test_the_keys_of_json(line, capsys):
    assert run([*line.split(), "--json"]) == 0
    keys = set(JSON_KEYS[line].split())
    assert set(json.loads(capsys.readouterr().out)) == keys
    assert keys - words_of("cli.md") == set()
