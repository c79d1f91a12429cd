"""Quick tries at one copy of an assortment that has many vertices."""

from collections.abc import Iterator
from itertools import chain

from planarcount._arrays import ints
from planarcount._finding.covers import cover_of
from planarcount._finding.events import Means
from planarcount._finding.hunt import Hunt
from planarcount._finding.site import arcs_for
from planarcount._finding.subgraphs import SubgraphChecker
from planarcount._methods.members import Member, Members
from planarcount._pattern.family import Assortment
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query
from planarcount._samplers import Copy, subgraph_copy

_SLICE_SECONDS = 0.01


def tried_copy(query: Query, family: Assortment, means: Means) -> Copy | str | None:
    """A copy, or why there is none. None proves nothing."""
    candidates = _hunted(query.relaxed(), family, means)
    if family.spanning and any(sort.form == "cycle" for sort in family.sorts):
        if cover := _cycle_cover(query, family, means):
            candidates = chain([cover], candidates)
        elif len(family.sorts) == 1:
            return "no disjoint cycles cover the host"
    checker = SubgraphChecker(query)
    return next((copy for copy in candidates if not checker.fault(copy[0], ints([copy[1]]))), None)


def _hunted(query: Query, family: Assortment, means: Means) -> Iterator[Copy]:
    for member in _simplest(query, family):
        assert member.query is not None, "a relaxed query has no range"
        hunt = Hunt(member.query, means)
        patience = hunt.patience
        while hunt.sizes and hunt.seconds < patience:
            if copy := hunt.advance(_SLICE_SECONDS):
                yield from member.subgraphs([copy])
                break


def _cycle_cover(query: Query, family: Assortment, means: Means) -> Copy | None:
    """Its cycles may have any lengths."""
    sort = next(sort for sort in family.sorts if sort.form == "cycle")
    working = cover_of(arcs_for(query, sort.forward), query.directed, means)
    try:
        while True:
            next(working)
    except StopIteration as end:
        cover = end.value
    if cover is None:
        return None
    return subgraph_copy(0 if sort.term else cover.cycles().n, range(query.host.n), cover.edges())


def _simplest(query: Query, family: Assortment) -> Iterator[Member]:
    """As few components as may be, each the first shape of its term. To span, one term makes up the rest."""
    members = Members(query)
    shapes = [members.first_shape(term) for term in range(len(family.others) + 1)]
    counts = [count or 0 for count in family.counts(family.sizes[0])]
    missing = family.room - sum(count * shape.n for count, shape in zip(counts, shapes, strict=True) if shape)
    choices = [counts] if not family.spanning or not missing else []
    for term, shape in enumerate(shapes if not choices else ()):
        if shape and not missing % shape.n:
            choices.append([count + missing // shape.n * (own == term) for own, count in enumerate(counts)])
    for choice in choices:
        pairs = list(zip(choice, shapes, strict=True))
        allowed = all(wanted in (None, count) for wanted, count in zip(family.others, choice[1:], strict=True))
        if allowed and choice[0] in family.sizes and all(shape for count, shape in pairs if count):
            yield Member(
                query, choice[0], Pattern.union(shape for count, shape in pairs if shape for _ in range(count))
            )
