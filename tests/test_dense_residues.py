"""A dense join of long values, which is taken in residues, against a product of matrices in Python's integers."""

import random
from types import SimpleNamespace

import numpy as np
import pytest

from planarcount import _native
from planarcount._methods.tables.dense.numbers import numbers_in, table_of

LAYERS = 5  # for the rows, for the columns, and for the inner side
SIDE = 2**LAYERS
ROWS, COLUMNS, INNER = ((SIDE - 1) << place * LAYERS for place in range(3))


def rule(layers, left=0, right=0, closed=0):
    """For an independent set among vertices without edges."""
    unused = dict.fromkeys(["must_stay_out", "offered", "met", "may_leave_out", "chosen_shift", "left_out_shift"], 0)
    sets = {"left": left, "right": right, "closed": closed}
    return SimpleNamespace(layers=layers, independent=True, items=[], tolls=[], **sets, **unused)


def product_of_matrices(control):
    left, right = _native.DenseTable(), _native.DenseTable()
    for table in (left, right):
        _native.wire_packing(control, rule(2 * LAYERS), table, None)
    return _native.wire_packing(control, rule(3 * LAYERS, ROWS | INNER, COLUMNS | INNER, INNER), left, right)


@pytest.mark.parametrize(
    ("left_bits", "right_bits", "coefficients", "full"),
    [(700, 900, 1, False), (672, 667, 1, True), (672, 666, 1, True), (500, 600, 2, False), (5000, 3000, 1, False)],
)
def test_a_join_is_a_product_of_matrices(left_bits, right_bits, coefficients, full):
    """If `full`, the sums come as near to their bound as they can, and that is at the end of a limb."""
    rng, control = random.Random(left_bits), _native.Control()
    control.threads = 2

    def matrix(bits):
        def number():
            return 2**bits - 2 ** (bits - 50) - 1 if full else rng.getrandbits(rng.choice([0, 60, bits, bits]))

        numbers = np.array([number() for _ in range(SIDE * SIDE * coefficients)], object)
        return numbers.reshape(SIDE, SIDE, -1), table_of([(each, 1) for each in numbers], False, 0, coefficients)

    (a, left), (b, right) = matrix(left_bits), matrix(right_bits)
    expected = np.zeros((SIDE, SIDE, 2 * coefficients - 1), object)
    for i, j in np.ndindex(coefficients, coefficients):
        expected[..., i + j] += a[..., i] @ b[..., j].T
    _native.DenseEngine().advance(control, product_of_matrices(control), left, right, 0, 2 * coefficients)
    assert [number for number, _ in numbers_in(left, False)[1]] == expected.ravel().tolist()
