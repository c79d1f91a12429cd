"""Automorphism groups, canonical forms and component types."""

import random
from math import factorial

import igraph
import networkx as nx
import pytest

import planarcount as pc
from planarcount._pattern.family import family_of
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.symmetry import Group, canonical_order

from hosts import apollonian, buckyball, shuffled


def as_pattern(graph, colours=None):
    plain = Pattern.plain(len(graph), nx.convert_node_labels_to_integers(graph).edges)
    return Pattern(tuple(colours), plain.adjacent) if colours else plain


def form(graph):
    pattern = as_pattern(graph)
    return pattern.induced(canonical_order(pattern)).key()


def spider(legs):
    return nx.Graph([(0, i) for i in range(1, legs + 1)] + [(i, i + legs) for i in range(1, legs + 1)])


HARD = [
    nx.petersen_graph(),
    nx.frucht_graph(),
    nx.hypercube_graph(5),
    nx.paley_graph(13).to_undirected(),
    nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4)),
    nx.disjoint_union_all([nx.cycle_graph(3), nx.cycle_graph(6), nx.cycle_graph(3)]),
    nx.balanced_tree(3, 4),
    nx.random_regular_graph(3, 60, seed=1),
    nx.grid_2d_graph(14, 14),
    nx.star_graph(200),
    spider(100),
    apollonian(4),
    buckyball(),
]


@pytest.mark.parametrize("graph", HARD, ids=str)
def test_symmetric_patterns(graph):
    assert Group(as_pattern(graph)).order == igraph.Graph.from_networkx(graph).count_automorphisms()
    assert form(graph) == form(shuffled(graph, 1))


def test_forms_tell_all_small_graphs_apart():
    graphs = nx.graph_atlas_g()[1::2]
    forms = [form(graph) for graph in graphs]
    assert len(set(forms)) == len(graphs)
    assert forms == [form(shuffled(graph, i)) for i, graph in enumerate(graphs)]


@pytest.mark.parametrize("seed", range(40))
def test_each_automorphism_has_one_number(seed):
    rng = random.Random(seed)
    piece = rng.choice([nx.gnp_random_graph(rng.randint(1, 4), 0.6, seed), nx.cycle_graph(4), nx.path_graph(3)])
    graph = nx.disjoint_union_all([piece] * rng.randint(1, 2))
    colours = [rng.random() < 0.15 for _ in graph]
    family, order = family_of(as_pattern(graph, colours))
    (size,) = family.sizes
    member = family.member(size)
    assert member.key() == as_pattern(graph, colours).induced(order).key()
    number = family.automorphisms(size)
    assert number == igraph.Graph.from_networkx(graph).count_automorphisms(color=list(map(int, colours)))
    images = {tuple(family.automorphism(size, index)) for index in range(min(number, 300))}
    assert len(images) == min(number, 300)
    assert all(member.induced(image).key() == member.key() for image in images)


def test_a_thousand_equal_components():
    pattern = shuffled(nx.disjoint_union_all([nx.cycle_graph(4)] * 1000), 1)
    assert pc.count("1000*cycle:4", pattern, embeddings=True) == factorial(1000) * 8**1000
