"""Copies in the order of their weights, lazily."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, groupby, islice
from operator import itemgetter

from planarcount._finding.site import with_sizes
from planarcount._planner import Planner
from planarcount._query import Query
from planarcount._question.best import best_weight, within
from planarcount._question.extremes import extreme
from planarcount._question.question import Question
from planarcount._runtime import supervised
from planarcount._samplers import Copy, NumberedSampler
from planarcount._weighing import by_size, scales_for

# Batches of copies, each with the question's query that it belongs to.
Batches = Iterator[tuple[Query, list[Copy]]]
Lister = Callable[[Query], Iterator[list[Copy]]]

_FIRST_BAND = 64  # copies; a band is widened while it has fewer than this, or than all before it together
_SORTED_VERTICES = 2_000_000  # of the copies that are held to be sorted


def in_order(question: Question[NumberedSampler], heaviest: bool, listed: Lister) -> Batches:
    return (_by_weight if question.weights else _by_size)(question, heaviest, listed)


def _by_size(question: Question[NumberedSampler], largest: bool, listed: Lister) -> Batches:
    for query in question.queries[:: -1 if largest else 1]:
        sizes = query.family.sizes
        while sizes:
            part = with_sizes(query, sizes)
            if len(sizes) > 1:
                found = extreme(part, largest, question.sizing[query], Planner({}), question.settings)
                if isinstance(found, str):
                    break
                part = found[0]
            yield from ((query, copies) for copies in listed(part))
            size = part.family.sizes[0]
            sizes = range(sizes.start, size) if largest else range(size + 1, sizes.stop)


def _by_weight(question: Question[NumberedSampler], heaviest: bool, listed: Lister) -> Batches:
    """Lists a band of weights at a time, from the best that is left. A band of one weight needs no sorting."""
    sign, planner = -1 if heaviest else 1, Planner({})
    room = max(_SORTED_VERTICES // max((_most_vertices(query) for query in question.queries), default=1), 1)
    assert question.weights is not None
    left = {query: question.weights.put_on(query) for query in question.queries}
    width, given, previous = 0, 0, None
    while (
        best := supervised(question.settings, partial(best_weight, [*left.values()], heaviest, planner))
    ) is not None:
        band = _parts(left, *sorted((best, best + sign * width)))
        for query, part in band.items():
            if not width and left[query].unlimited(heaviest):
                band[query] = replace(part, extreme="max" if heaviest else "min")
        before = given
        if not width:
            for query, part in band.items():
                for copies in listed(part):
                    given += len(copies)
                    yield query, copies
        else:
            held = list(islice(chain.from_iterable(_weighed(*pair, listed) for pair in band.items()), room + 1))
            if len(held) > room:
                width //= 4
                continue
            given += len(held)
            held.sort(key=itemgetter(0), reverse=heaviest)
            for query, group in groupby(held, itemgetter(1)):
                yield query, [copy for _, _, copy in group]
        left = _beyond(left, best + sign * (width + 1), heaviest)
        if given - before < min(max(before, _FIRST_BAND), room // 4):
            width = max(2 * width, 0 if previous is None else abs(best - previous))
        previous = best


def _most_vertices(query: Query) -> int:
    return max(query.family.vertices(query.family.sizes[-1]), 1) if query.family.sizes else 1


def _parts(queries: dict[Query, Query], low: int, high: int) -> dict[Query, Query]:
    return {query: part for query, rest in queries.items() if (part := within(rest, low, high))}


def _beyond(queries: dict[Query, Query], first: int, heaviest: bool) -> dict[Query, Query]:
    lows, highs = zip(*(query.weight_bounds for query in queries.values()), strict=True)
    return _parts(queries, min(lows), first) if heaviest else _parts(queries, first, max(highs))


def _weighed(query: Query, part: Query, listed: Lister) -> Iterator[tuple[int, Query, Copy]]:
    scales = scales_for(part)
    for copies in listed(part):
        weights = chain.from_iterable(scales.weights(size, images).tolist() for size, images in by_size(copies))
        yield from ((weight, query, copy) for weight, copy in zip(weights, copies, strict=True))
