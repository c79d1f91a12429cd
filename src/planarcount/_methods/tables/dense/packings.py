"""Dense tables for independent sets, and for packings of one kind of item that are not induced."""

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Floats, Ints, ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.counters import Counters
from planarcount._methods.tables.dense import base
from planarcount._methods.tables.dense.base import DenseCost
from planarcount._methods.tables.dense.packing_rules import TOLLED_SHARE, HostRules, Rules
from planarcount._methods.tables.dense.passes import Effort, Step, Stepped
from planarcount._methods.tables.dense.tolls import Tolls
from planarcount._native import Control, DenseTable, DenseWiring

# An independent set's boundary has 1 / (1 + this * its mean degree) bits for each vertex. That is exact for a path,
# which has 1.618 ** n such sets, and close for the square and the triangular lattice.
_CROWDING = 0.22
_COVER_BITS = 0.97  # for each boundary vertex, as a few sets cannot be covered
_PERFECT_BITS = 1.5  # fewer in all if no vertex is left out, which fixes a parity, and in a bipartite host a balance
_OPEN_SHARED_BITS = 1.0  # a vertex that both sides of a join may cover has 3 cases, not 2, and most joins have two such
_SET_VALUE_BITS, _COVER_VALUE_BITS = 0.6, 0.95  # what an eliminated vertex adds to the length of a count


class DensePackings(Stepped):
    """`items` has a row of vertices for each. The size is their number, and no count has more than `value_bits`."""

    def __init__(
        self,
        host: Csr,
        items: Ints,
        independent: bool,
        counters: Counters,
        value_bits: float,
        tolls: Tolls | None = None,
    ) -> None:
        self.host, self.items, self.independent, self.tolls = host, items, independent, tolls
        self.counters = counters = tolls.counters if tolls else counters
        self.unit: int = items.shape[1]
        self.value_bits = value_bits
        self.sized = counters.sized
        self._low, self._high = counters.low if counters.exact else 0, counters.high
        # Near a perfect packing, the vertices left out are the shorter series.
        self._slack = host.n - self.unit * self._low
        self.counts_left_out = self.sized and not independent and self._slack < self._high
        self.may_leave_out = not self.counts_left_out or self._slack > 0
        self.most_power = self._slack if self.counts_left_out else self._high
        # For the graph that is eliminated: its edges that an independent set avoids, and the host's share of a vertex.
        self.crowding, self.vertices_each = host, 1.0
        self.folding_slowdown = 1.0  # of the sums

    def cost(self, order: Ints, schedule: _native.Schedule, control: Control) -> DenseCost | None:
        left, right, size, width, _ = schedule.nodes().reshape(-1, 5).T
        if width.max() >= base.MOST_LAYERS - self.unit:
            return None
        bits = self._state_bits(size, width, schedule, control)
        size = ints(size * self.vertices_each)
        states, rows = np.exp2(bits), self._coefficients(size)
        limbs = self._limbs(size)

        # A join's table is stored only once the steps that narrow it are done, and those cost nothing of their own.
        narrows = (right < 0) & (left >= 0) & (width < width[left])
        passes_on = np.zeros(len(left), bool)
        passes_on[left[narrows | ((right >= 0) & (width == width[left]))]] = True
        stored = ~(passes_on & (narrows | (right >= 0)))
        if bits[stored].max() > base.MOST_STATE_BITS:
            return None
        joins = np.flatnonzero(right >= 0)
        a, b = left[joins], right[joins]
        products = states[joins] * rows[a] * rows[b] * (1 if self.independent else 2**_OPEN_SHARED_BITS)

        def summing(lengths: Floats) -> float:
            seconds = float(base.summing_seconds(states, rows * lengths)[stored].sum())
            return seconds * self.folding_slowdown * (1 if self.independent else _rates.DENSE_COVER_FACTOR)

        wiring = float((_rates.DENSE_PACKING_NODE_SECONDS + _rates.DENSE_PACKING_ROOT_SECONDS * np.sqrt(states)).sum())
        forward = Effort(wiring, summing(limbs), base.multiplying_seconds(products, limbs[a] * limbs[b]))
        back, tolled = Effort(), TOLLED_SHARE if self.independent else 1
        if self.goes_back:
            rest = self.rest_limbs(limbs)
            in_joins = base.multiplying_seconds(2 * products, rest[joins] * (limbs[a] + limbs[b]) / 2)
            in_steps = base.multiplying_seconds((states * rows)[stored], (limbs * rest)[stored])
            back = Effort(wiring, summing(rest), in_joins + tolled * in_steps)
        return self.priced_by_pass(forward, back, states[stored], (rows * limbs)[stored], tolled, control)

    def _limbs(self, eliminated: Ints) -> Floats:
        vertex_bits = _SET_VALUE_BITS if self.independent else _COVER_VALUE_BITS
        return self.limbs(np.minimum(vertex_bits * eliminated, self.value_bits), eliminated / self.host.n)

    def _state_bits(self, size: Ints, width: Ints, schedule: _native.Schedule, control: Control) -> Floats:
        if self.independent:
            degree = 2 * schedule.inner_edges(control, self.crowding) / np.maximum(width, 1)
            return np.asarray(width / (1 + _CROWDING * degree))
        perfect = not self.may_leave_out
        return np.maximum(_COVER_BITS * np.minimum(width, 2 * size * (self.unit - 1)) - _PERFECT_BITS * perfect, 0)

    def _coefficients(self, eliminated: Ints) -> Floats:
        if not self.sized:
            return np.ones(len(eliminated))
        if self.counts_left_out:
            return np.asarray(1.0 + np.minimum(eliminated, self._slack))
        most = np.minimum(eliminated / max(self.unit, 2), self._high)
        least = np.maximum(self._low - (self.host.n - eliminated) / self.unit, 0)
        return np.asarray(1.0 + np.maximum(most - least, 0))

    def rules(self, order: Ints) -> Rules:
        return HostRules(self.host, order, self.items, self.independent, self.tolls)

    def steps(self, order: Ints, schedule: _native.Schedule, control: Control) -> list[Step]:
        rules = self.rules(order)
        operations = rules.operations()
        bags = [sorted(operation.bag(), reverse=True) for operation in operations]
        if max(map(len, bags)) > base.MOST_LAYERS:
            raise _native.Tangled
        shifts = int(self.sized and not self.counts_left_out), int(self.counts_left_out and self.may_leave_out)
        eliminated = ints([operation.eliminated for operation in operations])
        words = (self._coefficients(eliminated) * self._limbs(eliminated)).tolist()
        steps = []
        for operation, bag, tolled, each in zip(operations, bags, rules.tolled(operations, bags), words, strict=True):
            rule = rules.of(operation, bag, tolled, self.may_leave_out, *shifts)
            window = self._window(operation.eliminated)
            steps.append(Step(rule, operation.left, operation.right, window, tolled.taken, 2.0 ** len(bag), each))
        return steps

    def wire(self, control: Control, rule: object, left: DenseTable, right: DenseTable | None) -> DenseWiring:
        return _native.wire_packing(control, rule, left, right)

    def size_at(self, power: int) -> int:
        return (self.host.n - power) // self.unit if self.counts_left_out else power

    def _window(self, eliminated: int) -> tuple[int, int]:
        """The powers that can still lead to a size that is wanted."""
        if not self.sized:
            return 0, 0
        if self.counts_left_out:
            return max(eliminated - self.unit * self._high, 0), self._slack
        return max(self._low - (self.host.n - eliminated) // self.unit, 0), self._high
