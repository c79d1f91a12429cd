"""The rules for disjoint components. In each, class 0 is for the vertices that no component can have."""

from collections.abc import Iterator, Sequence
from itertools import permutations

from planarcount._methods.ranks.rules import Passage, Rule

_EDGE = 1
_FROM_CENTRE, _TO_CENTRE = 1, 2  # a star's edge, as its earlier end sees it
_OF_ITEM, _OF_HOST = 1, 2

# The classes under `item_rule`. An item with j vertices has the class MEMBER + j.
MEMBER = 1
ITEM_EDGE, HOST_EDGE = 0, 1


def small_rule(most_ways: int, induced: bool) -> Rule:
    """For components of one or two vertices.

    A vertex's class is 1 plus the number of ways for it to be a component alone, and an edge's is that for the edge.
    """
    matched = [Passage((), (_EDGE,), scaled=False), Passage((_EDGE,), (), paid=False, scaled=False)]
    alone = [[Passage((), (), weight=ways)] if ways else [] for ways in range(most_ways + 1)]
    return Rule([[], *(own + matched for own in alone)], [[ways] for ways in range(most_ways + 1)], induced)


def star_rule(leaves: int, induced: bool) -> Rule:
    """For equal stars of two leaves or more. Vertices have the class 1, and edges 0."""
    centres = [Passage((_TO_CENTRE,) * past, (_FROM_CENTRE,) * (leaves - past)) for past in range(leaves + 1)]
    ends = [Passage((_FROM_CENTRE,), (), paid=False), Passage((), (_TO_CENTRE,), paid=False)]
    return Rule([[], centres + ends], [[1, 1]], induced)


def item_rule(largest: int, induced_degree: int | None) -> Rule:
    """For a network with a further vertex for each item, joined to the item's members. It has all of them or none.

    For induced copies, every vertex of every component must have this degree. The host's edges are in the network too,
    and a member that has no more neighbours in the copy than that has none outside its item.
    """
    member = [_OF_ITEM] + [_OF_HOST] * (induced_degree or 0)
    items = [list(_splits([_OF_ITEM] * size, paid=True)) for size in range(1, largest + 1)]
    return Rule([[], list(_splits(member, paid=False)), *items], [[1, 0], [0, 1]], induced_degree is not None)


def _splits(strands: Sequence[int], paid: bool) -> Iterator[Passage]:
    """Every way to have just these strands."""
    orders = {tuple(strands)} if len(set(strands)) == 1 else set(permutations(strands))
    for order in sorted(orders):
        for past in range(len(order) + 1):
            yield Passage(order[:past], order[past:], paid)
