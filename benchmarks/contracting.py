"""Counts all independent sets or matchings with cotengra, in floats: python -m benchmarks.contracting WAY EDGES PATTERN

It prints the count's decimal logarithm.
"""

import math
import sys
from collections import defaultdict

import numpy as np

from benchmarks.rivals import read

# How it seeks an order of contraction: the rounds of its hyper-optimiser, or 0 for its quick random greedy search.
WAYS = {"greedy": 0, "hyper-8": 8, "hyper-32": 32}


def _independent_sets(edges: list[tuple[int, int]]) -> list[tuple[tuple[int, ...], np.ndarray]]:
    """An index for each vertex, and a tensor for each edge."""
    return [(edge, np.array([[1.0, 1.0], [1.0, 0.0]])) for edge in edges]


def _matchings(edges: list[tuple[int, int]]) -> list[tuple[tuple[int, ...], np.ndarray]]:
    """An index for each edge, and a tensor for each vertex."""
    incident = defaultdict(list)
    for number, edge in enumerate(edges):
        for vertex in edge:
            incident[vertex].append(number)
    return [(tuple(own), 1.0 * (np.indices([2] * len(own)).sum(axis=0) <= 1)) for own in incident.values()]


def main(way: str, path: str, pattern: str) -> None:
    import cotengra

    edges = read(path)[1]
    indices, arrays = zip(*{"independent-set": _independent_sets, "matching": _matchings}[pattern](edges), strict=True)
    optimizer = cotengra.RandomGreedyOptimizer(max_repeats=64, parallel=False, seed=1)
    if WAYS[way]:
        optimizer = cotengra.HyperOptimizer(max_repeats=WAYS[way], parallel=False, reconf_opts={}, optlib="random")
    tree = cotengra.array_contract_tree(indices, (), shapes=[array.shape for array in arrays], optimize=optimizer)
    mantissa, exponent = tree.contract(arrays, strip_exponent=True)
    print(math.log10(mantissa) + exponent)


if __name__ == "__main__":
    main(*sys.argv[1:])
