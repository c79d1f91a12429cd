"""How the tables of the spec for components grow. These estimates steer choices, and never affect a count."""

from functools import cache, partial
from math import comb, log2

from planarcount import _rates
from planarcount._host import Host
from planarcount._methods.tables.costs import Model, bits_of
from planarcount._methods.tables.counters import Counters
from planarcount._methods.tables.growth import BRANCH, CYCLE, LEAF, Growth
from planarcount._query import Query

_MEMBER_VERTICES = 1.7  # that a member of a block uses up, with the eliminated vertices that it hangs from
# The ways for a vertex outside every block, of the 2 that it could have: next to an induced copy, and in an item.
_BLOCKED_WAYS, _ITEM_WAYS = 1.2, 1.8
_DIRECTION_WAYS = 1.5  # of the 2 that a strand could have
_FEATURE_WAYS = 1.3  # of the 2 that a block could have, for each noted feature
_SIZE_WAYS = 0.57  # the power of the cap that a block's sizes come to, as blocks get in each other's way
_DEGREE_WAYS = 1.2  # for a member whose degree is watched
GAP_BITS = 0.55  # for two neighbours on the boundary of an induced copy that have no edge
_STRAND_DOUBLE_BITS, _BLOCK_DOUBLE_BITS = 0.45, 0.1  # for a boundary vertex that is reached twice
_FOREST_EDGE_BITS = 0.7  # of a step's links, for an edge that may close a cycle
_VERTEX_BITS = 4  # the most that one eliminated vertex adds
_FITTING_INDUCED, _FITTING_STRANDS, _FITTING_FORESTS = 0.5, 0.6, 0.9  # see `Model.fitting`
_MOST_MEMBERS = 64  # no boundary is wider
_SUBGRAPH_BITS = 0.85  # what an edge adds to the length of a count, or a vertex if the copy is induced
_ANIMAL_BITS = 2.4  # and a vertex of a small copy


def blocks_model(
    query: Query, host: Host, growth: Growth, counters: Counters, coefficients: float, tally: float
) -> Model:
    most_vertices, induced = query.family.vertices(query.family.sizes[-1]), query.rules.induced
    members = min(
        most_vertices if most_vertices >= host.n else int(most_vertices / _MEMBER_VERTICES) + 1, _MOST_MEMBERS
    )
    has_items = any(sort.shape for sort in query.family.assortment.sorts) if query.family.assortment else False
    outside = _BLOCKED_WAYS**induced * _ITEM_WAYS**has_items
    strands = bool(growth.fatal & BRANCH)  # whose features follow from their ends
    block = (1 if strands else _FEATURE_WAYS ** growth.noted.bit_count()) * max(growth.cap - 2, 1) ** _SIZE_WAYS
    if strands:
        block *= _DIRECTION_WAYS**growth.oriented
        bits = partial(_strand_bits, members, growth.connects, not growth.fatal & LEAF, block, outside)
    elif growth.decides_early:
        bits = partial(_run_bits, members, block)
    else:
        member = _DEGREE_WAYS if growth.noted & BRANCH else 1
        bits = partial(_partition_bits, members, growth.connects, member, block, 0 if growth.adopts else outside)
    each = _SUBGRAPH_BITS * (1 if induced or strands else host.m / max(host.n, 1))
    forests = bool(growth.fatal & CYCLE)
    return Model(
        log_states=lambda width: bits(width) + tally,
        per_double=_STRAND_DOUBLE_BITS if strands else 0.0 if growth.decides_early else _BLOCK_DOUBLE_BITS,
        per_gap=GAP_BITS if growth.decides_early else 0.0,
        per_later_edge=0.0 if strands or induced else _FOREST_EDGE_BITS if forests else 1.0,
        per_vertex=_VERTEX_BITS + tally,
        link_seconds=_rates.COMPONENTS_LINK_SECONDS
        * (_rates.COMPONENTS_NOTES_FACTOR if growth.cap or growth.noted else 1),
        pair_seconds=_rates.COMPONENTS_PAIR_SECONDS,
        fitting=_FITTING_INDUCED if induced else _FITTING_STRANDS if strands else _FITTING_FORESTS if forests else 1.0,
        state_bytes=_rates.COMPONENTS_STATE_BYTES,
        coefficients=coefficients,
        unit=int(counters.type_vertices[0]),
        value_bits=min(each * host.n, _ANIMAL_BITS * most_vertices + log2(host.n + 1)),
        bits_a_vertex=each,
        has_twins=not growth.decides_early and not has_items,
    )


def unlimited_bits(growth: Growth, width: int) -> float:
    """For trees or connected graphs of any size."""
    if growth.decides_early:
        return _run_bits(width + 1, 1, width)
    return _partition_bits(width, True, 1, 1, 0 if growth.adopts else 1, width)


@cache
def _partitions(members: int, block: float) -> float:
    """Those that do not cross, by Narayana's numbers. Each block has so many ways to be."""
    ways = (
        comb(members, blocks) * comb(members, blocks - 1) // members * block**blocks for blocks in range(1, members + 1)
    )
    return sum(ways) if members else 1


@cache
def _partition_bits(most: int, connects: bool, member: float, block: float, outside: float, width: int) -> float:
    def ways(members: int) -> float:
        connections = _partitions(members, block) if connects else 1
        return comb(width, members) * connections * member**members * outside ** (width - members)

    return bits_of(sum(map(ways, range(min(most, width) + 1))))


@cache
def _run_bits(most: int, block: float, width: int) -> float:
    """If the boundary is a path, each run of members along it lies in one block."""
    return bits_of(sum(comb(width + 1, 2 * runs) * _partitions(runs, block) for runs in range(most // 2 + 1)))


@cache
def _strand_bits(most: int, connects: bool, may_end: bool, block: float, outside: float, width: int) -> float:
    total = 0.0
    for members in range(min(most, width) + 1):
        for pairs in range(members // 2 + 1):
            if not may_end and 2 * pairs < members:
                continue
            pairings = comb(members, 2 * pairs) * comb(2 * pairs, pairs) // (pairs + 1) if connects else 1
            total += comb(width, members) * pairings * block ** (members - pairs) * outside ** (width - members)
    return bits_of(total)
