"""Efficient inclusion-exclusion: sums over all chains in polynomial time (lem:techDP, lem:techDPwrap).

Values are sparse vectors. `step(i, j, value)` multiplies by the paper's T[i, j], and must be linear in `value`.
Chains rise strictly, and have the sign of inclusion-exclusion, so that the sum over their lengths is built in.
"""

from collections.abc import Callable, Sequence

from planarcount._methods.nederlof.subproblem import K, add

Step = Callable[[int, int, dict[K, int]], dict[K, int]]


def chain_sums(places: Sequence[int], step: Step[K], end: Callable[[int], dict[K, int]]) -> dict[int, dict[K, int]]:
    """For each place z1, the sum over z1 < ... < zh of (-1)^(h-1) * T[z1, z2] * ... * T[zh-1, zh] * end(zh)."""
    sums: dict[int, dict[K, int]] = {}
    for i in reversed(places):
        total = dict(end(i))
        for j, later in sums.items():
            add(total, step(i, j, later), -1)
        sums[i] = total
    return sums


def closed_chain_sum(places: Sequence[int], step: Step[K], one: dict[K, int]) -> dict[K, int]:
    """The sum over all z1 < ... < zh of (-1)^(h-1) * T[z1, z2] * ... * T[zh-1, zh] * T[zh, z1]."""
    total: dict[K, int] = {}
    for start, first in enumerate(places):

        def close(last: int, first: int = first) -> dict[K, int]:
            return step(last, first, one)

        add(total, chain_sums(places[start:], step, close)[first])
    return total
