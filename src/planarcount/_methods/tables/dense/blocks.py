"""Dense tables for trees and connected graphs, one or any number of them, along a sweep."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Bools, Floats, Ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.block_costs import GAP_BITS, unlimited_bits
from planarcount._methods.tables.costs import Model
from planarcount._methods.tables.counters import Counters
from planarcount._methods.tables.dense import base, frontier
from planarcount._methods.tables.dense.base import DenseCost
from planarcount._methods.tables.dense.passes import Step, Stepped, within_reach
from planarcount._methods.tables.dense.tolls import Taken, Tolls, coded
from planarcount._methods.tables.growth import CYCLE, Growth
from planarcount._native import Control, DenseTable, DenseWiring

_EDGE_CHOICES_FACTOR = 2  # more links for each state, if a vertex chooses its edges
_NONE_GONE = 0  # the first layer is no vertex


class BlockRule(NamedTuple):
    """See native/dense/block_machine.hpp."""

    layers: int
    left: int
    hub: int
    gone: int
    linked: int
    barred: int
    edge_tolls: list[int]
    used_toll: int
    induced: bool
    acyclic: bool
    single: bool
    adopts: bool
    shift: int
    last: bool


class _Merger(NamedTuple):
    """A rule in terms of vertices. `neighbours` is the hub's row, or empty if it takes no edge."""

    vertices: list[int]
    new: list[int]
    hub: int
    neighbours: list[int]
    gone: int | None


@dataclass(frozen=True, eq=False)
class DenseBlocks(Stepped):
    """`usable` says for each slot whether a copy may take it, and `model` is that of the sparse tables."""

    host: Csr
    usable: Bools
    growth: Growth
    counters: Counters
    model: Model
    tolls: Tolls | None

    @cached_property
    def _rows(self) -> list[list[int]]:
        return frontier.rows_of(self.host)

    def _window(self, gone: int) -> tuple[int, int]:
        """The sizes that can still lead to one that is wanted."""
        return max(self.counters.low - (self.host.n - gone), 0), self.counters.high

    def _bits(self, sweep: Ints, widths: Ints) -> Floats:
        bits = np.array([unlimited_bits(self.growth, width) for width in range(widths.max() + 1)])[widths]
        if not self.growth.decides_early:
            return np.asarray(bits)
        # An edge lies within the frontier from when both its ends are reached until one is swept.
        time, tails, heads = np.argsort(sweep), self.host.sources(), self.host.target
        reached = time.copy()
        np.minimum.at(reached, tails, time[heads])
        ends = np.maximum(reached[tails], reached[heads]), np.minimum(time[tails], time[heads])
        inner = np.cumsum(np.bincount(ends[0], None, self.host.n) - np.bincount(ends[1], None, self.host.n)) // 2
        return np.asarray(bits + GAP_BITS * np.maximum(widths - 1 - inner, 0))

    def cost(self, order: Ints, schedule: _native.Schedule, control: Control) -> DenseCost | None:
        sweep = frontier.sweep_for(self._rows, order, schedule)
        widths = frontier.frontier_sizes(self.host, sweep)[0]
        if widths.max() >= base.MOST_LAYERS or (bits := self._bits(sweep, widths)).max() > base.MOST_STATE_BITS:
            return None
        states, words = np.exp2(bits), self._words()
        wiring = _rates.DENSE_BLOCK_STEP_SECONDS + _rates.DENSE_BLOCK_ROOT_SECONDS * np.sqrt(states)
        links = _rates.DENSE_BLOCK_FACTOR * (1 if self.growth.decides_early else _EDGE_CHOICES_FACTOR)
        summing = links * base.summing_seconds(states, words)
        return self.priced(float(wiring.sum()), float(summing.sum()), states, words, control)

    def _words(self) -> Floats:
        swept = np.arange(1.0, self.host.n + 1)
        limbs = self.limbs(np.minimum(self.model.bits_a_vertex * swept, self.model.value_bits), swept / self.host.n)
        return np.asarray(limbs * np.minimum(swept + 1, self.model.coefficients))

    def wire(self, control: Control, rule: object, left: DenseTable, right: DenseTable | None) -> DenseWiring:
        return _native.wire_blocks(control, rule, left)

    def size_at(self, power: int) -> int:
        return power

    def steps(self, order: Ints, schedule: _native.Schedule, control: Control) -> list[Step]:
        around = frontier.rotations(self.host, control)
        if around is None:
            raise _native.Tangled
        sweep = frontier.sweep_for(self._rows, order, schedule)
        states = np.exp2(self._bits(sweep, frontier.frontier_sizes(self.host, sweep)[0])).tolist()
        steps: list[Step] = []
        columns = frontier.frontiers(around, sweep), states, self._words().tolist()
        for gone, ((vertex, layers, new), size, words) in enumerate(zip(*columns, strict=True), 1):
            if len(layers) >= base.MOST_LAYERS:
                raise _native.Tangled
            for merger in self._mergers(vertex, layers, new):
                rule, taken = self._rule(merger, first=not steps, last=gone == self.host.n)
                window = self._window(gone - (merger.gone is None))
                usual = 0 if any(rule.edge_tolls) else rule.used_toll
                steps.append(Step(rule, 0, None, window, taken, size, words, usual))
        return steps

    def _mergers(self, vertex: int, layers: list[int], new: list[int]) -> Iterator[_Merger]:
        """Those that eliminate a vertex. In an induced copy, an edge is taken when its second end is new."""
        if not self.growth.decides_early:
            yield _Merger(layers, new, vertex, self._rows[vertex], vertex)
        elif not new:
            yield _Merger(layers, new, vertex, [], vertex)
        else:
            for turn, hub in enumerate(new, 1):
                present = [other for other in layers if other not in new[turn:]]
                yield _Merger(present, [hub], hub, self._rows[hub], vertex if turn == len(new) else None)

    def _rule(self, merger: _Merger, first: bool, last: bool) -> tuple[BlockRule, Taken]:
        growth, layers = self.growth, len(merger.vertices) + 1
        layer = {vertex: place for place, vertex in enumerate(merger.vertices, 1)}
        slots = enumerate(merger.neighbours, int(self.host.start[merger.hub]))
        edges = {slot: layer[other] for slot, other in slots if other in layer}
        linked = {slot: place for slot, place in edges.items() if self.usable[slot]}
        edge_tolls, used_toll, taken = self._tolls_at(linked, merger.gone, layers)
        rule = BlockRule(
            layers=layers,
            left=(1 << layers) - 1 - first - sum(1 << layer[vertex] for vertex in merger.new),
            hub=layer[merger.hub],
            gone=_NONE_GONE if merger.gone is None else layer[merger.gone],
            linked=sum(1 << place for place in linked.values()),
            barred=sum(1 << place for slot, place in edges.items() if slot not in linked),
            edge_tolls=edge_tolls,
            used_toll=used_toll,
            induced=growth.decides_early,
            acyclic=bool(growth.fatal & CYCLE),
            single=growth.single,
            adopts=growth.adopts,
            shift=int(self.counters.sized),
            last=last and merger.gone is not None,
        )
        return rule, taken

    def _tolls_at(self, linked: dict[int, int], gone: int | None, layers: int) -> tuple[list[int], int, Taken]:
        """Those of the layers, the vertex's, and what their sums stand for. `linked` has the layer of each slot."""
        tolls, by_layer = self.tolls, [0] * layers
        slots = list(linked) if tolls and (tolls.edge_factors or tolls.by_edge) else []
        vertices = [gone] if gone is not None and tolls and (tolls.vertex_factors or tolls.by_vertex) else []
        if not slots and not vertices:
            return by_layer, 0, {}
        within_reach(2 ** (len(slots) + len(vertices)))
        numbers, taken = coded([[(entry,)] for entry in (*(self.host.n + slot for slot in slots), *vertices)])
        for slot, (toll,) in zip(slots, numbers, strict=False):
            by_layer[linked[slot]] = toll
        return by_layer, numbers[-1][0] if vertices else 0, taken
