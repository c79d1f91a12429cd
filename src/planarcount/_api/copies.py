"""The public functions that give copies."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from numbers import Integral
from random import Random
from typing import Any, Unpack

from planarcount._api.listing import Source
from planarcount._api.options import Call, Options
from planarcount._api.solving import solve
from planarcount._errors import InputError
from planarcount._job import Run
from planarcount._methods.base import Copy
from planarcount._methods.jobs import draw_mixed
from planarcount._question.question import Piece, Question
from planarcount._runtime import supervised

Mapping = dict[Hashable, Hashable]
_BATCH_VERTICES = 50_000


def _named(question: Question, piece: Piece, copy: Copy, automorphism: int = 0) -> Mapping:
    size, images = copy
    if automorphism:
        images = [images[p] for p in piece.query.family.automorphism(size, automorphism)]
    names = question.host.names
    return {name: names[images[p]] for name, p in piece.listed(size)}


def _refuse_checkpoint(call: Call) -> None:
    if call.settings.checkpoint is not None:
        raise InputError("finding and listing keep no checkpoint; leave it out, or use it to count or sample")


def first_copy(question: Question, call: Call) -> Mapping | None:
    _refuse_checkpoint(call)

    def body(run: Run) -> Mapping | None:
        for piece in question.pieces:
            if copies := Source(piece.query, call.wish).more(run, 1):
                return _named(question, piece, copies[0])
        return None

    return supervised(call.settings, body)


def all_copies(question: Question, call: Call) -> Iterator[list[Mapping]]:
    """In batches, none empty."""
    _refuse_checkpoint(call)
    for piece in question.pieces:
        query, source, most = piece.query, Source(piece.query, call.wish), 64
        while not source.finished:
            copies = supervised(call.settings, partial(source.more, most=most))
            room = max(_BATCH_VERTICES // max([1, *(len(images) for _, images in copies[-1:])]), 1)
            most = min(2 * most, room)
            mappings = (_named(question, piece, copy, i) for copy in copies for i in range(query.weight(copy[0])))
            while batch := list(islice(mappings, room)):
                yield batch
                # One copy can have more embeddings than any time limit allows for.
                supervised(call.settings, lambda run: run.control.check())


def drawn_copies(question: Question, call: Call, n: int, seed: int | None) -> tuple[list[Mapping], str]:
    """The samples, and the method's name."""
    if not isinstance(n, Integral) or n < 0:
        raise InputError(f"the number of samples must be a whole number, 0 or more, not {n!r}")
    if seed is not None and not isinstance(seed, Integral):
        raise InputError(f"the seed must be a whole number or None, not {seed!r}")
    rng, pieces = Random(None if seed is None else str(int(seed))), question.pieces

    def body(run: Run) -> tuple[list[Mapping], str]:
        solution = solve([replace(piece.query, draws=int(n)) for piece in pieces], run, call.wish)

        def draw(place: int, number: int) -> list[Mapping]:
            piece = pieces[place]
            copies = solution.answers[place].draw(run, rng, number)
            return [_named(question, piece, copy, rng.randrange(piece.query.weight(copy[0]))) for copy in copies]

        if len(pieces) == 1:
            return draw(0, int(n)), solution.method
        return draw_mixed(rng, [sampler.total(run) for sampler in solution.answers], int(n), draw), solution.method

    return supervised(call.settings, body)


def find(host: Any, pattern: Any, **options: Unpack[Options]) -> Mapping | None:
    """One copy, as {pattern vertex: host vertex}, or None if there is none. The options are those of `count`.

    >>> find("cycle:5", "path:3", between=(0, 2))
    {0: 0, 1: 1, 2: 2}
    >>> find("grid:9x9", "cycle:81") is None
    True
    """
    call = Call.of(options)
    return first_copy(Question(host, pattern, call.meaning, "sample"), call)


def matches(host: Any, pattern: Any, **options: Unpack[Options]) -> Iterator[Mapping]:
    """Each copy once, or each embedding if `embeddings`, lazily. The options are those of `count`.

    Memory does not grow with the number of copies. A time limit runs from this call.

    >>> sorted(sorted(copy.values()) for copy in matches("path:4", "independent-set:2"))
    [[0, 2], [0, 3], [1, 3]]
    """
    call = Call.of(options)
    return chain.from_iterable(all_copies(Question(host, pattern, call.meaning, "list"), call))


def sample(
    host: Any, pattern: Any, n: int = 1, *, seed: int | None = None, **options: Unpack[Options]
) -> list[Mapping]:
    """`n` independent, exactly uniform copies; an empty list if there is none. The options are those of `count`.

    A seed gives the same samples whatever the number of workers.

    >>> tilings = sample("grid:8x8", "matching:32", 3, seed=1)
    >>> [len(set(tiling.values())) for tiling in tilings]
    [64, 64, 64]
    """
    call = Call.of(options)
    return drawn_copies(Question(host, pattern, call.meaning, "sample"), call, n, seed)[0]
