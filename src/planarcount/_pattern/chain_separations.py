"""The classes of separations of a path or a cycle, by formula, so that sigma needs no list of separators.

A separator leaves arcs, and each arc goes to one side or the other. Two arcs are of one type only if they hang from the
same separator vertices and mirror each other. They then give three classes, not four.
"""

from math import comb

from planarcount._pattern.pattern import Pattern

_LETTERS = 3  # that a vertex has in a chain's word


def is_chain(connected: Pattern) -> bool:
    return all(len(row) <= 2 for row in connected.adjacent)


def chain_classes_by_order(chain: Pattern, order: int) -> list[int]:
    """For each size of separator but 0, the number of classes. The chain may have any colours and kinds.

    >>> chain_classes_by_order(Pattern.plain(4, [(0, 1), (1, 2), (2, 3), (3, 0)]), 4)
    [0, 8, 14, 8, 1]
    """
    n, closed = chain.n, all(len(row) == 2 for row in chain.adjacent)
    classes = [0, *(_sides(n, size, closed) for size in range(1, min(order, n) + 1))]
    mirrored_size = 2 if closed else 1
    if mirrored_size < min(len(classes), n):
        word = _word(chain)
        classes[mirrored_size] -= _axes(word) if closed else (n % 2 == 1 and word == word[::-1])
    return classes


def _sides(n: int, size: int, closed: bool) -> int:
    """The separations with so many separator vertices, if no two arcs are alike."""
    if size == n:
        return 1
    total = 0
    for arcs in range(1, min(size + 1, n - size) + 1):
        lengths = comb(n - size - 1, arcs - 1)
        places = n * comb(size - 1, arcs - 1) if closed else comb(size + 1, arcs)
        starts = arcs if closed else 1  # a cycle's separator has been counted from the start of each arc
        total += (lengths * places // starts) << arcs
    return total


def _word(chain: Pattern) -> str:
    """Along the chain, each vertex's colour between the kinds of its two edges. A mirror image reverses the word."""
    rows = chain.adjacent
    p = min(range(chain.n), key=lambda p: len(rows[p]))
    before = min(rows[p]) if len(rows[p]) == 2 else -1
    marks: list[int | None] = []
    for _ in rows:
        after = next((q for q in rows[p] if q != before), -1)
        marks += [rows[p].get(before), chain.colour[p], rows[p].get(after)]
        before, p = p, after
    letter = {mark: chr(i) for i, mark in enumerate(set(marks))}
    return "".join(map(letter.__getitem__, marks))


def _axes(word: str) -> int:
    """The pairs of opposite vertices of a cycle across which it mirrors itself."""
    n, twice = len(word) // _LETTERS, word * 2
    if n % 2:
        return 0
    colours = range(1, len(word) // 2, _LETTERS)
    rounds = (twice[start : start + len(word) + 1] for start in colours)
    return sum(once_around == once_around[::-1] for once_around in rounds)
