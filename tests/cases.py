"""Seeded random questions that mix every option, and their answers by the oracle."""

import random
from dataclasses import dataclass

import networkx as nx

import planarcount as pc

import oracle

FIRST_SIZES = {"path": 2, "cycle": 3, "matching": 0, "triangles": 0, "independent-set": 0}


def named_graph(kind, size, directed):
    """A named graph, built apart from the package."""
    if kind in ("path", "cycle"):
        return getattr(nx, f"{kind}_graph")(size, nx.DiGraph if directed else nx.Graph)
    if kind == "star":
        return nx.star_graph(size)
    width = {"independent-set": 1, "matching": 2, "triangles": 3}[kind]
    return nx.disjoint_union_all([nx.Graph(), *[nx.complete_graph(width)] * size])


def random_graph(rng, n, density, directed, labels=""):
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_nodes_from(rng.sample(range(n), n))
    for u in range(n):
        for v in range(u):
            if rng.random() < density:
                graph.add_edges_from(rng.choice([[(u, v)], [(v, u)], [(u, v), (v, u)]]) if directed else [(u, v)])
    return labelled(rng, graph, labels)


def labelled(rng, graph, labels):
    """Each vertex and edge gets one of the labels, where "-" stands for none."""
    for *_, data in [*graph.nodes(data=True), *graph.edges(data=True)] if labels else ():
        if (label := rng.choice(labels)) != "-":
            data["tag"] = label
    return graph


def random_host(rng, directed):
    """Small and dense, or long and thin so that it has windows, or a grid."""
    shape = rng.choice(["dense", "dense", "sparse", "long", "long", "hub", "grid"])
    if shape in ("dense", "sparse"):
        return random_graph(rng, rng.randint(1, 8), 0.65 if shape == "dense" else 0.3, directed)
    if shape == "grid":
        edges = nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, rng.randint(3, 4))).edges
    elif shape == "hub":
        edges = [(u, v) for u in range(2) for v in range(u + 1, 9) if rng.random() < 0.8] + [(3, 4), (4, 5)]
    else:
        edges = [(u, u + step) for u in range(rng.randint(7, 11)) for step in (1, 2) if rng.random() < 0.75]
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_node(0)
    for u, v in rng.sample(list(edges), len(edges)):
        graph.add_edges_from(rng.choice([[(u, v)], [(v, u)], [(u, v), (v, u)]]) if directed else [(u, v)])
    return graph


@dataclass
class Case:
    host: nx.Graph
    pattern: object
    members: dict  # size -> graph, for a pattern with no size or a range; else its one graph under None
    meaning: dict  # as the oracle takes it
    options: dict  # as the package takes it
    smaller: dict | None  # size -> graph, if the pattern can be counted by size

    def maps(self, graph):
        """What is counted: embeddings, or one for each copy."""
        meaning = self.meaning_for(graph)
        if not self.has_pinned_vertices(graph):
            return []
        return (oracle.embeddings if self.options["embeddings"] else oracle.copies)(self.host, graph, **meaning)

    def has_pinned_vertices(self, graph):
        has_ends = len(graph) > 1 or "between" not in self.options
        return has_ends and self.options["pin"].keys() <= set(graph)

    def meaning_for(self, graph):
        ends = zip((0, len(graph) - 1), self.options.get("between", ()), strict=False)
        return self.meaning | {"pin": self.options["pin"] | dict(ends)}

    def all_maps(self):
        return [f for graph in self.members.values() for f in self.maps(graph)]

    def extreme_maps(self, only):
        """Those of the largest member that has any, or of the smallest."""
        groups = [maps for graph in sorted(self.members.values(), key=len) if (maps := self.maps(graph))]
        return groups[-1 if only == "max" else 0] if groups else []

    def identity(self, f):
        """What tells this map from the others that are counted."""
        if self.options["embeddings"]:
            return frozenset(f.items())
        graph = next(graph for graph in self.members.values() if set(graph) == set(f))
        return oracle.copy_of(f, graph, **self.meaning_for(graph))

    def valid_maps(self):
        """Every embedding."""
        members = filter(self.has_pinned_vertices, self.members.values())
        found = (oracle.embeddings(self.host, graph, **self.meaning_for(graph)) for graph in members)
        return {frozenset(f.items()) for maps in found for f in maps}


def random_pattern(rng, directed, labels):
    if rng.random() < 0.35:
        part = random_graph(rng, rng.randint(1, 2), 1, directed, labels)
        other = random_graph(rng, rng.randint(0, 2), 0.8, directed, labels)
        return nx.disjoint_union_all([part, other, part])
    if rng.random() < 0.3:
        chain = getattr(nx, rng.choice(["path_graph", "cycle_graph"]))(
            rng.randint(3, 5), nx.DiGraph if directed else None
        )
        return labelled(rng, chain, rng.choice([labels, labels[:1], "-----a"]) if labels else "")
    if rng.random() < 0.3:
        return labelled(rng, nx.random_labeled_tree(rng.randint(3, 6), seed=rng.randrange(999)), labels and "----a")
    return random_graph(rng, rng.randint(0, 5), 0.55, directed, labels)


def random_case(seed, plain=False):
    """With `plain`, the host has no direction, labels, pins or monitors."""
    rng, ranges = random.Random(seed), random.Random(f"range {seed}")

    def sometimes(chance):
        return rng.random() < chance and not plain

    directed, labels = sometimes(0.3), sometimes(0.25)
    host = labelled(rng, random_host(rng, directed and rng.random() < 0.85), "aaab-" if labels else "")
    vertices, induced, smaller = list(host), rng.random() < 0.4, None
    options = {"embeddings": rng.random() < 0.25, "directed": directed}
    if labels:
        host.nodes[vertices[0]]["tag"] = "a"
        has_edge_labels = any(data for *_, data in host.edges(data=True))
        options |= rng.choice(
            [{"vertex_label": "tag"}, {"edge_label": "tag"}, {"vertex_label": "tag", "edge_label": "tag"}][
                : 3 if has_edge_labels else 1
            ]
        )
    if rng.random() < 0.5:
        pattern = random_pattern(rng, directed and rng.random() < 0.85, "a--b-" if labels else "")
        members = {None: pattern}
    else:
        kind = rng.choice([*FIRST_SIZES, "path", "cycle", "star"])
        first, width = FIRST_SIZES.get(kind, 1), {"matching": 2, "triangles": 3}.get(kind, 1)
        endless = kind != "star" and len(host) <= (9 if kind == "cycle" else 6) and rng.random() < 0.6
        top = (
            len(host) // width
            if endless
            else rng.randint(max(first, 1), {"cycle": 8, "path": 6}.get(kind, 4 // width + (width > 1)))
        )
        if width > 1 and len(host) > 8 and not endless:
            top = min(top, 2)
        smaller = {size: named_graph(kind, size, directed) for size in range(first, top + 1)}
        pattern, members = (kind, smaller) if endless else (f"{kind}:{top}", {None: smaller[top]})
        if not endless and ranges.random() < 0.5:
            least = ranges.randint(0 if kind != "cycle" else 2 if directed else 3, top)
            members = smaller = {size: named_graph(kind, size, directed) for size in range(least, top + 1)}
            pattern = f"{kind}:{least}-{top}"
        induced |= kind == "independent-set"
        if kind == "path" and len(host) > 1 and sometimes(0.3):
            options["between"] = tuple(rng.sample(vertices, 2))
    largest = max(map(len, members.values()), default=0)
    options["pin"] = {}
    if largest and "between" not in options and sometimes(0.25):
        pinned = rng.choice([[0], rng.sample(range(largest), min(largest, rng.randint(1, 2)))])
        options["pin"] = {p: rng.choice(vertices) for p in pinned}
    monitors = []
    while len(monitors) < 2 and sometimes(0.25):
        low = rng.choice([0, 0, 1, 2])
        monitors.append((rng.sample(vertices, rng.randint(0, len(vertices))), low, low + rng.randint(0, 3)))
    meaning = {key: options.get(key) for key in ("directed", "vertex_label", "edge_label")}
    options |= {"induced": induced, "monitors": [pc.Monitor(*monitor) for monitor in monitors]}
    return Case(host, pattern, members, meaning | {"induced": induced, "monitors": monitors}, options, smaller)
