"""Tables with more in them than the two ends of an edge, and the honest lists that come closest to them."""

import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from format_samples import read, shape, shape_of
from scipy.spatial import Delaunay, KDTree

import planarcount as pc

POINTS = np.random.default_rng(0).random((12, 2))
FACES = Delaunay(POINTS).simplices
NEAREST = KDTree(POINTS).query(POINTS, 4)[1]
EDGES = sorted({tuple(sorted((face[i - 1], face[i]))) for face in FACES.tolist() for i in range(3)})
QUADS = [(v, v + 1, v + 5, v + 4) for v in (0, 1, 2, 4, 5, 6)]


def text(rows, titles=""):
    return titles + "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize("titles", ["v1,v2,v3", "i,j,k", "V1,V2,V3", "node_a,node_b,node_c"])
def test_faces_under_a_series_of_titles_are_refused(titles):
    with pytest.raises(pc.InputError, match="more than two columns"):
        read(text(FACES, titles + "\n"))
    with pytest.raises(pc.InputError, match="more than two columns"):
        pc.Graph(pd.DataFrame(FACES, columns=titles.split(",")))


@pytest.mark.parametrize("weight", [lambda place: place % 3 + 1, lambda place: place / 8, lambda place: "road"])
def test_weights_under_a_series_of_titles_are_read(weight):
    rows = [(*edge, weight(place)) for place, edge in enumerate(EDGES)]
    assert shape(read(text(rows, "V1,V2,V3\n"))) == shape_of(EDGES)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("stop,n1,n2,n3\np,q,r,\nq,p,r,\nr,p,q,s\ns,r,,\n", "more than two columns"),
        (text(QUADS), "faces of a mesh"),
        (text(NEAREST), "--format adjlist"),
        (text(NEAREST[:, 1:]), "every cell"),
        ("10,20,30,40\n20,30,40,10\n", "transpose"),
        ("0,0,1\n1,2,2\n", "transpose"),
        ("0,1,2\n1,2,3\n0.5,1.5,2\n", "transpose|coordinates"),
        ("[[1, 5], [0, 2], [1, 3], [2, 4], [3, 5], [0, 4]]", "two neighbours"),
        ("1,C,0.0,0.7,0.0\n2,C,1.2,-0.7,0.0\n3,O,2.4,0.7,0.0\n", "xyz"),
        ("element,x,y,z\nC,0,1,0\nC,1,0,0\n", "xyz"),
        ("|from|to|\n|---|---|\n|p|q|\n|q|r|\n", "rule under"),
        (text([(u, v, int(abs(u - v) == 1)) for u in range(4) for v in range(4)], "from,to,n\n"), "'n' is 0"),
    ],
)
def test_it_is_refused(table, message):
    with pytest.raises(pc.InputError, match=message):
        read(table)


def test_an_index_that_was_shuffled_or_filtered_is_no_end():
    index = random.Random(0).sample(range(99), len(EDGES))
    table = pd.DataFrame(EDGES, index).to_csv(header=False)
    with pytest.raises(pc.InputError, match="--columns 2,3"):
        read(table)
    assert shape(read(table, columns="2,3")) == shape_of(EDGES)


@pytest.mark.parametrize("rows", [[(10, 20), (20, 30), (30, 10)], [(0, 2, 0.5), (2, 1, 2.0), (1, 3, 1.5)]])
def test_default_titles_that_the_rows_do_not_go_on_from(rows):
    table = pd.DataFrame(rows).to_csv(index=False)
    with pytest.raises(pc.InputError, match="--header"):
        read(table)
    assert shape(read(table, header=True)) == shape_of([row[:2] for row in rows])


def test_a_cross_table_whose_index_counts_from_0_is_no_matrix():
    with pytest.raises(pc.InputError, match="same titles"):
        pc.Graph(pd.crosstab(*np.array(nx.path_graph(6).edges).T))


def test_numbered_edges_are_refused():
    with pytest.raises(pc.InputError, match="edge for _, edge in rows"):
        pc.Graph(list(enumerate(EDGES)))


@pytest.mark.filterwarnings("error")
def test_honest_weighted_edges_are_read_quietly():
    assert pc.Graph([[0, 1, 5], [1, 2, 7]]).edges == [(0, 1), (1, 2)]
    sections = [("1.1", "1.2"), ("1.2", "2.1"), ("2.1", "1.1")]
    assert shape(read(text((*edge, 0.25) for edge in sections))) == shape_of(sections)
