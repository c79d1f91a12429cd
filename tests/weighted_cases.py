"""The questions of cases.py, with weights, factors and edges mixed in."""

import random
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import networkx as nx

import oracle
from cases import Case, random_case

WEIGHTS = [range(1, 10), range(3), range(-4, 6), [0.1, 0.2, 0.3, 2.5, -0.75, 0], [10, 20, 50], [1, 2, 10**30]]
FACTORS = [range(1, 5), range(3), range(-2, 4), [0.5, 1.25, 3], [0.1, -0.1, 1.5, 0], [1, 10**25, 7], [1e-40, 1e30, 1]]
NUMBERS = [2, 3, 0.5, 1.1, 0, -1, -0.5]


@dataclass(frozen=True, eq=False)
class Found:
    """One of the things that are counted."""

    f: dict
    size: int
    edges: set
    weight: Fraction
    product: Fraction


@dataclass
class Mixed:
    case: Case
    added: dict  # the further options

    @property
    def arguments(self):
        return self.case.host, self.case.pattern

    @property
    def options(self):
        return self.case.options | self.added

    @property
    def directed(self):
        return self.case.options["directed"]

    @cached_property
    def parts(self):
        return oracle.host_edges(self.case.host, self.directed)

    def edge(self, pair):
        return tuple(pair) if self.directed else frozenset(pair)

    def weighed(self, members):
        """All their copies, before the further options exclude any."""
        host, found = self.case.host, []
        for size, graph in members.items():
            size = self._only_size(graph) if size is None else size
            for f in self.case.maps(graph):
                used = f.values(), oracle.edges_of(f, graph, self.directed), self.parts
                weighted = self.added.keys() & {"vertex_weight", "edge_weight"}
                weight = oracle.weight(host, *used, **self.added) if weighted else size
                found.append(Found(f, size, used[1], weight, oracle.product(host, *used, **self.added)))
        return found

    def _only_size(self, graph):
        """None for a pattern that is given as a graph, unless it is connected."""
        if isinstance(self.case.pattern, str):
            return int(self.case.pattern.split(":")[1])
        return len(graph) if len(graph) and nx.is_connected(graph.to_undirected()) else None

    def allowed(self, members):
        added, (low, high) = self.added, self.added.get("weight_range", (None, None))
        found = [
            each
            for each in self.weighed(members)
            if (not added.get("spanning") or len(each.f) == len(self.case.host))
            and all(self.edge(pair) in each.edges for pair in added.get("with_edges", ()))
            and not any(self.edge(pair) in each.edges for pair in added.get("without_edges", ()))
            and (low is None or low <= each.weight)
            and (high is None or each.weight <= high)
        ]
        if added.get("only") and found and found[0].weight is not None:
            best = {"max": max, "min": min}[added["only"]](each.weight for each in found)
            return [each for each in found if each.weight == best]
        return found

    @cached_property
    def found(self):
        return self.allowed(self.case.members)


def summed(found, keys):
    """{key: the sum of the products of those that have it}, without zeros."""
    sums = Counter()
    for each in found:
        for key in keys(each):
            sums[key] += each.product
    return {key: number for key, number in sums.items() if number}


def _with_attributes(rng, host):
    """Also with some parallel edges, which have the labels of their originals."""
    host = host.copy()
    host.add_edges_from([edge for edge in host.edges(data=True) if rng.random() < 0.1])
    for items in (host.nodes(data=True), host.edges(data=True)):
        weights, factors = rng.choice(WEIGHTS), rng.choice(FACTORS)
        for *_, data in items:
            data.update(w=rng.choice(weights), f=rng.choice(factors))
    return host


def mixed_case(seed):
    return mixed_into(random_case(seed, plain=seed % 3 == 0), random.Random(f"mixed {seed}"))


def mixed_into(case, rng, kind=Mixed):
    """Limits and edges are mostly taken from a copy, so that some are left."""
    case.host, added = _with_attributes(rng, case.host), {}
    if rng.random() < 0.55:
        added |= dict.fromkeys(rng.choice([["vertex_weight"], ["edge_weight"], ["vertex_weight", "edge_weight"]]), "w")
        if rng.random() < 0.2:
            added["weight_unit"] = rng.choice([2, 0.5, 3])
    for name in ("vertex_factor", "edge_factor"):
        if rng.random() < 0.28:
            added[name] = "f" if rng.random() < 0.7 else rng.choice(NUMBERS)
    every = kind(case, added).weighed(case.members)
    some = rng.choice(every) if every else Found({}, 0, set(), 1, 1)
    if some.weight is not None and rng.random() < 0.4 and (every or isinstance(case.pattern, str)):
        low, high = sorted((some.weight, rng.choice([some, *every]).weight))
        added["weight_range"] = rng.choice(
            [(low, high), (low, high), (None, high), (low, None), (low, high + Fraction(1, 3))]
        )
    edges = sorted(map(tuple, oracle.host_edges(case.host, case.options["directed"])))
    if edges and rng.random() < 0.22:
        pool = sorted(map(tuple, some.edges)) if some.edges and rng.random() < 0.8 else edges
        added["with_edges"] = rng.sample(pool, min(len(pool), rng.randint(1, 2)))
    if edges and rng.random() < 0.22:
        added["without_edges"] = rng.sample(edges, min(len(edges), rng.randint(1, 3)))
    if rng.random() < (0.4 if any(len(each.f) == len(case.host) for each in every) else 0.02):
        added["spanning"] = True
    if rng.random() < 0.25:
        added["only"] = rng.choice(["max", "min"])
    return kind(case, added)
