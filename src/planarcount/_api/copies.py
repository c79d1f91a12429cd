"""The public functions that give copies."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from numbers import Integral
from random import Random
from typing import Any, Literal, Unpack, cast

from planarcount._api.listing import Copies, checker_for
from planarcount._api.solving import solve
from planarcount._batches import kernel
from planarcount._batches.single import UNANSWERED, quickly
from planarcount._errors import InputError
from planarcount._goals import LIST, SAMPLE
from planarcount._job import Run
from planarcount._query import A, Query
from planarcount._question.copy import Copy
from planarcount._question.options import Options
from planarcount._question.question import Question
from planarcount._runtime import supervised
from planarcount._samplers import Copy as Numbered
from planarcount._samplers import NumberedSampler, Sampler, draw_mixed

# Batches start small, so that the first copies come at once, and double up to a size that bounds the memory.
_FIRST_BATCH = 64  # copies
_BATCH_VERTICES = 50_000
_MOST_REASONS = 3  # are told, where each size of a pattern has its own


def _refuse_checkpoint(question: Question[A]) -> None:
    if question.settings.checkpoint is not None:
        raise InputError("finding and listing keep no checkpoint; leave it out, or use it to count or sample")


def first_copy(question: Question[Sampler], explain: bool = False) -> tuple[Copy | None, str]:
    """A copy, or None. If `explain`, None comes with the reason."""
    _refuse_checkpoint(question)

    def body(run: Run) -> tuple[Copy | None, str]:
        reasons = []
        for query in question.queries:
            source = Copies(query, question.planner, question.witness)
            if copies := source.more(run, 1):
                return question.named_copy(query, copies[0]), ""
            reasons += [source.reason(run)] if explain else []
        return None, "; ".join(list(dict.fromkeys(reasons))[:_MOST_REASONS]) or question.refutation

    return supervised(question.settings, body)


def _listed(question: Question[NumberedSampler], query: Query) -> Iterator[list[Numbered]]:
    witness = question.witness if query in question.queries else None
    source, most = Copies(query, question.planner, witness), _FIRST_BATCH
    while not source.finished:
        copies = supervised(question.settings, partial(source.more, most=most))
        most = min(2 * most, _room(copies))
        yield copies


def _room(copies: list[Numbered]) -> int:
    vertices = len(copies[-1][1]) if copies else 0
    return max(_BATCH_VERTICES // max(vertices, 1), 1)


def all_copies(question: Question[NumberedSampler], order: str | None = None) -> Iterator[list[Copy]]:
    """In batches, none empty."""
    _refuse_checkpoint(question)
    batches: Iterator[tuple[Query, list[Numbered]]]
    if order and not question.only and (question.weights or question.has_several_sizes):
        from planarcount._api.ordered import in_order

        batches = in_order(question, order == "max", partial(_listed, question))
    else:
        batches = ((query, copies) for query in question.queries for copies in _listed(question, query))
    for query, copies in batches:
        mappings = (question.named_copy(query, copy, i) for copy in copies for i in range(query.maps(copy[0])))
        while batch := list(islice(mappings, _room(copies))):
            yield batch
            # One copy can have more embeddings than any time limit allows for.
            supervised(question.settings, lambda run: run.control.check())


def drawn_copies(question: Question[Sampler], n: int, seed: int | None) -> tuple[list[Copy], str]:
    """The samples, and the method's name."""
    if not isinstance(n, Integral) or n < 0:
        raise InputError(f"the number of samples must be a whole number, 0 or more, not {n!r}")
    if seed is not None and not isinstance(seed, Integral):
        raise InputError(f"the seed must be a whole number or None, not {seed!r}")
    rng = Random(None if seed is None else str(int(seed)))

    def body(run: Run) -> tuple[list[Copy], str]:
        queries = [replace(query, draws=int(n)) for query in question.queries]
        samplers, method = solve(question.planner, question.asked, queries, run)

        def draw(place: int, number: int) -> list[Copy]:
            query = question.queries[place]
            copies = samplers[place].draw(run, rng, number)
            checker_for(query).verify(copies)
            return [question.named_copy(query, copy, rng.randrange(query.maps(copy[0]))) for copy in copies]

        if len(samplers) == 1:
            return draw(0, int(n)), method
        return draw_mixed(rng, [sampler.total(run) for sampler in samplers], int(n), draw), method

    return supervised(question.settings, body)


def find(host: Any, pattern: Any, **options: Unpack[Options]) -> Copy | None:
    """One copy, as {pattern vertex: host vertex}, or None if there is none. The options are those of `count`.

    The same call gives the same copy. None is always proven: a limit raises `LimitReached`.

    >>> len(find("grid:9x9", "independent-set", only="max"))
    41
    >>> find("cycle:5", "path:3", between=(0, 2))
    {0: 0, 1: 1, 2: 2}
    >>> find("grid:9x9", "cycle:81") is None
    True
    """
    quick, host, pattern = quickly(host, pattern, options, kernel.FIND)
    if quick is not UNANSWERED:
        return cast("Copy | None", quick)
    return first_copy(Question(host, pattern, options, SAMPLE, finding=True))[0]


def matches(
    host: Any, pattern: Any, *, order: Literal["max", "min"] | None = None, **options: Unpack[Options]
) -> Iterator[Copy]:
    """Each copy once, or each embedding if `embeddings`, lazily. The options are those of `count`.

    With `order="max"` the heaviest come first, and with "min" the lightest.
    Memory does not grow with the number of copies. A time limit runs from this call.

    >>> sorted(sorted(copy.values()) for copy in matches("path:4", "independent-set:2"))
    [[0, 2], [0, 3], [1, 3]]
    """
    if order not in (None, "max", "min"):
        raise InputError(f"order is 'max', 'min' or None, not {order!r:.60}")
    if order is None:
        quick, host, pattern = quickly(host, pattern, options, kernel.LIST)
        if quick is not UNANSWERED:
            return cast("Iterator[Copy]", quick)
    return chain.from_iterable(all_copies(Question(host, pattern, options, LIST, finding=True), order))


def sample(host: Any, pattern: Any, n: int = 1, *, seed: int | None = None, **options: Unpack[Options]) -> list[Copy]:
    """`n` independent, exactly uniform copies; an empty list if there is none. The options are those of `count`.

    With factors, each is drawn in proportion to its product.
    A seed gives the same samples whatever the number of workers.

    >>> tilings = sample("grid:8x8", "matching:32", 3, seed=1)
    >>> [len(set(tiling.values())) for tiling in tilings]
    [64, 64, 64]
    """
    return drawn_copies(Question(host, pattern, options, SAMPLE), n, seed)[0]
