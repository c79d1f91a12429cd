"""Damaged files give a graph or an InputError, and nothing else."""

import gzip
import random
import re
import warnings

import pytest
from format_samples import SAMPLES, as_file, house, shape

import planarcount as pc

PIECES = [
    *(bytes([byte]) for byte in b"\0\xff\n\r\t \"'#%*,;:<>[]{}\\/-+.=&~?01789aex"),
    *b"-1 007 1e999 nan 99999999999 null true -- -> /* &a; \xef\xbb\xbf \xe2\x80\xa8 \xc2\xb2".split(),
    b"9" * 5000,
]
# These formats promise a length, or close what they open, so that a cut must show.
SELF_CHECKING = [name for name in SAMPLES if not name.endswith((".edges", ".csv", ".tsv", ".adjlist", ".net", ".obj"))]


def mutated(data, rng):
    for _ in range(rng.choice([1, 1, 2, 5])):
        unit = rng.choice([rb"(?s).", rb"(?s)\w+|.", rb".*\n|.+"])
        parts = re.findall(unit, data) or [b""]
        at, other = rng.randrange(len(parts)), rng.randrange(len(parts))
        match rng.randrange(6):
            case 0:
                del parts[at]
            case 1:
                parts.insert(at, rng.choice(PIECES))
            case 2:
                parts[at] = rng.choice(PIECES)
            case 3:
                parts[at] = parts[other]
            case 4:
                parts.insert(at, parts[other])
            case 5:
                del parts[at : at + other]
        data = b"".join(parts)
    return data


def graphs_or_none(data, name, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", pc.InputWarning)
        try:
            return list(pc.read_all(as_file(data, name), **options))
        except pc.InputError as error:
            assert name in str(error) and "\n" not in str(error) and len(str(error)) < 900
            return None


@pytest.mark.parametrize("rounds", [80, pytest.param(2000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", SAMPLES)
def test_a_mutated_file_gives_a_sound_graph_or_an_input_error(name, rounds):
    rng = random.Random(f"{name} {rounds}")
    for _ in range(rounds):
        data = mutated(SAMPLES[name][0], rng)
        options = rng.choice([{}, {}, {}, {"header": True}, {"header": False}, {"columns": "2,1"}])
        for graph in graphs_or_none(data, rng.choice([name, name, "sample"]), **options) or ():
            listing = graph._stored.listing
            if len(listing.names) < 1000:
                assert len(set(graph.vertices)) == len(graph.vertices), data
                assert all(0 <= end < len(listing.names) for end in (*listing.tails, *listing.heads)), data
                assert all(len(column) == len(listing.names) for column in listing.vertex_data.values()), data
                assert all(len(column) == len(listing.tails) for column in listing.edge_data.values()), data


@pytest.mark.parametrize("name", [name for name in SELF_CHECKING if name != "house.s6"])
def test_a_file_cut_at_any_byte_is_refused_or_whole(name):
    data, names = SAMPLES[name]
    for length in range(len(data)):
        graphs = graphs_or_none(data[:length], name)
        assert graphs is None or [shape(graph) for graph in graphs] == [house(names)], data[:length]


def test_a_damaged_archive_is_refused_or_whole():
    packed, rng = gzip.compress(SAMPLES["plain.edges"][0], mtime=0), random.Random(1)
    for _ in range(300):
        data = packed[:2] + mutated(packed[2:], rng)
        graphs = graphs_or_none(data, "plain.edges.gz")
        assert graphs is None or shape(graphs[0]) == house(range(6))


# Tables and lists whose shape must be judged, and formats that the house does not fit.
OTHERS = {
    "r.txt": '"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n"3" "c" "a"\n',
    "rivals.csv": "node1,node2,start,end\na,b,2001,2002\nb,c,2002,2003\n",
    "default.csv": "0,1,2\n1,2,0.5\n2,3,1.5\n3,1,2.5\n",
    "top.csv": "a,b,c,d\n0,1,0,1\n1,0,1,0\n0,1,0,1\n1,0,1,0\n",
    "floats.txt": "0.0 1.0 2.0\n1.0 2.0 3.0\n2.0 3.0 0.0\n3.0 0.0 1.0\n",
    "places.txt": "1 2\n0 2\n0 1 3\n2\n",
    "names.adjlist": 'a b: "c d", (1, 2)\n"c d"\ta b\n(1, 2) -> [e]\n',
    "multiline.txt": "a 2\nb {}\nc {'w': 1}\nb 1\nc {}\nc 0\n",
    "atoms.xyz": "3\ntitle\nC 0.0 0.0 0.0\nO 1.2 0.0 0.0\nH -0.9 0.4 0.0\n",
    "flat.json": '[{"data": {"id": "a"}}, {"data": {"id": 2}}, {"data": {"id": "e", "source": "a", "target": 2}}]',
    "places.json": '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}, [1, 0, {"w": 1}]]}',
    "pairs.json": '{"0": [[1, 2], [2, 1]], "1": [[0, 2]], "2": {"0": {"w": [1]}}}',
    "rows.json": "[[1, 2, 3], [0, 2], [[0, 1], 3, 1.5], [0, 2]]",
}


@pytest.mark.parametrize("rounds", [80, pytest.param(2000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", OTHERS)
def test_a_mutated_lookalike_gives_a_graph_or_an_input_error(name, rounds):
    rng = random.Random(f"{name} {rounds}")
    for _ in range(rounds):
        data = mutated(OTHERS[name].encode(), rng)
        options = rng.choice([{}, {}, {}, {"header": True}, {"format": "matrix"}, {"format": "adjlist"}])
        for graph in graphs_or_none(data, name, **options) or ():
            assert len(set(graph.vertices)) == len(graph.vertices), data
