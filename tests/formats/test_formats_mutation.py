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
