"""A count as the Pfaffian of a sparse matrix, and that matrix as the kernel takes it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import ceil, log
from typing import NamedTuple

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, Wholes, ints, offsets
from planarcount._graph.csr import Csr
from planarcount._methods.determinant.order import elimination_order
from planarcount._methods.ranks.primes import LANES
from planarcount._native import Control

NOTHING = ints([])
_SHORT_BITS = 24  # the kernel takes such values as they are, under any prime
_WORD_BITS = 63  # and NumPy reduces such ones
_SMALL_BALL, _LARGE_BALL = 1000, 4000  # vertices; ordering both takes about a tenth of a second
_DISC_EXPONENT = 0.5  # of its separators, against its vertices
_CELL_BYTES = 8 * LANES
_FRONTS_AT_ONCE = 4  # the largest front, its children, and those that wait for its ancestors
_FLOAT_MARGIN = 1 + 1e-9  # far more than a sum of logarithms can be off by


class Entries(NamedTuple):
    """Each is a variable times a sign. Those in one place add up."""

    row: Ints
    column: Ints
    variable: Ints
    sign: Ints


@dataclass(frozen=True, eq=False)
class Form:
    """A count, as `sign` times the Pfaffian of a skew matrix. It has a variable for each edge.

    Rows and columns are *lines*. Each `vertex` of the `graph` has one row and one column, and its edges join all lines
    that share an entry. If it is `halved`, the entries are those of even rows and odd columns, and there are no others
    but their mirror images. The Pfaffian is then their determinant.
    """

    graph: Csr
    vertex: Ints
    halved: bool
    entries: Entries
    values: Wholes
    sign: int
    bits: int  # neither the count nor a derivative of it is longer
    symmetric: bool = False  # that half, if each row is taken with the column after it
    # Where a host is folded, the values are over these, which are below any prime. There are then no derivatives.
    divisors: Ints = field(default_factory=NOTHING.view)
    multiplier: int = 1  # of the count

    def with_block(self, rows: Ints, columns: Ints) -> "Form":
        """With a further variable of value 0 in each of these places, row by row. Its derivative is the cofactor."""
        row, column = np.repeat(rows, len(columns)), np.tile(columns, len(rows))
        block = Entries(row, column, ints(len(self.values) + np.arange(len(row))), np.ones(len(row), np.int32))
        entries = Entries(*map(np.concatenate, zip(self.entries, block, strict=True)))
        graph = Csr.from_edges(self.graph.n, self.vertex[entries.row], self.vertex[entries.column])
        return replace(self, graph=graph, entries=entries)


def bits_for(logarithm: float) -> int:
    """From the binary logarithm of a bound, in floating point."""
    return ceil(logarithm * _FLOAT_MARGIN) + 1


class Fill(NamedTuple):
    """What the fronts of an elimination come to."""

    products: float
    cells: float
    width: int  # the rows of the largest

    @staticmethod
    def of(by_place: Ints, boundary: Ints) -> "Fill":
        size = np.bincount(by_place, minlength=len(boundary)) + boundary.astype(float)
        return Fill(float((size**3 - boundary.astype(float) ** 3).sum()) / 3, float((size**2).sum()), int(size.max()))


def guessed_fill(graph: Csr, control: Control) -> Fill:
    """Of a large graph, from two balls in it. Its width grows at least as that of a strip, and at most as a disc's."""

    def fill_of(vertices: Ints) -> Fill:
        ball = graph.induced_slots(vertices)[0]
        ordered = ball.induced_slots(elimination_order(ball, NOTHING, control))[0]
        by_place, _, boundary = _native.plan_fronts(control, ordered)
        return Fill.of(by_place, boundary)

    outward = graph.from_afar()[0]  # and so clear of shortcuts, such as the long edges on the rim of a mesh
    small, large = fill_of(outward[:_SMALL_BALL]), fill_of(outward[:_LARGE_BALL])
    exponent = log(large.products / small.products, _LARGE_BALL / _SMALL_BALL) - 1
    longer = graph.n / _LARGE_BALL
    wider = longer ** min(max(exponent, 0), _DISC_EXPONENT)
    return Fill(large.products * longer * wider, large.cells * longer, round(large.width * wider))


class Sketch:
    """What the estimates need of a form's elimination. The variables from `first_wanted` on get a derivative."""

    def __init__(self, form: Form, first_wanted: int, fill: Fill) -> None:
        self.first_wanted, self.bits, self.width, self._fill = first_wanted, form.bits, fill.width, fill
        self._values, self._lines, self._entries = form.values, len(form.vertex), len(form.entries.row)
        self._variables = max(len(form.values), int(form.entries.variable.max(initial=-1)) + 1)
        self._longest = int(np.abs(form.values).max(initial=0)).bit_length()

    @property
    def derivatives(self) -> int:
        return self._variables - self.first_wanted

    @cached_property
    def _distinct_values(self) -> tuple[Wholes, Ints]:
        values = self._values if self._longest > _WORD_BITS else self._values.astype(np.int64)
        distinct, which = np.unique(values, return_inverse=True)
        return distinct, ints(which)

    def seconds(self, with_derivatives: bool) -> float:
        """Of one run, under four primes."""
        seconds = _rates.DETERMINANT_PRODUCT_SECONDS * self._fill.products
        seconds += _rates.DETERMINANT_LINE_SECONDS * self._lines
        if with_derivatives:
            seconds *= _rates.DETERMINANT_BY_EDGE_FACTOR
        if self._longest > _WORD_BITS:
            seconds += _rates.DETERMINANT_LIMB_SECONDS * len(self._distinct_values[0]) * self._longest / 64
        return seconds

    def memory(self, with_derivatives: bool) -> float:
        cells = self._fill.cells if with_derivatives else min(self._fill.cells, _FRONTS_AT_ONCE * self.width**2)
        return _CELL_BYTES * cells + _rates.DETERMINANT_ENTRY_BYTES * self._entries


class Matrix(Sketch):
    """A form, in the order of its elimination. The vertices `last` end it, so that their derivatives cost little."""

    def __init__(self, form: Form, first_wanted: int, control: Control, last: Ints = NOTHING) -> None:
        order = elimination_order(form.graph, last, control)
        by_place, self.parent, boundary = _native.plan_fronts(control, form.graph.induced_slots(order)[0])
        super().__init__(form, first_wanted, Fill.of(by_place, boundary))
        by_vertex = np.empty_like(by_place)
        by_vertex[order] = by_place
        self.front = by_vertex[form.vertex]
        owner = np.minimum(self.front[form.entries.row], self.front[form.entries.column])
        by_owner = np.argsort(owner, kind="stable")
        self.row, self.column, self.variable, self.sign = (column[by_owner] for column in form.entries)
        self.start = offsets(np.bincount(owner, minlength=len(self.parent)))
        self.halved, self.symmetric, self._overall_sign = form.halved, form.symmetric, form.sign
        self._multiplier, self._divisors = form.multiplier, np.unique(form.divisors, return_inverse=True)

    def residues(self, primes: Sequence[int], control: Control) -> Ints:
        """A column for each of the four primes that is not given up: itself, the count, and the derivatives."""
        table = _native.pfaffian(control, self, self._divided(primes), ints(primes)).reshape(-1, LANES)
        if self._multiplier != 1:
            table[1] = [count * self._multiplier % p for count, p in zip(table[1].tolist(), primes, strict=True)]
        table[1:] *= self._overall_sign
        return table if (table[0] > 1).all() else table[:, table[0] > 1]

    def _divided(self, primes: Sequence[int]) -> Ints:
        distinct, which = self._divisors
        if not len(distinct):
            return self._reduced(primes)
        inverses = np.array([[pow(divisor, -1, p) for p in primes] for divisor in distinct.tolist()])
        return ints(self._reduced(primes) * inverses[which] % np.array(primes))

    def _reduced(self, primes: Sequence[int]) -> Ints:
        if self._longest <= _SHORT_BITS:
            return self._short_values
        distinct, which = self._distinct_values
        reduced = np.zeros((self._variables, LANES), np.int32)
        reduced[: len(which)] = ints(distinct[:, None] % np.array(primes))[which]
        return reduced

    @cached_property
    def _short_values(self) -> Ints:
        values = np.zeros((self._variables, LANES), np.int32)
        values[: len(self._values)] = self._values[:, None]
        return values
