"""A query for spanning trees, as a network in which the forced edges are contracted."""

from dataclasses import dataclass
from functools import cached_property
from random import Random

import numpy as np

from planarcount._arrays import Ints, Wholes, ints
from planarcount._goals import BY_EDGE, ByEdge
from planarcount._graph.graph import BOTH
from planarcount._job import Run
from planarcount._methods.determinant.folding import folded_form
from planarcount._methods.determinant.kirchhoff import Network
from planarcount._methods.determinant.matrix import NOTHING, Form
from planarcount._methods.determinant.model import Model, balanced_product, slots_for, vertex_product
from planarcount._query import Query
from planarcount._samplers import Copy, subgraph_copy


@dataclass(eq=False)
class Trees(Model):
    """Edges are named by their slots from the lower end."""

    query: Query
    network: Network
    forced: Ints
    constant: int

    @cached_property
    def form(self) -> Form:
        return self.network.form if self.query.goal == BY_EDGE else folded_form(self.network)

    def by_slot(self, count: int, derivatives: Wholes) -> ByEdge:
        host = self.query.host
        counts = np.zeros(len(host.target), object)
        counts[self.network.name] = derivatives * self.network.factor
        counts[self.forced] = count
        both: ByEdge = np.where(host.sources() < host.target, counts, counts[host.opposite])
        return both

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        from planarcount._methods.determinant.tree_sampler import draw_trees

        host = self.query.host
        ends = np.column_stack((host.sources(), host.target))
        trees = draw_trees(self.network, run, rng, number)
        return [subgraph_copy(host.n, range(host.n), ends[np.append(self.forced, own)].tolist()) for own in trees]


def trees_of(query: Query) -> Trees | None:
    """None if there is no copy, or each counts as 0."""
    host, tails = query.host, query.host.sources()
    factor = host.slot_factor if len(host.slot_factor) else np.ones(len(tails), np.int64)
    slots = ints(np.flatnonzero(slots_for(query, BOTH) & (tails < host.target) & (factor != 0)))
    network = Network(host.n, tails[slots], host.target[slots], factor[slots], slots)
    forced = ints(np.flatnonzero(host.forced[slots])) if len(host.forced) else NOTHING
    if len(forced):
        network = network.minor(forced, NOTHING)
    # Each forced edge takes away a vertex, unless it is barred or closes a cycle.
    if network.n != host.n - query.forced or len(network.outward[0]) < network.n:
        return None
    constant = vertex_product(query) * balanced_product(factor[slots[forced]].tolist())
    return Trees(query, network, slots[forced], constant) if constant else None
